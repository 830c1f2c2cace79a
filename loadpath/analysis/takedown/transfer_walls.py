"""A wall that is carried at separate points: by statics on two supports, and otherwise in plane stress."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from loadpath.analysis.loads.ledger import LOAD, SURPLUS, Load, Share, gathered
from loadpath.analysis.loads.sampling import COMPACT, STEP, divisions, midpoints, summed_by
from loadpath.analysis.takedown.bearings import acts_at_a_point, axial_stiffness, modulus
from loadpath.model.base import Floats, Ints
from loadpath.model.loads import SELF_WEIGHT, Applied, WallField
from loadpath.model.plans import centre_of, polygons_of
from loadpath.model.structure import Part, Structure

_RIGID = 1e3  # a rigid support, in times the wall's E t
POINT_LOAD = 300.0  # the length over which a load with no footprint enters the wall
_SMALL_OPENINGS = 0.02  # of the elevation
_SHORT_OVERHANG = 0.2  # of the span


@dataclass(frozen=True, eq=False)
class _Pads:
    """Lengths of even pressure under the wall. A column gives one, a long support several."""

    support: Ints
    points: Floats  # in plan
    centres: Floats  # along the wall
    lengths: Floats
    levels: Floats
    stiffness: Floats  # N/mm


@dataclass(frozen=True, eq=False)
class WallSolution:
    """The last axes are as wide as those of the loads."""

    field: WallField
    reactions: Floats  # (supports, ...) on rigid supports
    settled_reactions: Floats  # on supports that shorten
    on_pads: Floats


def solve_wall(structure: Structure, wall: Part, loads: Sequence[Applied | Load]) -> WallSolution:
    """Plane stress by the force method: the pads' forces are the unknowns, so one factorisation serves both cases."""
    from loadpath.analysis.takedown.plane_stress import Sheet

    pads = _pads(structure, wall)
    sheet = Sheet(wall.elevation, np.concatenate([pads.centres - pads.lengths / 2, pads.centres + pads.lengths / 2]))
    nodal = np.zeros((sheet.node_count, loads[0].forces.shape[1]))
    for load in loads:
        if load.origin == SELF_WEIGHT:
            nodal += np.outer(sheet.weight, load.forces.sum(axis=0))
        else:
            lengths = np.full(len(load.points), _loaded_length(wall, load))
            nodal += sheet.line_loads(_position(wall, load.points), lengths, load.points[:, 2]) @ load.forces
    unit = sheet.line_loads(pads.centres, pads.lengths, pads.levels)
    loaded, count = np.flatnonzero(nodal.any(axis=0)), len(pads.centres)
    under_unit, under_loads = np.split(sheet.displacements(np.hstack([unit, nodal[:, loaded]])), [count], axis=2)
    rigid_body = np.column_stack([np.ones(sheet.node_count), sheet.node_s / wall.length - 0.5])
    motions = unit.T @ rigid_body
    known = np.vstack([-unit.T @ under_loads[:, 1], rigid_body.T @ nodal[:, loaded]])

    def solved(yielding: Floats) -> tuple[Floats, Floats]:
        system = np.block([[np.diag(yielding) - unit.T @ under_unit[:, 1], motions], [motions.T, -1e-12 * np.eye(2)]])
        forces, stress = np.zeros((count, nodal.shape[1])), np.zeros((*sheet.solid.shape, 3, nodal.shape[1]))
        if len(loaded):
            forces[:, loaded] = np.linalg.solve(system, known)[:count]
            stress[..., loaded] = sheet.stresses(under_loads - under_unit @ forces[:, loaded]) / wall.width
        return forces, stress

    rigid, stress = solved(np.full(count, 1 / _RIGID))
    settled, settled_stress = solved(modulus(wall) * wall.width / pads.stiffness) if count > 2 else (rigid, None)
    supports = len(structure.under(wall.id))
    field = WallField(sheet.s_edges, sheet.z_edges, sheet.solid, stress, settled_stress)
    return WallSolution(
        field, summed_by(pads.support, rigid, supports), summed_by(pads.support, settled, supports), rigid
    )


def span_wall(
    structure: Structure, wall: Part, loads: Sequence[Load], envelope: bool
) -> tuple[list[Share], WallField | None]:
    """With `envelope`, what a support would take more if the supports shorten counts as surplus."""
    pads = _pads(structure, wall)
    if _is_plain(wall, pads):
        points, forces = gathered(loads, 0)
        ratio = (_position(wall, points) - pads.centres[0]) / (pads.centres[1] - pads.centres[0])
        return _shares(pads, np.array([1 - ratio, ratio]) @ forces), None
    solution = solve_wall(structure, wall, loads)
    shares = [replace(share, method="plane stress") for share in _shares(pads, solution.on_pads)]
    for share, more in zip(shares, solution.settled_reactions - solution.reactions, strict=True):
        if envelope and more[LOAD].sum() > 0:
            share.forces[:, SURPLUS] += (more[LOAD] + more[SURPLUS]) / len(share.forces)
    field = solution.field
    settled = field.settled_stress[..., LOAD].copy() if envelope and field.settled_stress is not None else None
    return shares, replace(field, stress=field.stress[..., LOAD].copy(), settled_stress=settled)


def _shares(pads: _Pads, forces: Floats) -> list[Share]:
    groups = (pads.support == index for index in range(pads.support.max() + 1))
    return [Share(pads.points[own], forces[own], pads.lengths[own].max() if own.sum() > 1 else 0.0) for own in groups]


def _is_plain(wall: Part, pads: _Pads) -> bool:
    assert wall.elevation is not None
    if pads.support.tolist() != [0, 1]:
        return False
    left, bottom, right, top = wall.elevation.bounds
    overhang = max(pads.centres.min() - left, right - pads.centres.max())
    unpierced = wall.elevation.area >= (1 - _SMALL_OPENINGS) * (right - left) * (top - bottom)
    return bool(unpierced and overhang <= max(_SHORT_OVERHANG * np.ptp(pads.centres), 0.51 * pads.lengths.max()))


def _position(wall: Part, points: Floats) -> Floats:
    return (points[:, :2] - wall.start[:2]) @ wall.direction[:2]


def _extent(wall: Part, shape: Geometry) -> float:
    return float(np.ptp(_position(wall, shapely.get_coordinates(shape))))


def _loaded_length(wall: Part, load: Applied | Load) -> float:
    if load.contact is None:
        return load.spread or POINT_LOAD
    return min(load.spread or np.inf, _extent(wall, load.contact))


def _pads(structure: Structure, wall: Part, least: int = 1) -> _Pads:
    rows = []
    for index, support in enumerate(structure.under(wall.id)):
        whole = acts_at_a_point(structure, support)
        for piece in [support.contact] if whole else polygons_of(support.contact):
            length = _extent(wall, piece)
            count = least if whole or length <= COMPACT else min(divisions(length, STEP), 40)
            stiffness = axial_stiffness(structure, support) * piece.area / support.contact.area / count
            for point in centre_of(piece) + np.outer((midpoints(count) - 0.5) * length, wall.direction[:2]):
                rows.append([index, *point, length / count, support.level, max(stiffness, 1.0)])
    table = np.array(rows)
    centres = _position(wall, table[:, 1:3])
    if least == 1 and np.ptp(centres) < 0.5 * table[:, 3].max():  # a wall on one support is clamped by it
        return _pads(structure, wall, least=2)
    return _Pads(table[:, 0].astype(np.int64), table[:, 1:3], centres, *table[:, 3:].T)
