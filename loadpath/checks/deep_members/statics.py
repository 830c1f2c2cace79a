"""Moments and shear along one axis of a wall or cap, from loads and reactions at points."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from loadpath.model.base import Point2
from loadpath.model.members.deep_member import Load

_MOST_POINTS = 24
_LEAST_COUPLE = 100.0  # the length that a moment acts over where the load has none


class Point(NamedTuple):
    """A force on the axis, downward positive, and the stretch that it bears on."""

    at: float
    force: float
    low: float
    high: float
    area: float = math.inf
    on_top: bool = True
    support: int = -1


class Path(NamedTuple):
    """A share of one load on its way to one support."""

    force: float
    load: Point
    support: Point

    @property
    def is_direct(self) -> bool:
        """Whether a strut can join them: the load presses on the top, and the support on the soffit."""
        return self.load.on_top and self.support.support >= 0 and not self.support.on_top

    @property
    def stands_on_support(self) -> bool:
        """Whether it is a column's load with its centre over the support, which shears nothing."""
        is_column = math.isfinite(self.load.area)
        return self.is_direct and is_column and self.support.low < self.load.at < self.support.high

    @property
    def clear(self) -> float:
        return max(self.load.low - self.support.high, self.support.low - self.load.high, 0.0)


def points_of(loads: Sequence[Load], axis: Point2, height: float, *, centred: bool) -> list[Point]:
    """A column's load acts at the quarter points of its contact or, if `centred`, at its middle."""
    cos, sin = axis
    points = []
    for load in loads:
        at, moment = load.x * cos + load.y * sin, load.moment_x * cos + load.moment_y * sin
        moment += (load.shear_x * cos + load.shear_y * sin) * height
        length = math.hypot(load.length * cos, load.width * sin)
        is_column = load.width > 0 and length <= 2 * height
        area, on_top = load.length * load.width or math.inf, load.level is None
        low, high = at - length / 2, at + length / 2
        whole = (is_column and centred) or (not load.width and length <= height / 4)
        if whole and abs(moment) <= abs(load.force) * length / 2:
            bears = (low, high) if is_column else (at, at)
            points.append(Point(at + (moment / load.force if moment else 0.0), load.force, *bears, area, on_top))
            continue
        count = 2 if is_column else min(2 * max(math.ceil(2 * length / height), 1), _MOST_POINTS)
        offsets = [((piece + 0.5) / count - 0.5) * max(length, _LEAST_COUPLE) for piece in range(count)]
        inertia = sum(offset**2 for offset in offsets)
        for offset in offsets:
            force = load.force / count + moment * offset / inertia
            bears = (low, high) if is_column else (at + offset, at + offset)
            points.append(Point(at + offset, force, *bears, area, on_top))
    return points


def support_point(number: int, at: float, reaction: float, length: float, area: float, indirect: bool = False) -> Point:
    """A reaction as an upward force. An indirect one lifts the member from within, as if by its top."""
    return Point(at, -reaction, at - length / 2, at + length / 2, area, on_top=indirect, support=number)


@dataclass(frozen=True)
class Diagram:
    """One load case. Sagging is positive."""

    loads: list[Point]
    supports: list[Point]

    @cached_property
    def moments(self) -> tuple[list[float], list[float]]:
        """The positions of all forces in order, and the moment at each."""
        at = [point.at for point in self._points]
        shears = accumulate(-point.force for point in self._points[:-1])
        moments = [0.0, *accumulate(V * (end - start) for V, (start, end) in zip(shears, pairwise(at), strict=True))]
        # Reactions from a wall's analysis act off their supports' centres, which leaves a small remainder.
        slope = moments[-1] / max(at[-1] - at[0], 1.0)
        return at, [M - slope * (s - at[0]) for s, M in zip(at, moments, strict=True)]

    @cached_property
    def _points(self) -> list[Point]:
        return sorted(self.loads + self.supports)

    def peak(self, sign: int, start: float = -math.inf, end: float = math.inf) -> tuple[float, float]:
        """The size of the greatest sagging (+1) or hogging (-1) moment in a stretch, and where it is."""
        at, moments = self.moments
        within = [(sign * M, s) for s, M in zip(at, moments, strict=True) if start - 1e-6 <= s <= end + 1e-6]
        greatest = max(within, default=(0.0, start))[0]
        level = [s for M, s in within if greatest - 1e-6 * abs(greatest) <= M] or [start]
        return max(greatest, 0.0), (level[0] + level[-1]) / 2

    def peaks(self, sign: int, least: float) -> list[tuple[float, float]]:
        """As `peak`, for every place where the moment turns at more than `least`."""
        line = list({round(s): (s, sign * M) for s, M in zip(*self.moments, strict=True)}.values())
        return [
            self.peak(sign, start, end)
            for (start, before), (_, M), (end, after) in zip(line, line[1:], line[2:], strict=False)
            if least < M and max(before, after) <= M
        ]

    def stretch(self, around: float, sign: int, least: float) -> tuple[float, float]:
        """How far the moment stays above `least` on either side of a position."""
        at, moments = self.moments
        excess = [(s, sign * M - least) for s, M in zip(at, moments, strict=True)]
        zeros = [s + (t - s) * u / (u - v) for (s, u), (t, v) in pairwise(excess) if (u > 0) != (v > 0)]
        return max([at[0], *(s for s in zeros if s < around)]), min([at[-1], *(s for s in zeros if s > around)])

    @cached_property
    def paths(self) -> list[Path]:
        """Pairs downward with upward forces in their order along the axis. Those that cross a cut sum to its shear."""
        points = self._points
        rising = [point for point in points if point.force < 0]
        left, paths, number = [-point.force for point in rising], [], 0
        for load in points:
            remaining = load.force
            while remaining > 1e-3 and number < len(rising):
                force = min(remaining, left[number])
                paths.append(Path(force, load, rising[number]))
                remaining, left[number] = remaining - force, left[number] - force
                number += left[number] <= 1e-3
        return paths

    @cached_property
    def paths_to(self) -> dict[int, list[Path]]:
        """By the number of the support that they end at."""
        found = defaultdict(list)
        for path in self.paths:
            found[path.support.support].append(path)
        return found

    def crossing(self, cut: float) -> list[Path]:
        return [path for path in self.paths if (path.load.at < cut) != (path.support.at < cut)]


def mean_reach(paths: Sequence[Path]) -> float:
    """From the supports' centres to the resultant of their loads; positive where the loads lie further along."""
    total = sum(path.force for path in paths)
    return sum(path.force * (path.load.at - path.support.at) for path in paths) / total if total else 0.0
