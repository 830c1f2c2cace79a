"""Bar centre lines, held as flat arrays because a building has hundreds of thousands."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadpath.model.base import Floats, Ints


@dataclass(frozen=True, eq=False)
class Bars:
    """Bar `i` is the polyline `points[offsets[i]:offsets[i + 1]]`. Arcs are chords of at most 22.5 degrees."""

    points: Floats  # (p, 3)
    offsets: Ints  # (n + 1,)
    arc_radius: Floats  # (p,) centre-line radius of the arc that the chord from this point lies on; 0 if straight
    diameter: Floats  # (n,) nominal
    f_yk: Floats  # (n,) 0 where the model gives no grade
    entity: Ints  # (n,) index into `Building.bar_entities`
    copies: Ints | None = None  # (n,) how many more times the model draws it in the same place

    @classmethod
    def empty(cls) -> "Bars":
        none = np.zeros(0)
        return cls(np.zeros((0, 3)), np.zeros(1, np.int64), none, none, none, np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.diameter)

    def line(self, bar: int) -> Floats:
        return self.points[self.offsets[bar] : self.offsets[bar + 1]]

    def take(self, bars: Ints) -> "Bars":
        counts = self.offsets[bars + 1] - self.offsets[bars]
        offsets = np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)
        rows = np.repeat(self.offsets[bars] - offsets[:-1], counts) + np.arange(offsets[-1])
        copies = None if self.copies is None else self.copies[bars]
        of_each = self.diameter[bars], self.f_yk[bars], self.entity[bars], copies
        return Bars(self.points[rows], offsets, self.arc_radius[rows], *of_each)

    @cached_property
    def segments(self) -> tuple[Floats, Floats, Ints]:
        """Start, end and bar number of every straight piece or chord."""
        bar = np.repeat(np.arange(len(self)), np.diff(self.offsets))
        same = bar[:-1] == bar[1:]
        return self.points[:-1][same], self.points[1:][same], bar[:-1][same]

    def crossings(self, point: Floats, normal: Floats, least_cosine: float = 0.9) -> tuple[Floats, Floats, Ints]:
        """Where bars pierce a plane nearly square to it: positions, cosines to the normal, and bar numbers."""
        start, end, bar = self.segments
        before, after = (start - point) @ normal, (end - point) @ normal
        cosine = np.abs(after - before) / np.maximum(np.linalg.norm(end - start, axis=1), 1e-9)
        hit = ((before <= 0) != (after <= 0)) & (cosine >= least_cosine)
        share = before[hit] / (before[hit] - after[hit])
        return start[hit] + share[:, None] * (end[hit] - start[hit]), cosine[hit], bar[hit]


@dataclass(frozen=True)
class BarEntity:
    """The IFC element that one or more bars were read from."""

    global_id: str
    ifc_class: str
    name: str = ""
    unread_grade: str = ""  # stated, and not understood


@dataclass(frozen=True)
class BarNote:
    """Reinforcement given as text or properties: `8Ø20` has a count, `Ø12-150` a spacing."""

    role: str  # main, links, horizontal, vertical, dowels; top or bottom, also with _x or _y; "" if it is not said
    diameter: float
    count: int | None = None
    spacing: float | None = None
    legs: int | None = None
    statement: int = 0  # which of an element's properties gives it; only the groups of one add up
    legs_across: int | None = None  # of links with `legs` along the depth of the section: those along its width
    per_face: tuple[int, int] | None = None  # of a rectangle: the bars along its width and along its depth

    def amount(self, width: float) -> float:
        """Its steel, in squared diameters, over this width."""
        return self.diameter**2 * (self.count or width / (self.spacing or width))


def least_stated(notes: Iterable[BarNote], width: float) -> list[BarNote]:
    """Of several statements for one place, the notes of that with the least steel over this width."""
    statements: dict[int, list[BarNote]] = {}
    for note in notes:
        statements.setdefault(note.statement, []).append(note)
    return min(statements.values(), key=lambda own: sum(note.amount(width) for note in own), default=[])
