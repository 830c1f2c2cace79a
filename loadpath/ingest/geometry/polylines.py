"""Curves as runs of lines and arcs, and those as polylines that remember their arcs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loadpath.ingest.geometry.placements import dot, unit
from loadpath.ingest.ragged import members_of, spread, starts_of
from loadpath.model.base import Floats, Ints

GAP = 2.0  # mm; the pieces of one curve meet within this
_MOST_CHORDS = 360


@dataclass(frozen=True, eq=False)
class Pieces:
    """Each is three points: its start, a point on the arc (the start again for a line), and its end."""

    owners: Ints  # sorted
    points: Floats  # (n, 3, 3)

    @classmethod
    def lines(cls, owners: Ints, starts: Floats, ends: Floats) -> "Pieces":
        return cls(owners, np.stack([starts, starts, ends], axis=1))

    @classmethod
    def merge(cls, parts: Sequence["Pieces"]) -> "Pieces":
        owners = np.concatenate([np.zeros(0, np.int64), *(part.owners for part in parts)])
        order = np.argsort(owners, kind="stable")
        return cls(owners[order], np.concatenate([np.zeros((0, 3, 3)), *(part.points for part in parts)])[order])

    def of(self, owners: Ints) -> "Pieces":
        """The pieces of these owners, which are numbered anew by their place."""
        places, pieces = members_of(self.owners, owners)
        return Pieces(places, self.points[pieces])

    def owned_by(self, owners: Ints) -> "Pieces":
        return Pieces(owners[self.owners], self.points)

    def reversed(self, chosen: NDArray[np.bool_]) -> "Pieces":
        """The chosen owners run the other way."""
        first, last = (np.searchsorted(self.owners, self.owners, side=side) for side in ("left", "right"))
        place, flip = np.arange(len(self.owners)), chosen[self.owners]
        points = self.points[np.where(flip, first + last - 1 - place, place)]
        points[flip] = points[flip, ::-1]
        return Pieces(self.owners, points)

    def measures(self) -> tuple[Floats, Floats]:
        """The length of each piece, and the angle in radians that it turns through."""
        start, middle, end = self.points.transpose(1, 0, 2)
        arcs, _, _, radius, sweep = _arcs(start, middle, end)
        lengths, angles = np.linalg.norm(end - start, axis=1), np.zeros(len(start))
        lengths[arcs], angles[arcs] = radius * sweep, sweep
        return lengths, angles

    def cut(self, low: Floats, high: Floats) -> "Pieces":
        """Each piece between two shares of its length. One of which nothing is left goes."""
        start, middle, end = self.points.transpose(1, 0, 2)
        arcs, centre, along, _, sweep = _arcs(start, middle, end)
        points = start[:, None] + np.column_stack([low, low, high])[..., None] * (end - start)[:, None]
        angles = (np.column_stack([low, (low + high) / 2, high])[arcs] * sweep[:, None])[..., None]
        points[arcs] = start[arcs, None] + centre[:, None] * (1 - np.cos(angles)) + along[:, None] * np.sin(angles)
        is_whole = ((low == 0) & (high == 1))[:, None, None]
        return Pieces(self.owners[high > low], np.where(is_whole, self.points, points)[high > low])

    def ends(self, count: int) -> tuple[Floats, Floats]:
        """The first and last point of each owner; NaN for one without pieces."""
        starts, ends = np.full((2, count, 3), np.nan)
        first = np.flatnonzero(np.diff(self.owners, prepend=-1))
        last = np.flatnonzero(np.diff(self.owners, append=-1))
        starts[self.owners[first]], ends[self.owners[last]] = self.points[first, 0], self.points[last, 2]
        return starts, ends


@dataclass(frozen=True, eq=False)
class Polylines:
    """One that could not be read has no points."""

    counts: Ints
    points: Floats
    radii: Floats  # of the arc that the chord from each point lies on; 0 if straight

    @classmethod
    def join(cls, parts: Sequence["Polylines"]) -> "Polylines":
        return cls(
            np.concatenate([np.zeros(0, np.int64), *(part.counts for part in parts)]),
            np.concatenate([np.zeros((0, 3)), *(part.points for part in parts)]),
            np.concatenate([np.zeros(0), *(part.radii for part in parts)]),
        )

    @property
    def owners(self) -> Ints:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def take(self, lines: Ints) -> "Polylines":
        _, places = spread(starts_of(self.counts)[lines], self.counts[lines])
        return Polylines(self.counts[lines], self.points.take(places, axis=0), self.radii.take(places))

    def split(self) -> list[Floats]:
        return np.split(self.points, np.cumsum(self.counts))[:-1]


def to_polylines(pieces: Pieces, count: int, chord_angle: float, sagitta: float) -> Polylines:
    """Arcs become chords that span at most `chord_angle` radians and stray at most `sagitta` mm."""
    pieces = _sound(pieces, count)
    start, middle, end = pieces.points.transpose(1, 0, 2)
    arcs, centre, along, radius, sweep = _arcs(start, middle, end)
    step = np.minimum(chord_angle, 2 * np.arccos(np.clip(1 - sagitta / radius, -1, 1)))
    chords = np.ones(len(start), np.int64)
    chords[arcs] = np.clip(np.ceil(sweep / step - 1e-3), 1, _MOST_CHORDS)
    is_last = np.diff(pieces.owners, append=-1) != 0
    sizes = chords + is_last
    first = starts_of(sizes)
    arc, places = spread(first[arcs], chords[arcs])
    points, radii = np.repeat(start, sizes, axis=0), np.zeros(sizes.sum())
    points[(first + chords)[is_last]] = end[is_last]
    angle = ((places - first[arcs][arc]) * (sweep / chords[arcs])[arc])[:, None]
    points[places] += centre[arc] * (1 - np.cos(angle)) + along[arc] * np.sin(angle)
    radii[places] = radius[arc]
    return Polylines(np.bincount(pieces.owners, sizes, count).astype(np.int64), points, radii)


def filleted(pieces: Pieces, radii: Floats) -> Pieces:
    """Rounds the corners between straight pieces with their owner's radius, as far as the pieces have room."""
    start, end = pieces.points[:, 0], pieces.points[:, 2]
    length, tangent = np.linalg.norm(end - start, axis=1), unit(end - start)
    turn = np.arccos(np.clip(dot(tangent[:-1], tangent[1:]), -1, 1))
    radius = radii[pieces.owners[:-1]]
    before = np.flatnonzero((np.diff(pieces.owners) == 0) & (radius > 0) & (turn > 1e-3) & (turn < math.pi - 1e-3))
    half, after = turn[before, None] / 2, before + 1
    cut = np.minimum(radius[before, None] * np.tan(half), np.minimum(length[before], length[after])[:, None] / 2)
    crown = end[before] + unit(tangent[after] - tangent[before]) * cut * np.tan(half / 2)
    arcs = np.stack([end[before] - cut * tangent[before], crown, end[before] + cut * tangent[after]], axis=1)
    points = pieces.points.copy()
    points[before, 2], points[after, :2] = arcs[:, 0], arcs[:, 2:]
    return Pieces(np.insert(pieces.owners, after, pieces.owners[before]), np.insert(points, after, arcs, axis=0))


def _sound(pieces: Pieces, count: int) -> Pieces:
    """Without the curves that have a gap or a point that is not finite, and without pieces of no length."""
    owners, points = pieces.owners, pieces.points
    broken = np.zeros(count, bool)
    broken[owners[~(np.abs(points) < 1e12).all(axis=(1, 2))]] = True
    gap = points[1:, 0] - points[:-1, 2]
    broken[owners[1:][(np.diff(owners) == 0) & (dot(gap, gap) > GAP**2)]] = True
    chord = points[:, 2] - points[:, 0]
    kept = ~broken[owners] & (dot(chord, chord) > 1e-8)
    return Pieces(owners[kept], points[kept])


def _arcs(start: Floats, middle: Floats, end: Floats) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """Which pieces are arcs; and for those, from the start: the centre, the tangent times the radius, radius, sweep."""
    a, b = middle - start, end - start
    normal = np.cross(a, b)
    arcs = np.flatnonzero(dot(normal, normal) > 1e-12 * dot(b, b) ** 2)
    a, b, normal = a[arcs], b[arcs], normal[arcs]
    centre = np.cross(dot(a, a)[:, None] * b - dot(b, b)[:, None] * a, normal) / (2 * dot(normal, normal)[:, None])
    along = np.cross(centre, unit(normal))
    sweep = np.arctan2(dot(b - centre, along), dot(centre - b, centre)) % math.tau
    return arcs, centre, along, np.linalg.norm(centre, axis=1), sweep
