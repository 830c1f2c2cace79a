"""A run's members, stored with an index so that a page of them is served without parsing the results."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from loadpath.model.results import MemberResult
from loadpath.workers.files import FileStore

BODIES, INDEX = "members.jsonl", "members.index.json"


class Entry(NamedTuple):
    id: str
    kind: str
    status: str
    storey: str
    offset: int
    size: int


def write(members: Iterable[MemberResult], out: Path) -> None:
    entries = []
    with (out / BODIES).open("wb") as file:
        for member in members:
            body = member.model_dump_json().encode()
            entries.append(Entry(member.id, member.kind, member.status, member.storey, file.tell(), len(body)))
            file.write(body + b"\n")
    (out / INDEX).write_text(json.dumps(entries), encoding="ascii")


@lru_cache(maxsize=8)  # a finished run never changes
def index(files: FileStore, folder: str) -> Sequence[Entry]:
    with files.open(f"{folder}/{INDEX}") as file:
        return [Entry(*entry) for entry in json.load(file)]


def read(files: FileStore, folder: str, entries: Iterable[Entry]) -> list[bytes]:
    """Each member as JSON."""
    bodies = []
    with files.open(f"{folder}/{BODIES}") as file:
        for entry in entries:
            file.seek(entry.offset)
            bodies.append(file.read(entry.size))
    return bodies
