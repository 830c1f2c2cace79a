"""Tapered solids as meshes, and derived profiles as outlines. The kernel gets both wrong."""

import math
from collections.abc import Callable

import numpy as np

from loadpath.ingest import limits
from loadpath.ingest.geometry.meshes import open_loops, outward, ring_area, transformed, triangulate, welded
from loadpath.ingest.geometry.placements import Z, axes, directions, dot, moved, operators, points
from loadpath.ingest.geometry.prisms import profile_rings, sweeps
from loadpath.ingest.model_file import IfcFile, Unreadable
from loadpath.ingest.step.table import Entity
from loadpath.model.base import Floats, Ints
from loadpath.model.elements import Mesh

Extrude = Callable[[int], Mesh]  # a profile by its row, from z = 0 to z = 1

TAPERED = ("IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolidTapered")

_STEP = math.radians(5)  # between the sections of a revolved solid
_PLANAR = 1e-6  # the sine of the twist up to which a side is flat


def tapered(model: IfcFile, row: int, extrude: Extrude) -> Mesh:
    """The solid between the two profiles of a tapered extrusion or revolution, corner joined to corner."""
    solid = model.table[row]
    starts, is_ordered = rings_of(model, solid.SweptArea, extrude)
    ends, _ = rings_of(model, solid.EndSweptArea, extrude)
    if len(starts) != len(ends):
        raise Unreadable("the two profiles of its tapered solid do not match")
    pairs = [
        (start, end) if is_ordered and len(start) == len(end) and _turn(start) == _turn(end) else _paired(start, end)
        for start, end in zip(starts, ends, strict=True)
    ]
    # The outline runs anticlockwise, and holes run the other way.
    ways = [_turn(start) * (-1 if place else 1) for place, (start, _) in enumerate(pairs)]
    lower = [start[::way] for (start, _), way in zip(pairs, ways, strict=True)]
    upper = [end[::way] for (_, end), way in zip(pairs, ways, strict=True)]
    if solid.is_a("IfcRevolvedAreaSolid"):
        return _revolved(model, row, lower, upper)
    matrix = sweeps(model, np.array([row]))[0]
    if not abs(np.linalg.det(np.nan_to_num(matrix))) > 1e-6:
        raise Unreadable("it is extruded over no depth, or in no direction")
    return transformed(_loft(lower, [ring + Z for ring in upper]), matrix)


def rings_of(model: IfcFile, profile: object, extrude: Extrude, depth: int = 0) -> tuple[list[Floats], bool]:
    """The outline and the holes at z = 0, and whether their corners are in the order of the file."""
    if not (isinstance(profile, Entity) and profile.is_a("IfcProfileDef")) or depth > limits.NESTING_DEPTH:
        raise Unreadable("its extrusion has no profile")
    if profile.is_a("IfcDerivedProfileDef"):
        rings, is_ordered = rings_of(model, profile.ParentProfile, extrude, depth + 1)
        matrix = np.diag([-1.0, 1.0, 1.0, 1.0])
        if not profile.is_a("IfcMirroredProfileDef"):
            matrix = operators(model, model.table.ref(np.array([profile.row]), "IfcDerivedProfileDef.Operator"))[0]
        rings = [moved(ring, matrix) * [1, 1, 0] for ring in rings]
    elif flat := profile_rings(model, np.array([profile.row])).get(profile.row):
        rings, is_ordered = [np.column_stack([ring, np.zeros(len(ring))]) for ring in flat], True
    else:
        mesh, is_ordered = welded(extrude(profile.row)), False
        base = mesh.faces[(mesh.vertices[mesh.faces, 2] < 0.5).all(axis=1)]
        rings = sorted((mesh.vertices[loop] for loop in open_loops(base)), key=lambda ring: -abs(ring_area(ring)[2]))
    if not (rings and all(len(ring) >= 3 and np.isfinite(ring).all() for ring in rings)):
        raise Unreadable("one of its profiles is malformed")
    return rings, is_ordered


def _turn(ring: Floats) -> int:
    return 1 if ring_area(ring)[2] > 0 else -1


def _paired(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Two rings with equally many corners, running one way from corners that answer each other."""
    start, end = start[:: _turn(start)], end[:: _turn(end)]
    first, second = ((ring - ring.min(axis=0))[:, :2] / np.ptp(ring[:, :2], axis=0) for ring in (start, end))
    if len(start) == len(end):
        misfits = [np.square(first - np.roll(second, -shift, axis=0)).sum() for shift in range(len(end))]
        return start, np.roll(end, -int(np.argmin(misfits)), axis=0)
    rings = [start, np.roll(end, -int(np.square(second - first[0]).sum(axis=1).argmin()), axis=0)]
    runs = [np.cumsum(np.linalg.norm(ring - np.roll(ring, -1, axis=0), axis=1)) for ring in rings]
    shares = [np.append(0, run[:-1]) / run[-1] for run in runs]
    stations = np.unique(np.concatenate(shares).round(4))
    start, end = (
        np.column_stack([np.interp(stations, share, axis, period=1) for axis in ring.T])
        for ring, share in zip(rings, shares, strict=True)
    )
    return start, end


def _sides(rings: list[Floats]) -> Ints:
    """The four corners of each side between these rings and the next set of them."""
    ends = np.cumsum([len(ring) for ring in rings])
    here = np.arange(ends[-1])
    onward = here + 1
    onward[ends - 1] = np.append(0, ends[:-1])
    return np.column_stack([here, onward, onward + ends[-1], here + ends[-1]])


def _revolved(model: IfcFile, row: int, first: list[Floats], last: list[Floats]) -> Mesh:
    table, rows = model.table, np.array([row])
    hinge = table.ref(rows, "IfcRevolvedAreaSolid.Axis")
    axis = directions(model, table.ref(hinge, "IfcAxis1Placement.Axis"), Z)[0]
    centre = points(model, table.ref(hinge, "IfcPlacement.Location"))[0]
    sweep = table.number(rows, "IfcRevolvedAreaSolid.Angle")[0] * model.units.si("PLANEANGLE")
    if not 0 < abs(sweep) < math.tau + _STEP:
        raise Unreadable("it is revolved over an impossible angle")
    shares = np.linspace(0, 1, math.ceil(abs(sweep) / _STEP) + 1)[:, None, None]
    sections = np.concatenate(first) * (1 - shares) + np.concatenate(last) * shares
    spokes = sections - centre - axis * dot(sections - centre, axis)[..., None]
    sections += spokes * (np.cos(sweep * shares) - 1) + np.cross(axis, spokes) * np.sin(sweep * shares)
    starts = sections.shape[1] * np.arange(len(sections))
    halves = (_sides(first) + starts[:-1, None, None])[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    faces = np.concatenate([triangulate(first)[:, ::-1], triangulate(last) + starts[-1], halves])
    frame = axes(model, table.ref(rows, "IfcSweptAreaSolid.Position"))[0]
    mesh = transformed(Mesh(sections.reshape(-1, 3), faces), frame)
    return outward(mesh) or mesh


def _loft(lower: list[Floats], upper: list[Floats]) -> Mesh:
    corners, sides = np.concatenate([*lower, *upper]), _sides(lower)
    count = len(sides)
    below, above = corners[sides[:, 1]] - corners[sides[:, 0]], corners[sides[:, 2]] - corners[sides[:, 3]]
    sizes = np.linalg.norm(below, axis=1) * np.linalg.norm(above, axis=1)
    is_flat = np.abs(np.cross(below, above)[:, 2]) <= _PLANAR * sizes
    # Four triangles about its middle enclose just what a twisted side does.
    twisted = sides[~is_flat]
    middles = np.repeat(len(corners) + np.arange(len(twisted)), 4)
    fans = np.column_stack([twisted.ravel(), np.roll(twisted, -1, axis=1).ravel(), middles])
    halves = sides[is_flat][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    faces = np.concatenate([triangulate(lower)[:, ::-1], triangulate(upper) + count, halves, fans])
    return Mesh(np.concatenate([corners, corners[twisted].mean(axis=1)]), faces)
