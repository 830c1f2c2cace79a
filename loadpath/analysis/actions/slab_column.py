"""The forces on a slab's connection to a column, a pile or a wall end, for every combination and load pattern."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from loadpath.analysis.actions.column_ends import rows_at
from loadpath.model.base import Floats, Source
from loadpath.model.code import DesignCode
from loadpath.model.forces import GivenForces
from loadpath.model.loads import Combination, Reaction, Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.slab_column import Connection, PunchingForces, SlabColumn, WallEnd
from loadpath.model.results import Contribution
from loadpath.model.structure import GROUND, Floor, Structure, Support

AnyConnection = TypeVar("AnyConnection", bound=Connection)


def load(member: SlabColumn, structure: Structure, takedown: Takedown, code: DesignCode) -> SlabColumn:
    if len(member.parts) < 2:  # it found no slab, and only says why it is not checked
        return member
    column, slab, *head = (structure.parts[part] for part in member.parts)
    floor = structure.floor_of.get(slab.id)
    if member.standing:
        link = next(link for link in structure.under(column.id) if link.lower == (floor or slab).id)
        derived = list(_standing(member, structure, takedown, takedown.reaction(link)))
        given = [_given(row, row.N, derived) for row in rows_at("bottom", column)]
        return _loaded(member, derived, given)
    assert floor is not None
    link = next(link for link in structure.over((head or [column])[0].id) if link.upper == floor.id)
    reaction = takedown.reaction(link)
    derived = list(_carrying(member, takedown, reaction, _own_share(floor, takedown)))
    rows = [row for part in (column, *head) for row in part.given if row.V_punch is not None]
    given = [_given(row, abs(row.V_punch or 0.0), derived) for row in rows]
    return _loaded(member, derived, given, _contribution(floor, reaction.force[0]))


def load_wall_end(member: WallEnd, structure: Structure, takedown: Takedown, code: DesignCode) -> WallEnd:
    """What the floor puts on the last stretch of the wall, grown as the wall's whole reaction is by load patterns."""
    if len(member.parts) < 2:
        return member
    wall, floor = structure.parts[member.parts[0]], structure.floor_of[member.parts[1]]
    tip, rear = member.stretch
    applied = next(load for load in takedown.loads[wall.id].applied if load.origin == floor.id)
    from_tip = np.abs((applied.points[:, :2] - wall.start[:2]) @ wall.direction[:2] - tip)
    spread = max(applied.spread, 1.0)
    shares = np.clip((abs(tip - rear) - from_tip) / spread + 0.5, 0, 1)
    shares[from_tip < from_tip.min() + 1] = 1.0  # what the last piece takes gathers at the tip
    force = shares @ applied.forces
    whole = takedown.reaction(next(link for link in structure.over(wall.id) if link.upper == floor.id)).force
    own = _own_share(floor, takedown)
    derived = []
    for combination in takedown.situation("uls"):
        patterns = whole @ combination.factors
        growth = min(patterns.max() / patterns[0], 1.5) if patterns[0] > 0 else 1.0
        V_slab = max(own * force[0] * combination.factors[0], 0.0)
        derived.append(PunchingForces(label=combination.label, V=growth * force @ combination.factors, V_slab=V_slab))
    return _loaded(member, derived, [], _contribution(floor, force))


def _carrying(member: SlabColumn, takedown: Takedown, reaction: Reaction, own: float) -> Iterator[PunchingForces]:
    """A pinned joint is a choice of analysis; the real one still transfers moment, so that counts as unknown."""
    combinations, slab = takedown.situation("uls"), reaction.slab_moments
    factors = np.array([combination.factors for combination in combinations]).T
    V = (reaction.force @ factors).T.ravel().round(1)
    moment = reaction.moment if takedown.column_ends == "fixed" else None
    M = np.zeros((len(V), 2))
    if moment is not None:
        M = (member.section.axes() @ moment @ factors).transpose(2, 0, 1).reshape(-1, 2).round(-2)
    m_face = slab and (slab.at_face @ factors).max(axis=(0, 2)).round().tolist()
    m_2d = slab and round((slab.at_2d[:, 0] @ factors).max())
    forces, moments, V_slab = V.tolist(), M.tolist(), (own * reaction.force[0, 0] * factors[0]).tolist()
    for case in _may_govern(V, M, is_symmetric=_is_symmetric(member)):
        number, pattern = divmod(case, len(reaction.force))
        yield PunchingForces(
            label=_label(combinations[number], pattern),
            V=forces[case],
            M=None if moment is None else moments[case],
            m_face=m_face,
            m_2d=m_2d,
            V_slab=round(max(V_slab[number], 0.0)),
        )


def _standing(
    member: SlabColumn, structure: Structure, takedown: Takedown, reaction: Reaction
) -> Iterator[PunchingForces]:
    """The slab's own unbalanced moment is not in the column's, so beta is at least the standard value."""
    moment = takedown.loads[member.parts[0]].foot_moment
    for combination in takedown.situation("uls"):
        V = float((reaction.force @ combination.factors).max())
        pressure = _soil_pressure(structure, takedown, reaction.support, combination, V)
        patterns = (
            [None] if moment is None else (member.section.axes() @ moment @ combination.factors).round(-2).tolist()
        )
        for M in patterns:
            yield PunchingForces(label=combination.label, V=V, M=M, at_least_standard_beta=True, soil_pressure=pressure)


def _soil_pressure(
    structure: Structure, takedown: Takedown, link: Support, combination: Combination, V: float
) -> float:
    """The mean net pressure under a raft, and no more than this column alone would give on an equal share of it."""
    bearings = structure.under(link.lower)
    if len(bearings) != 1 or bearings[0].lower != GROUND:
        return 0.0
    standing = [load for load in takedown.loads[link.lower].applied if load.origin in structure.parts]
    total = sum(float(load.forces.sum(axis=0) @ combination.factors) for load in standing)
    return max(min(total, V * len(standing)), 0.0) / bearings[0].contact.area


def _may_govern(V: Floats, M: Floats, *, is_symmetric: bool) -> list[int]:
    """All cases that differ. Where beta grows with the size of each moment, only those that no other outdoes."""
    sizes = (np.abs(M) if is_symmetric else M).tolist()
    first: dict[tuple[float, float, float], int] = {}
    for case, (force, (M_u, M_v)) in enumerate(zip(V.tolist(), sizes, strict=True)):
        first.setdefault((force, M_u, M_v), case)
    if M.any() and not is_symmetric:
        return list(first.values())
    kept: list[tuple[float, float, float]] = []
    for force, M_u, M_v in sorted(first, key=lambda size: (abs(size[0]), size[1], size[2]), reverse=True):
        if not any(u >= M_u and v >= M_v and (other < 0) == (force < 0) for other, u, v in kept):
            kept.append((force, M_u, M_v))
    return sorted(first[size] for size in kept)


def _is_symmetric(member: SlabColumn) -> bool:
    is_plain = not (member.outline or member.openings or member.head or member.position)
    return is_plain and member.section.shape != "polygon"


def _given(row: GivenForces, V: float | None, derived: list[PunchingForces]) -> PunchingForces | None:
    """A row's moments are the column's, and of unknown sense: they can raise beta, but not lower it."""
    if row.situation != "uls" or V is None:
        return None
    worst = max(derived, key=lambda forces: forces.V)
    has_moment = row.My or row.Mz
    return PunchingForces(
        label=row.place,
        V=V,
        M=(row.My or 0.0, row.Mz or 0.0) if has_moment else None,
        at_least_standard_beta=True,
        V_slab=min(worst.V_slab, abs(V)),
        soil_pressure=worst.soil_pressure * min(max(V, 0.0) / max(worst.V, 1.0), 1.0),
    )


def _loaded(
    member: AnyConnection,
    derived: list[PunchingForces],
    given: list[PunchingForces | None],
    contributions: tuple[Contribution, ...] = (),
) -> AnyConnection:
    ultimate = [forces for forces in given if forces]
    source: Source = "forces" if ultimate else "analysis"
    actions = ultimate or derived
    notes = ("Punching is checked at the ultimate limit state: the forces file's service rows do not bear on it.",)
    return member.model_copy(
        update={
            "actions": tuple(actions),
            "inputs": member.inputs | sourced(source, VEd_kN=float(max(forces.V for forces in actions))),
            "contributions": () if ultimate else contributions,
            "assumptions": member.assumptions + (notes if given and not ultimate else ()),
        }
    )


def _own_share(floor: Floor, takedown: Takedown) -> float:
    """Of the floor's permanent load, the share that is the weight of its slabs."""
    weight = sum(zone.weight * zone.plan.area for zone in floor.zones)
    return min(weight / max(float(takedown.loads[floor.id].total[0]), 1.0), 1.0)


def _contribution(floor: Floor, force: Floats) -> tuple[Contribution, ...]:
    permanent, imposed = (round(float(value) / 1e3, 1) + 0.0 for value in (force[0], force[1:].sum()))
    return (Contribution(storey=floor.storey, permanent_kN=permanent, imposed_kN=imposed),)


def _label(combination: Combination, pattern: int) -> str:
    return f"{combination.label}, load pattern {pattern}" if pattern else combination.label
