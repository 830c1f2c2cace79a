"""Reads, checks and edits settings for the routes. A user's file is parsed only in a child process."""

from typing import Any

from fastapi import HTTPException, Response

from loadpath.api.context import Context
from loadpath.ingest.limits import SETTINGS_BYTES
from loadpath.workers import sandbox
from loadpath.workers.config import MB
from loadpath.workers.records import Run

SETTINGS_MB = SETTINGS_BYTES / MB
TOML = "application/toml"
_MEMORY_MB = 1024
_CONTENT = {TOML: {"schema": {"type": "string"}, "example": 'code = "EC2-NL"\n\n[loads]\nimposed_kN_m2 = 4\n'}}
TOML_BODY = {"requestBody": {"required": True, "content": _CONTENT | {"text/plain": _CONTENT[TOML]}}}
TOML_ANSWER: dict[int | str, dict[str, Any]] = {200: {"description": "A loadpath.toml", "content": _CONTENT}}


def worked_out(service: Context, function: str, *arguments: Any) -> str:
    """What a function of `workers.settings_text` returns. A fault in the settings answers 422."""
    name, seconds = f"loadpath.workers.settings_text:{function}", service.stores.config.check_seconds
    try:
        return str(sandbox.call(name, *arguments, seconds=seconds, memory_mb=_MEMORY_MB))
    except sandbox.Failed as failed:
        kind, cause = failed.failure.kind, failed.failure.cause
        raise HTTPException(422, cause if kind == "input" else f"The settings cannot be read: {cause}") from None


def file_of(run: Run, service: Context) -> bytes:
    """The settings file that the run was given; empty if it had none."""
    for position, given in enumerate(run.order.inputs):
        if given.role == "config":
            require_inputs(run)
            with service.stores.files.open(run.input_path(position)) as file:
                return file.read(SETTINGS_BYTES + 1)
    return b""


def require_inputs(run: Run) -> None:
    if not run.keeps_inputs:
        raise HTTPException(409, "Release 0.1 made this run, and kept no uploads. Upload the model and settings again.")


def as_download(text: str) -> Response:
    headers = {"Content-Disposition": "attachment; filename=loadpath.toml"}
    return Response(text, headers=headers, media_type=f"{TOML}; charset=utf-8")
