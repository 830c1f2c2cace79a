"""Turns an upload into a run, or finds the run that has answered it already."""

import hashlib
import logging
import re
import secrets
import time
import zipfile
from collections.abc import Sequence
from typing import IO, NamedTuple

from loadpath import __version__
from loadpath.workers import litter, members
from loadpath.workers.config import MB
from loadpath.workers.files import CHUNK
from loadpath.workers.records import UNFINISHED, Input, Options, Order, Role, Run, input_path, run_folder
from loadpath.workers.runs import QueueFull
from loadpath.workers.stores import Stores

log = logging.getLogger(__name__)

_LONGEST_NAME = 200  # bytes; file systems allow 255, and the checked copy adds to it
_LONGEST_ZIP_DIRECTORY = MB  # some ten thousand entries
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)", re.IGNORECASE)


class TooLarge(Exception):
    """The message states the limit."""


class Upload(NamedTuple):
    role: Role
    name: str
    content: IO[bytes]


def accept(stores: Stores, owner: str, project: str, revision: str, uploads: Sequence[Upload], options: Options) -> Run:
    limit = stores.config.max_unpacked_mb
    if sum(map(_unpacked_size, uploads)) > limit * MB:
        raise TooLarge(f"Unpacked, the upload is larger than the limit of {limit:g} MB.")
    order = Order(inputs=tuple(map(_described, uploads)), options=options)
    fingerprint = hashlib.sha256(f"{__version__} {order.model_dump_json()}".encode()).hexdigest()
    run = Run(
        id=secrets.token_hex(16),
        owner=owner,
        project=project,
        revision=revision,
        fingerprint=fingerprint,
        order=order,
        created_at=time.time(),
    )
    if repeated := _repeated(stores, run):
        return repeated
    with stores.database.write() as db:
        litter.mark(db, run_folder(run.id), after_seconds=3600 * stores.config.run_hours)
    try:
        run = _with_copied_result(stores, run) or _with_stored_inputs(stores, run, uploads)
        stores.runs.add(run)
    except (OSError, QueueFull):
        stores.files.remove(run_folder(run.id))
        raise
    log.info("run accepted", extra={"run_id": run.id, "key": owner or None, "reused_from": run.reused_from})
    return run


def clean_name(name: str) -> str:
    """A bare file name that is harmless on any system."""
    name = re.split(r"[/\\]", name)[-1]
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name)
    name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore").strip(". ") or "upload"
    return f"_{name}" if _DEVICE.match(name) else name


def _repeated(stores: Stores, run: Run) -> Run | None:
    """The project's latest run, if this upload merely repeats it: a CI job that is tried again."""
    for last in stores.runs.latest(run.owner, 1, project=run.project) if run.project else ():
        same = last.fingerprint == run.fingerprint and run.revision in ("", last.revision)
        if same and (last.state in UNFINISHED or _is_current(last)):
            return last
    return None


def _with_copied_result(stores: Stores, run: Run) -> Run | None:
    """A new revision with the content of an earlier one gets its own copy of that result, and outlives it."""
    if not run.project:
        return None
    twins = stores.runs.latest(run.owner, 1, project=run.project, fingerprint=run.fingerprint, state="done")
    if not twins or not twins[0].outcome or not _is_current(twins[0]):
        return None
    outcome, folder = twins[0].outcome, f"{run_folder(run.id)}/outputs"
    try:
        for name in (*range(len(outcome.outputs)), members.BODIES, members.INDEX):
            with stores.files.open(f"{outcome.folder}/{name}") as content:
                stores.files.write(f"{folder}/{name}", content)
    except FileNotFoundError:  # it was removed meanwhile
        return None
    done = {"state": "done", "stage": "Done", "fraction": 1.0, "finished_at": time.time(), "reused_from": twins[0].id}
    return run.model_copy(update=done | {"outcome": outcome.model_copy(update={"folder": folder})})


def _is_current(run: Run) -> bool:
    """During an upgrade, a worker of another release may have done it."""
    return run.outcome is not None and run.outcome.release == __version__


def _with_stored_inputs(stores: Stores, run: Run, uploads: Sequence[Upload]) -> Run:
    for position, upload in enumerate(uploads):
        upload.content.seek(0)
        stores.files.write(input_path(run.id, position), upload.content)
    return run


def _described(upload: Upload) -> Input:
    digest = hashlib.sha256()
    upload.content.seek(0)
    while chunk := upload.content.read(CHUNK):
        digest.update(chunk)
    return Input(role=upload.role, name=clean_name(upload.name), sha256=digest.hexdigest())


def _unpacked_size(upload: Upload) -> int:
    """As the zip states it, which is also the most that `zipfile` will unpack. Nothing is unpacked here."""
    size = upload.content.seek(0, 2)
    try:
        with zipfile.ZipFile(_ShortReads(upload)) as archive:
            return max(size, sum(entry.file_size for entry in archive.infolist()))
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError, OSError):
        return size  # not a zip, or a damaged one: the run will say which


class _ShortReads:
    """`zipfile` takes in a whole directory at once, so one of a million entries would fill the API's memory."""

    def __init__(self, upload: Upload) -> None:
        self._upload = upload
        self.seek, self.tell = upload.content.seek, upload.content.tell

    def read(self, size: int = -1) -> bytes:
        if size > _LONGEST_ZIP_DIRECTORY:
            raise TooLarge(f"{clean_name(self._upload.name)} is a zip of too many files. Zip the models alone.")
        return self._upload.content.read(size)
