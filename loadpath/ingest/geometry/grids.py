"""The axes of an IfcGrid, and the placements at their crossings."""

import math

import numpy as np

from loadpath.ingest import limits
from loadpath.ingest.geometry.curves import between, read_curves
from loadpath.ingest.geometry.placements import X, directions, moved, placements_of, unit
from loadpath.ingest.geometry.polylines import to_polylines
from loadpath.ingest.model_file import IfcFile
from loadpath.ingest.step.table import NONE, Entity
from loadpath.model.base import Floats
from loadpath.model.elements import GridAxis

_MALFORMED = (AttributeError, TypeError, ValueError, IndexError)
_DRAWN_CHORD = math.radians(3)
_CROSSING_CHORD = math.radians(0.25)  # strays 0.1 mm from an arc of 40 m
_ENDLESS = 200_000.0  # mm to either side of its point, for an axis without ends


def read_grid(model: IfcFile) -> tuple[GridAxis, ...]:
    """The axes of all grids, in the model's coordinates. Those without a tag or a curve name no place."""
    rows = model.table.rows("IfcGrid")
    found = []
    for row, frame in zip(rows.tolist(), placements_of(model, rows), strict=True):
        for axis in _axes_of(model.table[row]):
            try:
                line = moved(_line(model, axis.AxisCurve, _DRAWN_CHORD), frame)[:, :2]
            except _MALFORMED:
                continue
            if (tag := axis.text("AxisTag").strip()) and np.abs(line).max() < limits.COORDINATE:
                found.append(GridAxis(tag, tuple(map(tuple, (line.round(1) + 0.0).tolist()))))
    return tuple(dict.fromkeys(found))


def on_grid(model: IfcFile, placement: Entity) -> tuple[Floats, Floats, int]:
    """The origin and x axis of an IfcGridPlacement within its grid, and the row of the grid's own placement."""
    try:
        origin, x = _crossing(model, placement.PlacementLocation)
        if (towards := placement.PlacementRefDirection) and towards.is_a("IfcDirection"):
            x = directions(model, np.array([towards.row]), X)[0]
        elif towards:
            x = unit(_crossing(model, towards)[0] - origin)
        first, grids = placement.PlacementLocation.IntersectingAxes[0].row, model.table.rows("IfcGrid")
        holders = [model.table.refs(grids, f"IfcGrid.{name}Axes") for name in "UVW"]
        grid = grids[np.concatenate([owners[held == first] for owners, held in holders])[:1]]
        return origin, x, model.table.ref(grid, "IfcProduct.ObjectPlacement")[0]
    except _MALFORMED:
        return np.full(3, np.nan), X, NONE


def _axes_of(grid: Entity) -> list[Entity]:
    lists = (getattr(grid, f"{name}Axes") for name in "UVW")
    return [axis for held in lists if isinstance(held, tuple) for axis in held if isinstance(axis, Entity)]


def _line(model: IfcFile, curve: Entity, chord_angle: float, depth: int = 0) -> Floats:
    """(n, 3) in mm, with arcs as chords."""
    if curve.is_a("IfcOffsetCurve2D") and depth < limits.NESTING_DEPTH:
        return _offset(_line(model, curve.BasisCurve, chord_angle, depth + 1), curve.Distance * model.units.mm)
    rows = np.array([curve.row])
    if curve.is_a("IfcLine"):
        start, _, end = between(model, rows, np.zeros(1), np.ones(1), np.ones(1, bool)).points[0]
        return start + np.outer([-_ENDLESS, _ENDLESS], unit(end - start))
    line = to_polylines(read_curves(model, rows), 1, chord_angle, math.inf).points
    if len(line) < 2:
        raise ValueError
    return line


def _offset(line: Floats, distance: float) -> Floats:
    """Moved to its left."""
    sides = unit(np.diff(line, axis=0))
    before, after = np.vstack([sides[:1], sides]), np.vstack([sides, sides[-1:]])
    mitres = (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
    return line + distance * np.cross([0.0, 0.0, 1.0], mitres)


def _crossing(model: IfcFile, intersection: Entity) -> tuple[Floats, Floats]:
    """Where two axes meet, or would if they were longer; and the tangent of the first there."""
    offsets = np.array([*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0]) * model.units.mm
    first, second = (
        _offset(_line(model, axis.AxisCurve, _CROSSING_CHORD)[:: -1 if axis.SameSense is False else 1], offset)
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False)
    )
    a, b = np.diff(first, axis=0)[:, None], np.diff(second, axis=0)[None]
    apart = second[None, :-1] - first[:-1, None]
    along_a, along_b = (np.cross(apart, side)[..., 2] / np.cross(a, b)[..., 2] for side in (b, a))
    overshoot = _overshoot(along_a, a) + _overshoot(along_b, b)
    i, j = np.unravel_index(np.nanargmin(overshoot), overshoot.shape)
    point = first[i] + along_a[i, j] * a[i, 0]
    return np.append(point[:2], offsets[2]), unit(a[i, 0])


def _overshoot(share: Floats, chords: Floats) -> Floats:
    return np.maximum(np.abs(share - 0.5) - 0.5, 0) * np.linalg.norm(chords, axis=-1)
