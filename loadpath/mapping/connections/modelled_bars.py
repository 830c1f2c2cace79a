"""Finds a connection's tension bars and shear reinforcement among the bars of a floor, by where they lie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from loadpath.mapping.connections.depth import Depth, Thickening, nominal_d
from loadpath.mapping.connections.spot import Spot
from loadpath.mapping.solids import slope_of
from loadpath.model.bars import Bars
from loadpath.model.base import Floats, Point2
from loadpath.model.materials import bar_area
from loadpath.model.members.slab_column import BarLayer, Leg
from loadpath.model.plans import centre_of
from loadpath.model.structure import Zone

_FLAT, _STEEP = 0.25, 0.69  # sines: tension bars lie flatter, legs at 45 degrees or more
_EDGE_OF_BAND = 100.0  # a bar this near the band's edge counts in part, so that the ratio does not jump
_BARE_RIM = 150.0  # bars may stop this far short of a free edge
_FEWEST_BARS, _LEAST_SPREAD = 3, 0.3  # less, as a share of the band, is a beam's or a wall's steel and no mat
_DEEPEST_HEAD = 1000.0
_LEAST_LEG = 0.7  # times d: a shorter leg is not anchored at both faces
_LONGEST_RUN = 2.0  # times h, in plan for each leg: a longer bar is a main bar with a hook


@dataclass(frozen=True)
class Found:
    layers: tuple[BarLayer, BarLayer] | None = None
    missing: bool = False  # a mat is modelled here, but no two-way one on the tension side


@dataclass(frozen=True, eq=False)
class _Mat:
    """Level bars near a connection, on its axes."""

    start: Floats
    end: Floats
    depth: Floats  # from the compression face
    diameter: Floats


class FloorBars:
    def __init__(self, hosted: Sequence[Bars], bottom: float, top: float) -> None:
        rows = np.concatenate([_segments(bars) for bars in hosted if len(bars)] or [np.zeros((0, 11))])
        # A bar that enters several slabs, or was exported twice, counts once.
        place = np.column_stack([rows[:, :3] + rows[:, 3:6], np.abs(rows[:, :3] - rows[:, 3:6])]).round() + 0.0
        rows = rows[np.sort(np.unique(place.view("V48").ravel(), return_index=True)[1])]
        run = rows[:, 3:6] - rows[:, :3]
        sine = np.abs(run[:, 2]) / np.maximum(np.linalg.norm(run, axis=1), 1e-9)
        self._flat = rows[(sine < _FLAT) & (np.hypot(run[:, 0], run[:, 1]) > 20)]
        may_be_leg = (sine >= _STEEP) & (rows[:, 8] >= bottom - _DEEPEST_HEAD) & (rows[:, 9] <= top + 5)
        self._steep, self._sine = rows[may_be_leg], sine[may_be_leg]
        self._found: dict[tuple[object, ...], Found] = {}
        self._planes: dict[Zone, tuple[Floats, Floats]] = {}

    def tension_bars(self, spot: Spot, depth: Depth, cover: float, outline: Sequence[Point2] | None) -> Found:
        if not len(self._flat):
            return Found()
        areas = [spot.footprint, depth.head.plan] if depth.head else [spot.footprint]
        west, south, east, north = areas[-1].bounds
        reach = 4 * depth.h + (east - west + north - south) / 4
        rows = self._flat[
            np.sort(self._flat_tree.query(shapely.box(west - reach, south - reach, east + reach, north + reach)))
        ]
        level = self._level((rows[:, :3] + rows[:, 3:6]) / 2, depth.zone)
        deep = depth.top - level if spot.standing else level - depth.bottom
        near = np.column_stack([spot.local(rows[:, :2]), spot.local(rows[:, 3:5]), deep, rows[:, 6]]).round(2) + 0.0
        corners = [spot.local(shapely.get_coordinates(area)).round(2) + 0.0 for area in areas]
        key = (near.tobytes(), *(each.tobytes() for each in corners), depth.h, cover, outline)
        if key not in self._found:  # most columns of a floor have the same bars
            self._found[key] = _tension_bars(near, corners, depth.h, cover, outline)
        return self._found[key]

    def legs(self, spot: Spot, depth: Depth, d: float) -> tuple[tuple[Leg, ...], float | None]:
        """Upright legs of bars that lie wholly within the slab, and their least yield strength if the model says."""
        if not len(self._steep):
            return (), None
        near = np.sort(self._steep_tree.query(depth.head.plan if depth.head else spot.footprint, "dwithin", 8 * d))
        rows, middle = self._steep[near], (depth.bottom + depth.top) / 2
        first, last = self._level(rows[:, :3], depth.zone), self._level(rows[:, 3:6], depth.zone)
        low, high = rows[:, 8] + first - rows[:, 2], rows[:, 9] + first - rows[:, 2]
        held: Sequence[Zone | Thickening] = [*depth.zones, depth.head] if depth.head else depth.zones
        inside = (low >= min(one.bottom for one in held) - 5) & (high <= max(one.top for one in held) + 5)
        spans = np.minimum(high, depth.top) - np.maximum(low, depth.bottom) >= _LEAST_LEG * d
        is_leg = inside & spans & ((first < middle) != (last < middle)) & (rows[:, 10] <= _LONGEST_RUN * depth.h)
        rows, share = rows[is_leg], (middle - first[is_leg]) / (last - first)[is_leg]
        at = np.round(spot.local(rows[:, :2] + share[:, None] * (rows[:, 3:5] - rows[:, :2])), 1) + 0.0
        sines = self._sine[near][is_leg].round(3)
        legs = sorted(zip(map(tuple, at.tolist()), rows[:, 6].round(1).tolist(), sines.tolist(), strict=True))
        graded = rows[rows[:, 7] > 0, 7]
        found = tuple(Leg(at=point, diameter=diameter, sin_alpha=sine) for point, diameter, sine in legs[:5000])
        return found, float(graded.min()) if len(graded) else None

    @cached_property
    def _flat_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(np.stack([self._flat[:, :2], self._flat[:, 3:5]], axis=1)))

    @cached_property
    def _steep_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self._steep[:, :2]))

    def _level(self, points: Floats, zone: Zone) -> Floats:
        """Heights as they would be if the slab were level."""
        if zone not in self._planes:
            self._planes[zone] = centre_of(zone.slab.plan), slope_of(zone.slab.elements[0].mesh)
        centre, slope = self._planes[zone]
        return points[:, 2] - (points[:, :2] - centre) @ slope


def _segments(bars: Bars) -> Floats:
    """Rows: start, end, diameter, fyk, then of the whole bar its lowest and highest level and its run per leg."""
    start, end, bar = bars.segments
    least, most = (extreme.reduceat(bars.points, bars.offsets[:-1]) for extreme in (np.minimum, np.maximum))
    middle = ((least[:, 2] + most[:, 2]) / 2)[bar]
    crossings = np.bincount(bar, (start[:, 2] < middle) != (end[:, 2] < middle), len(bars))
    run = np.hypot(*(most - least)[:, :2].T) / np.maximum(crossings, 1)
    return np.column_stack([start, end, np.column_stack([bars.diameter, bars.f_yk, least[:, 2], most[:, 2], run])[bar]])


def _tension_bars(
    near: Floats, corners: list[Floats], h: float, cover: float, outline: Sequence[Point2] | None
) -> Found:
    """With a head, the lesser of what lies over the column and over the head."""
    d, deep = nominal_d(h, cover), near[:, 4]
    slab = None if outline is None else shapely.Polygon(outline)
    start, run = near[:, :2] @ (1, 1j), (near[:, 2:4] - near[:, :2]) @ (1, 1j)
    distance = np.abs(start + run * np.clip(-(start / run).real, 0, 1))
    passes = distance <= np.hypot(*corners[-1].T).max() + 4 * h

    def layers(side: np.ndarray, area: Floats) -> list[BarLayer | None]:
        rows = near[side & passes]
        return _two_layers(_Mat(rows[:, :2], rows[:, 2:4], rows[:, 4], rows[:, 5]), area, d, slab)

    found = [layers((deep > h / 2) & (deep < h - 1), area) for area in corners]
    if all(layer for pair in found for layer in pair):
        first, second = (min(filter(None, each), key=lambda layer: layer.area) for each in zip(*found, strict=True))
        return Found((first, second))
    return Found(missing=any(found[0]) or any(layers((deep > 0) & (deep <= h / 2), corners[0])))


def _two_layers(mat: _Mat, corners: Floats, d: float, slab: Geometry | None) -> list[BarLayer | None]:
    """Along the mat's own two directions, the one nearer to u first."""
    if len(mat.depth) < _FEWEST_BARS:
        return [None, None]
    run = (mat.end - mat.start) @ (1, 1j)
    weights = mat.diameter**2 * np.minimum(np.abs(run), 8 * d)
    angle = np.angle(weights @ (run / np.abs(run)) ** 4 * np.exp(-1e-3j)) / 4 + 1e-3 / 4
    cos, sin = math.cos(angle), math.sin(angle)
    return [
        _layer(mat, np.array(axes), corners, d, slab) for axes in (((cos, sin), (-sin, cos)), ((-sin, cos), (cos, sin)))
    ]


def _layer(mat: _Mat, axes: Floats, corners: Floats, d: float, slab: Geometry | None) -> BarLayer | None:
    """The least steel that crosses the band at the centre or at either side of u1: laps and short bars add nothing."""
    (s_0, y_0), (s_1, y_1), (along, across) = axes @ mat.start.T, axes @ mat.end.T, axes @ corners.T
    cosine = np.abs(s_1 - s_0) / np.hypot(s_1 - s_0, y_1 - y_0)
    runs = cosine > math.sqrt(0.5)
    s_0, y_0, s_1, y_1, diameter, deep = (row[runs] for row in (s_0, y_0, s_1, y_1, mat.diameter, mat.depth))
    if len(deep) < _FEWEST_BARS:
        return None
    area = math.pi / 4 * diameter**2 * cosine[runs] ** 4
    d = float(area @ deep / area.sum())
    stations = np.array([[0.0], [along.min() - 2 * d], [along.max() + 2 * d]])
    low, high = across.min() - 3 * d, across.max() + 3 * d
    widths = np.full(3, high - low) if slab is None else _widths(stations, low, high, axes, slab)
    y = y_0 + (stations - s_0) / (s_1 - s_0) * (y_1 - y_0)
    counted = ((s_0 < stations) != (s_1 < stations)) * np.clip(
        np.minimum(y - low, high - y) / _EDGE_OF_BAND + 0.5, 0, 1
    )
    at_centre = y[0, counted[0] > 0]
    if len(at_centre) < _FEWEST_BARS or np.ptp(at_centre) < _LEAST_SPREAD * widths[0]:
        return None
    per_mm = np.where(widths > 0, counted @ area / np.maximum(widths, 1), np.inf)
    weakest = counted[per_mm.argmin()] * area
    if not 0 < per_mm.min() < np.inf:
        return None
    phi = round(float(weakest @ diameter / weakest.sum()), 1)
    depth = round(float(weakest @ deep / weakest.sum()), 1)
    return BarLayer(diameter=phi, spacing=round(max(bar_area(phi) / per_mm.min(), 1.0), 1), depth=depth)


def _widths(stations: Floats, low: float, high: float, axes: Floats, slab: Geometry) -> Floats:
    """How much of the band is slab at each station; nothing at a station that lies beyond or near a free edge."""
    beyond = stations + np.sign(stations) * _BARE_RIM
    lines = [[(s, low), (s, high)] for s in (*stations[:, 0], *beyond[:, 0])]
    lengths = shapely.length(shapely.intersection(shapely.linestrings(np.array(lines) @ axes), slab))
    return np.where(lengths[3:] > 0.7 * lengths[0], lengths[:3], 0.0)
