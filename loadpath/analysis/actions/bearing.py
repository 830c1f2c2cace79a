"""The force in a bearing: the N of its column's rows in the forces file, or else the wall's reaction."""

import numpy as np

from loadpath.analysis.actions.column_ends import rows_at
from loadpath.analysis.takedown.wall_spans import WallStatics
from loadpath.model.base import Floats, Source
from loadpath.model.cases import of_nature
from loadpath.model.code import DesignCode
from loadpath.model.loads import Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.bearing import Bearing
from loadpath.model.structure import Structure, Support
from loadpath.model.wall_stacks import sharing

_LEVER = 0.8  # of the column's side, between the two halves of the joint
_SLIGHT = 0.01
_COUPLE = (
    "NEd includes the moment of wind and imperfections in the column's head: it is twice what the harder pressed half "
    "of the joint takes, N + 2 M / 0.8 h."
)


def load(bearing: Bearing, structure: Structure, takedown: Takedown, code: DesignCode) -> Bearing:
    """The bearing with its greatest force and its greatest uplift. Walls that share the column add up."""
    column, wall = structure.parts[bearing.parts[0]], bearing.parts[1]
    forces = [(row.N or 0.0, row.place) for row in rows_at("top", column) if row.situation == "uls"]
    source: Source = "forces" if forces else "analysis"
    notes: tuple[str, ...] = ()
    if not forces:
        own = [support for support in structure.under(wall) if support.lower == column.id]
        supports = dict.fromkeys(each for support in own for each in sharing(support, structure))
        extremes = sum(_extremes(each, structure, takedown, patterned=bearing.patterned) for each in supports)
        couple = _couple_of_sway(bearing, takedown)
        notes = (_COUPLE,) if couple.max() > _SLIGHT * np.abs(extremes).max() else ()
        pairs = zip(takedown.situation("uls"), (extremes + np.outer((-1, 1), couple)).T.tolist(), strict=True)
        forces = [(N, combination.label) for combination, both in pairs for N in both]
        # Service rows alone go up by the greatest load factor.
        factor = takedown.greatest_factor
        forces += [(factor * row.N, f"{factor:g} × {row.place}") for row in column.given if row.N is not None]
    (N, combination), (least, _) = max(forces, key=lambda force: force[0]), min(forces)
    return bearing.model_copy(
        update={
            "N": max(N, 0.0),
            "uplift": -least if least < -1 else 0.0,
            "combination": combination,
            "assumptions": bearing.assumptions + notes,
            "inputs": bearing.inputs | sourced(source, NEd_kN=N if N > 0 else least),
        }
    )


def _extremes(support: Support, structure: Structure, takedown: Takedown, *, patterned: bool) -> Floats:
    """(2, ultimate combinations): the least and the greatest reaction, with imposed load where it does most harm."""
    combinations, wall = takedown.situation("uls"), structure.parts[support.upper]
    factors = np.array([each.factors for each in combinations]).T
    forces = takedown.reaction(support).force @ factors
    if wall.elevation is None:
        return np.array([forces.min(axis=0), forces.max(axis=0)])
    statics, number = WallStatics(wall, structure, takedown), structure.under(wall.id).index(support)
    if patterned:
        by_stretch = statics.imposed_by_stretch[number]
        shares = by_stretch @ factors
        lifting = np.minimum(by_stretch @ (factors.max(axis=1) * of_nature(takedown.cases, "imposed")), 0).sum()
        is_bare = np.array([each.favourable and each.lateral is None for each in combinations]) & ~shares.any(axis=0)
        least = forces[0] - np.maximum(shares, 0).sum(axis=0) + lifting * is_bare
        forces = np.vstack([forces, least, forces[0] - np.minimum(shares, 0).sum(axis=0)])
    is_first = np.array([each.state == "rigid" for each in combinations])
    return np.array([forces.min(axis=0), forces.max(axis=0) + is_first * (statics.shortfall[number] @ factors).clip(0)])


def _couple_of_sway(bearing: Bearing, takedown: Takedown) -> Floats:
    """For each ultimate combination, the axial force that presses as hard as the sway moment in the column's head."""
    table, moment = takedown.factors("uls"), takedown.loads[bearing.parts[0]].head_moment
    if moment is None:
        return np.zeros(len(table.labels))
    about_axes = np.abs(bearing.column.axes() @ (moment[0] * table.is_lateral) @ table.matrix)
    return 2 / (_LEVER * np.array([bearing.column.h, bearing.column.b])) @ about_axes
