"""POST /v1/runs."""

from contextlib import ExitStack
from typing import Any

from anyio import to_thread
from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import ValidationError
from starlette.datastructures import FormData

from loadpath.api.access import Owner
from loadpath.api.context import Context, Service
from loadpath.api.limits import capped, in_shared_room
from loadpath.api.lookup import output_path, own_run
from loadpath.api.problems import documented, invalid
from loadpath.api.schemas import RunForm, RunView
from loadpath.workers.intake import Upload, accept
from loadpath.workers.records import Options, Role, Run

router = APIRouter(prefix="/v1")

# The route reads the form itself. FastAPI would take in all of it before the key and the limits are looked at.
_BODY = {"required": True, "content": {"multipart/form-data": {"schema": {"$ref": "#/components/schemas/RunForm"}}}}


@router.post(
    "/runs",
    status_code=202,
    summary="Upload a model",
    responses=documented(400, 404, 409, 413, 429),
    openapi_extra={"requestBody": _BODY},
)
async def create_run(request: Request, response: Response, owner: Owner, service: Service) -> RunView:
    """Queues a run. An identical upload to the same project reuses its result."""
    config, threads = service.stores.config, service.intake_threads
    body = capped(request, config.max_upload_mb)
    await to_thread.run_sync(service.stores.runs.require_room, owner, limiter=threads)
    with in_shared_room(body, service) as counted:
        async with counted.form(max_files=config.max_models + 3, max_fields=50, max_part_size=4096) as data:
            form = _validated(data)
            if len(form.model) > config.max_models:
                raise HTTPException(413, f"A run takes at most {config.max_models} models.")
            run = await to_thread.run_sync(_accept, form, owner, service, limiter=threads)
    service.sweeper.wake()
    response.headers["Location"] = f"/v1/runs/{run.id}"
    return RunView.of(run)


def _validated(data: FormData) -> RunForm:
    """A browser also sends the fields that were left empty."""
    fields: dict[str, Any] = {}
    for name, value in data.multi_items():
        if not (value if isinstance(value, str) else value.filename or value.size):
            continue
        if name == "model":
            fields.setdefault(name, []).append(value)
        elif fields.setdefault(name, value) is not value:
            raise HTTPException(422, f"{name}: Give it once.")
    try:
        form = RunForm.model_validate(fields)
    except ValidationError as error:
        raise HTTPException(422, invalid(error)) from None
    if form.baseline and form.baseline_run:
        raise HTTPException(422, "Give baseline or baseline_run, not both.")
    if form.project in (".", ".."):
        raise HTTPException(422, "project: Dots alone cannot stand in a URL.")
    return form


def _accept(form: RunForm, owner: str, service: Context) -> Run:
    uploads = [Upload("model", file.filename or "", file.file) for file in form.model]
    others: tuple[Role, ...] = ("config", "forces", "baseline")
    uploads += [Upload(role, file.filename or "", file.file) for role in others if (file := getattr(form, role))]
    options = Options(**{name: getattr(form, name) for name in Options.model_fields})
    with ExitStack() as opened:
        if form.baseline_run:
            path = output_path(own_run(form.baseline_run, owner, service), "results.json")
            uploads.append(Upload("baseline", "results.json", opened.enter_context(service.stores.files.open(path))))
        return accept(service.stores, owner, form.project, form.revision, uploads, options)
