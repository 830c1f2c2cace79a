"""Mesh, links and flank bars as area per unit length, from the model's bars or from text."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from loadpath.checks.deep_members.basis import Basis
from loadpath.checks.deep_members.truss import Range
from loadpath.model.base import Floats, Point2
from loadpath.model.materials import bar_area
from loadpath.model.members.deep_member import BarSet
from loadpath.model.structure import TOUCH

_PARALLEL = 0.9
_SAME_PLACE = 30.0
_REACH = 250.0  # a bar stands for no more than this on either side of it
_BRIDGED = (0.3, 0.7)  # the part of a zone that a bar must run through to count
ALONG_X: Point2 = (1.0, 0.0)
ALONG_Y: Point2 = (0.0, 1.0)


@dataclass(frozen=True)
class WebSteel:
    """A role without a set takes the model's bars, if the member has any."""

    basis: Basis
    vertical: BarSet | None
    horizontal: BarSet | None
    length: float  # what a count of upright bars is spread over
    sized: bool = False
    links_only: bool = False  # upright bars that leave the member are starter bars
    _known: dict[tuple[object, ...], float] = field(default_factory=dict)

    def upright(self, axis: Point2, window: Range, zone: Range) -> float:
        """mm2/mm of upright bars in a window along the axis that bridge a zone of levels."""
        return self.upright_between(axis, window, _middle(zone))

    def upright_between(self, axis: Point2, window: Range, levels: Range) -> float:
        if self.vertical:
            return self.vertical.legs * bar_area(self.vertical.diameter) / self.vertical.pitch(self.length)
        key = (axis, window, levels)
        if key not in self._known:
            places, areas = self.upright_bars(levels)
            self._known[key] = _density(places @ axis, areas, window)
        return self._known[key]

    def lying(self, axis: Point2, window: Range, levels: Range) -> float:
        """mm2/mm of horizontal bars between two levels that bridge a window along the axis."""
        if self.horizontal:
            return 2 * bar_area(self.horizontal.diameter) / self.horizontal.pitch(self.basis.member.height)
        key = ("lying", axis, window, levels)
        if key not in self._known:
            places, areas = self.lying_bars(axis, _middle(window))
            within = (places[:, 1] > levels[0]) & (places[:, 1] <= levels[1])
            self._known[key] = _density(places[within, 1], areas[within], levels)
        return self._known[key]

    def upright_bars(self, levels: Range) -> tuple[Floats, Floats]:
        """Places in plan, and areas, of the model's upright bars that run from one level to the other."""
        ends, areas, directions = self._bars
        radii = self.basis.runs[: len(ends), [7, 9]].max(axis=1, initial=0.0)
        low, high = ends[:, :, 2].min(axis=1) - radii, ends[:, :, 2].max(axis=1) + radii
        keep = (np.abs(directions[:, 2]) >= _PARALLEL) & (low <= levels[0]) & (high >= levels[1])
        if self.links_only:
            keep &= (low >= -TOUCH) & (high <= self.basis.member.height + TOUCH)
        return ends[keep, :, :2].mean(axis=1), areas[keep]

    def lying_bars(self, axis: Point2, stretch: Range) -> tuple[Floats, Floats]:
        """Places (across the axis, level), and areas, of the model's horizontal bars that run through a stretch."""
        ends, areas, directions = self._bars
        along = ends[:, :, :2] @ axis
        keep = np.abs(directions[:, :2] @ axis) >= _PARALLEL
        keep &= (along.min(axis=1) <= stretch[0]) & (along.max(axis=1) >= stretch[1])
        middles = ends[keep].mean(axis=1)
        return np.column_stack([middles[:, :2] @ (-axis[1], axis[0]), middles[:, 2]]), areas[keep]

    @cached_property
    def _bars(self) -> tuple[Floats, Floats, Floats]:
        runs = self.basis.runs[: None if self.basis.member.reinforcement.modelled else 0]
        ends = runs[:, 1:7].reshape(-1, 2, 3)
        delta = ends[:, 1] - ends[:, 0]
        directions = delta / np.maximum(np.linalg.norm(delta, axis=1), 1e-9)[:, None]
        return ends, np.pi / 4 * runs[:, 0] ** 2 * self.basis.strength_share[: len(runs)], directions


def stations(places: Floats, areas: Floats) -> tuple[Floats, Floats]:
    """Bars at nearly one place, such as the legs of a link, taken together and in order."""
    order = np.argsort(places)
    first = np.flatnonzero(np.diff(places[order], prepend=-np.inf) > _SAME_PLACE)
    return places[order][first], np.add.reduceat(areas[order], first) if len(first) else areas


def _density(places: Floats, areas: Floats, window: Range) -> float:
    """Each bar is spread halfway to its neighbours, so that a short window does not count by luck."""
    places, areas = stations(places, areas)
    if not len(places):
        return 0.0
    halves = np.minimum(np.diff(places) / 2, _REACH) if len(places) > 1 else np.array([_SAME_PLACE])
    low = places - np.append(halves[0], halves)[: len(places)]
    high = places + np.append(halves, halves[-1])[: len(places)]
    overlap = np.clip(np.minimum(high, window[1]) - np.maximum(low, window[0]), 0, None)
    return float(areas @ (overlap / (high - low))) / max(window[1] - window[0], 1.0)


def _middle(stretch: Range) -> Range:
    low, high = stretch
    return low + _BRIDGED[0] * (high - low), low + _BRIDGED[1] * (high - low)
