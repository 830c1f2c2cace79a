"""Cuts a load of an analysis model into pieces that are each uniform, and keeps its resultant and its centre."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from loadpath.ingest.geometry.meshes import ring_area, triangulate
from loadpath.ingest.geometry.placements import moved
from loadpath.ingest.geometry.topology import Topology
from loadpath.model.base import Floats

_STRETCHES = 12  # into which a line load is cut wherever it varies
_CELLS = 64  # into which an area load that varies is cut, at least
_NOTHING = np.zeros(3)
# The share of the peak value, by the share of the length.
_ARCHES: dict[str, Callable[[Floats], Floats]] = {
    "PARABOLA": lambda share: 4 * share * (1 - share),
    "SINUS": lambda share: np.sin(math.pi * share),
}


class Piece(NamedTuple):
    points: Floats  # a point, the ends of a line, or the outline of an area
    force: Floats  # the resultant
    moment: Floats = _NOTHING


def point_loads(shape: Topology, spots: Floats | None, forces: Floats, moments: Sequence[Floats]) -> list[Piece]:
    """Forces at a vertex, at the given spots, or at equal distances along an edge."""
    if spots is None:
        if shape.plane is not None or (len(forces) == 1 and len(shape.points) > 1):
            raise ValueError
        spots = shape.at(np.linspace(0, shape.stations[-1], len(forces)))
    return [Piece(*load) for load in zip(spots[:, None], forces, moments, strict=True)]


def line_loads(shape: Topology, spots: Floats | None, values: Floats, form: str, across: Floats | None) -> list[Piece]:
    """The stretches of a load that runs straight from value to value, or arches over a single one.

    A load per projected length has `across`: the axes that its components are given on.
    """
    if shape.plane is not None or len(shape.points) < 2:
        raise ValueError
    arch = _ARCHES.get(form) if len(values) == 1 else None
    if len(values) == 1:
        spots, values = None, np.repeat(values, 2, axis=0)
    if spots is None:
        knots = np.linspace(0, shape.stations[-1], len(values))
    else:
        knots = np.array([shape.distance_to(spot) for spot in spots])
    pieces = []
    for start, end, first, last in zip(knots[:-1], knots[1:], values[:-1], values[1:], strict=True):
        if start == end:  # a step in the load
            continue
        count = _STRETCHES if arch or (first != last).any() else 1
        corners = ((shape.stations - start) / (end - start)).round(9)
        cuts = np.union1d(np.linspace(0, 1, count + 1).round(9), corners[(corners > 0) & (corners < 1)])
        middles, points = (cuts[:-1] + cuts[1:]) / 2, shape.at(start + cuts * (end - start))
        means = first + middles[:, None] * (last - first)
        if arch:  # Simpson's rule
            means *= (arch(cuts[:-1]) + 4 * arch(middles) + arch(cuts[1:]))[:, None] / 6
        chords = np.diff(points, axis=0)[:, None]
        lengths = np.linalg.norm(chords if across is None else np.cross(chords, across.T), axis=2)
        pieces += [Piece(points[i : i + 2], total) for i, total in enumerate(means * lengths)]
    if not pieces:
        raise ValueError
    return pieces


def area_loads(shape: Topology, spots: Floats | None, values: Floats, across: Floats | None) -> list[Piece]:
    """A uniform load on a face without holes stays whole. Any other is cut into triangles."""
    if shape.plane is None:
        raise ValueError
    if spots is None and len(values) == len(shape.points):
        spots = shape.points
    varies = spots is not None and np.ptp(values, axis=0).any()
    cells: Floats = shape.points[None]
    if varies or shape.holes:
        rings = [shape.points, *shape.holes]
        cells = np.concatenate(rings)[triangulate(rings)]
    while varies and 0 < len(cells) < _CELLS:
        with_middles = np.concatenate([cells, (cells + np.roll(cells, -1, axis=1)) / 2], axis=1)
        cells = with_middles[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3, 3)
    pressures = np.tile(values.mean(axis=0), (len(cells), 1))
    if varies and spots is not None:
        given, wanted = (
            moved(points, np.linalg.inv(shape.plane).astype(float))[:, :2] for points in (spots, cells.mean(axis=1))
        )
        pressures = _interpolated(given, values, wanted)
    areas = np.array([ring_area(cell) for cell in cells])
    sizes = np.linalg.norm(areas, axis=1, keepdims=True) if across is None else np.abs(areas @ across)
    return [Piece(cell, force) for cell, force in zip(cells, pressures * sizes, strict=True)]


def _interpolated(given: Floats, values: Floats, wanted: Floats) -> Floats:
    """Linear between the given points; beyond them, the plane that fits them best."""
    from scipy.interpolate import griddata

    middle, mean = given.mean(axis=0), values.mean(axis=0)
    on_plane = mean + (wanted - middle) @ np.linalg.lstsq(given - middle, values - mean)[0]
    if len(given) <= 3 or np.linalg.matrix_rank(given - middle, tol=1.0) < 2:
        return on_plane
    between = griddata(given, values, wanted)
    return np.where(np.isnan(between), on_plane, between)
