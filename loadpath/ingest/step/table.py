"""The entities of one file. They are read one at a time, or a whole column of them at once."""

import re
from bisect import bisect_left
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadpath.ingest.ragged import spread
from loadpath.ingest.step.index import Offsets, build_index
from loadpath.ingest.step.schema import IfcClass, ifc_class, read_as
from loadpath.ingest.step.strings import unquote
from loadpath.ingest.step.text import EXPORT, StepText
from loadpath.model.base import Floats, Ints
from loadpath.model.errors import InputError

NONE = -1  # the row of a reference that is not set

_TOKEN = re.compile(rb"'(?:[^']++|'')*+'|(?:[A-Za-z]\w*+\s*+)?\(|\)|[^\s,()']++")
_LOGICALS = {b".T.": True, b".F.": False, b".U.": None, b"$": None, b"*": None}


class Typed(NamedTuple):
    """A value with its type, as IFCLENGTHMEASURE(30.)."""

    kind: str  # upper case
    value: Any


class Entity:
    """Its attributes have their IFC names. One that is unset, or that its class lacks, is None."""

    __slots__ = ("ifc_class", "row", "table")

    def __init__(self, table: "Table", row: int) -> None:
        self.table, self.row = table, row
        self.ifc_class = table.class_of(row)

    def __getattr__(self, name: str) -> Any:
        position = self.ifc_class.attributes.get(name)
        return None if position is None else self.table.parse(self.table.attribute_text(self.row, position))

    def is_a(self, *classes: str) -> bool:
        return not self.ifc_class.ancestors.isdisjoint(classes)

    def text(self, name: str) -> str:
        value = getattr(self, name)
        return value if isinstance(value, str) else ""


class Table:
    """A column is named with its class, as `IfcProduct.ObjectPlacement`. For a row of another class it is blank."""

    def __init__(self, text: StepText) -> None:
        schema = read_as(text.schema)
        if schema is None:
            raise InputError(f"{text.name} has the schema {text.schema[:40]}, which Loadpath does not read. {EXPORT}")
        self.text, self.schema = text, schema
        self.index = index = build_index(text)
        self.classes = [ifc_class(schema, name) for name in index.class_names]
        self.order = np.argsort(index.ids, kind="stable")
        self.sorted_ids = index.ids[self.order]
        places = np.minimum(np.searchsorted(self.sorted_ids, index.referred_ids), len(self.order) - 1)
        self.referred = np.where(self.sorted_ids[places] == index.referred_ids, self.order[places], NONE)
        # Indexing a memoryview gives plain integers, several times faster than indexing an array.
        self._fences, self._first_fence, self._codes = index.fences.data, index.first_fence.data, index.classes.data
        self._ids, self._order = self.sorted_ids.data, self.order.data
        self._members: dict[tuple[str, ...], NDArray[np.bool_]] = {}

    def __getitem__(self, row: int) -> Entity:
        return Entity(self, int(row))

    def all(self, *classes: str) -> list[Entity]:
        return [Entity(self, row) for row in self.rows(*classes).tolist()]

    def row_of(self, number: int) -> int:
        place = bisect_left(self._ids, number)
        return self._order[place] if place < len(self._ids) and self._ids[place] == number else NONE

    def class_of(self, row: int) -> IfcClass:
        return self.classes[self._codes[row]]

    def attribute_text(self, row: int, position: int) -> bytes:
        fence = self._first_fence[row] + position
        if fence + 1 >= self._first_fence[row + 1]:
            return b""
        return self.index.data[self._fences[fence] + 1 : self._fences[fence + 1]].strip()

    def parse(self, text: bytes) -> Any:
        """Lists become tuples, and enumeration values upper-case text. A number that is garbled is NaN."""
        if not text.endswith(b")"):
            return self._atom(text)
        lists: list[list[Any]] = [[]]
        kinds = []
        for token in _TOKEN.findall(text):
            if token.endswith(b"("):
                kinds.append(token[:-1].strip().upper().decode())
                lists.append([])
            elif token == b")":
                values, kind = tuple(lists.pop()), kinds.pop()
                lists[-1].append(Typed(kind, values[0] if values else None) if kind else values)
            else:
                lists[-1].append(self._atom(token))
        return lists[0][0]

    def rows(self, *classes: str) -> Ints:
        return np.flatnonzero(self._is_member(classes)[self.index.classes])

    def is_a(self, rows: Ints, *classes: str) -> NDArray[np.bool_]:
        return self._is_member(classes)[self.index.classes[rows]] & (rows != NONE)

    def ref(self, rows: Ints, column: str) -> Ints:
        """The row that each row refers to, or NONE."""
        first, counts = self._reference_spans(rows, column)
        targets = np.full(len(rows), NONE)
        targets[counts > 0] = self.referred[first[counts > 0]]
        return targets

    def refs(self, rows: Ints, column: str) -> tuple[Ints, Ints]:
        """For every reference in a column of lists: its place in `rows`, and the row that it refers to."""
        owners, places = spread(*self._reference_spans(rows, column))
        return owners, self.referred[places]

    def raw(self, rows: Ints, column: str) -> list[bytes]:
        data, (starts, stops) = self.index.data, self._spans(rows, column)
        return [data[start:stop].strip() for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]

    def texts(self, rows: Ints, column: str) -> list[str]:
        raw = self.raw(rows, column)
        known = {text: unquote(text) if text.startswith(b"'") else "" for text in set(raw)}
        return [known[text] for text in raw]

    def flags(self, rows: Ints, column: str, value: str) -> NDArray[np.bool_]:
        """Which rows hold this enumeration value."""
        wanted = f".{value}.".encode()
        return np.array([text.upper() == wanted for text in self.raw(rows, column)], bool)

    def number(self, rows: Ints, column: str, unset: float = np.nan) -> Floats:
        raw = self.raw(rows, column)
        known = {text: unset if text in (b"", b"$") else _float(text) for text in set(raw)}
        return np.array([known[text] for text in raw], float)

    def numbers(self, rows: Ints, column: str) -> tuple[Ints, Floats]:
        """How many numbers each row holds in its list, or list of lists, and all those numbers."""
        raw = self.raw(rows, column)
        counts = np.array([text.count(b",") + 1 if text.startswith(b"(") else 0 for text in raw], np.int64)
        words = b",".join([text for text in raw if text.startswith(b"(")]).translate(None, b"()").split(b",")
        try:
            return counts, np.fromiter(map(float, words), float, counts.sum())
        except ValueError:
            return counts, np.fromiter(map(_float, words), float, counts.sum())

    @cached_property
    def referrers(self) -> Ints:
        """For every reference, the row that holds it."""
        return np.searchsorted(self.index.starts, self.index.references) - 1

    def _atom(self, token: bytes) -> Any:
        if token in _LOGICALS or not token:
            return _LOGICALS.get(token)
        if token.startswith(b"#") and token[1:].isdigit():
            row = self.row_of(int(token[1:20]))
            return None if row == NONE else Entity(self, row)
        if token.startswith(b"'"):
            return unquote(token)
        if token.startswith(b".") and token.endswith(b"."):
            return _LOGICALS.get(token.upper(), token[1:-1].upper().decode())
        return _float(token)

    def _is_member(self, classes: tuple[str, ...]) -> NDArray[np.bool_]:
        if classes not in self._members:
            self._members[classes] = np.array([not known.ancestors.isdisjoint(classes) for known in self.classes])
        return self._members[classes]

    def _spans(self, rows: Ints, column: str) -> tuple[Offsets, Offsets]:
        owner, attribute = column.split(".")
        positions = np.array([c.attributes.get(attribute, -1) if owner in c.ancestors else -1 for c in self.classes])
        position = positions[self.index.classes[rows]]
        fence = self.index.first_fence[rows] + position
        present = (rows != NONE) & (position >= 0) & (fence + 1 < self.index.first_fence[rows + 1])
        fence = np.where(present, fence, 0)
        return (self.index.fences[fence] + 1) * present, self.index.fences[fence + 1] * present

    def _reference_spans(self, rows: Ints, column: str) -> tuple[Ints, Ints]:
        first, last = (np.searchsorted(self.index.references, end) for end in self._spans(rows, column))
        return first, last - first


def _float(text: bytes) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
