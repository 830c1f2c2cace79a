"""The forces on a pile: given, carried down to its head, or put on it by the soil that its wall retains."""

import math
from collections.abc import Sequence

import numpy as np

from loadpath.analysis.actions.pile_cap import given_pile_forces
from loadpath.analysis.retaining.on_piles import with_soil
from loadpath.analysis.takedown.caps import FIXITY
from loadpath.model.base import Floats, Source
from loadpath.model.forces import SectionForces
from loadpath.model.ground import Response
from loadpath.model.loads import SELF_WEIGHT, SETTINGS, STRAP, Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.pile import Pile
from loadpath.model.plans import centre_of
from loadpath.model.structure import Part, Structure

NO_WALL_ACTIONS = "The wall's moments are not known. Add a [[pile_wall]] table to the settings, or give a forces file."
NO_PRESSURE = "The pressure on this primary pile is not known. Add a [[pile_wall]] table to the settings."
_NEGLIGIBLE = 1e4  # Nmm: what rounding leaves of a moment


def load(pile: Pile, structure: Structure, takedown: Takedown, response: Response | None) -> Pile:
    """`response` is that of the pile's wall, where the settings give its soil."""
    part = structure.parts[pile.parts[0]]
    forces, source = _head_forces(part, structure, takedown)
    pile = pile.model_copy(update={"forces": tuple(dict.fromkeys(forces))})
    given = [row for row in part.given if row.situation == "uls"]
    if (place := pile.wall) and not any((row.My, row.Mz) != (None, None) for row in given):
        if response:
            pile = with_soil(pile, response)
        elif not any((row.Vy, row.Vz) != (None, None) for row in given):
            pile = pile.model_copy(update={"missing": NO_PRESSURE if place.role == "primary" else NO_WALL_ACTIONS})
    elif response:
        note = "Its moments are those of the forces file, which outrank the analysis of the wall."
        pile = pile.model_copy(update={"assumptions": (*pile.assumptions, note)})
    ultimate = [one for one in pile.forces if one.situation == "uls"]
    if not ultimate:
        return pile
    least, most = min(one.N for one in ultimate), max(one.N for one in ultimate)
    inputs = sourced(source, NEd_kN=most if most > 0 else least)
    inputs |= sourced(source, NEd_min_kN=least) if least < 0 else {}
    if not (pile.wall or part.given) and any(one.Vy or one.Vz for one in ultimate):
        note = f"A horizontal force at its head acts {FIXITY:g} diameters above the section that is checked."
        pile = pile.model_copy(update={"assumptions": (*pile.assumptions, note)})
    return pile.model_copy(update={"inputs": pile.inputs | inputs})


def _head_forces(part: Part, structure: Structure, takedown: Takedown) -> tuple[list[SectionForces], Source]:
    handed = given_pile_forces(part, structure, takedown) or _from_column(part, structure, takedown)
    handed = [_with_head_moment(one, part.width) for one in handed]
    derived = _derived(part, structure, takedown)
    carried = _outrank(handed, derived, takedown.greatest_factor) if handed else derived
    own = []
    for row in part.given:
        if one := row.section_forces():
            axial = [other.N for other in carried if other.situation == row.situation] if row.N is None else []
            own += [one.model_copy(update={"N": N}) for N in {min(axial), max(axial)}] if axial else [one]
    is_given = any(one.situation == "uls" for one in handed)
    is_given |= any(row.situation == "uls" and row.N is not None for row in part.given)
    return _outrank(own, carried, takedown.greatest_factor) if own else carried, "forces" if is_given else "analysis"


def _with_head_moment(one: SectionForces, width: float) -> SectionForces:
    """A horizontal force at the head bends the pile below it, as if it were fixed some way down."""
    lever = FIXITY * width
    return one.model_copy(update={"My": abs(one.My) + lever * abs(one.Vz), "Mz": abs(one.Mz) + lever * abs(one.Vy)})


def _from_column(part: Part, structure: Structure, takedown: Takedown) -> list[SectionForces]:
    """The rows of a column that stands on this pile and on nothing else, with no cap between."""
    supports = structure.over(part.id)
    column = structure.parts.get(supports[0].upper) if len(supports) == 1 else None
    if column is None or column.role != "column" or len(structure.under(column.id)) > 1:
        return []
    offset, handed = math.dist(structure.foot_of(column), part.end[:2]), takedown.loads[column.id].handed
    forces = [
        one.model_copy(update={"My": abs(one.My) + abs(one.N) * offset})
        for row in column.given + handed
        if row.N is not None and (one := row.section_forces())
    ]
    return forces + _derived(part, structure, takedown) if forces and handed else forces


def _outrank(given: Sequence[SectionForces], derived: Sequence[SectionForces], factor: float) -> list[SectionForces]:
    """Given rows replace all derived sets. Service rows alone also raise the derived ultimate ones."""
    if any(one.situation == "uls" for one in given):
        return list(given)
    raised = [
        one.times(factor).model_copy(update={"situation": "uls", "label": f"{factor:g} × {one.label}"}) for one in given
    ]
    raised += [one.model_copy(update={"N": 0.0}) for one in raised if one.N > 0 and (one.My or one.Mz)]
    return [*given, *raised, *(one for one in derived if one.situation == "uls")]


def _derived(part: Part, structure: Structure, takedown: Takedown) -> list[SectionForces]:
    """At the head, without the pile's own weight, under the least and the greatest load. Empty if it has none."""
    vertical, moments = _at_head(part, structure, takedown)
    if not vertical.any():
        return []
    cases = [(combination.situation, combination.label, combination.factors) for combination in takedown.combinations]
    ultimate = np.array([combination.factors for combination in takedown.situation("uls")])
    if (lifting := vertical[0] < 0).any():
        cases.append(("uls", "uplift", np.where(lifting, ultimate.max(axis=0), ultimate.min(axis=0))))
    assert part.section
    axes, cosine, forces = part.section.axes(), max(abs(part.direction[2]), 0.1), []
    for situation, label, factors in cases:
        least, most = vertical @ factors
        about = sum((np.abs((moment @ factors) @ axes.T).max(axis=0) for moment in moments), np.zeros(2))
        My, Mz = (float(round(M, -3)) if M > _NEGLIGIBLE else 0.0 for M in about)
        forces += [
            SectionForces(situation=situation, label=label, N=round(N / cosine), My=My, Mz=Mz) for N in (most, least)
        ]
    return forces


def _at_head(part: Part, structure: Structure, takedown: Takedown) -> tuple[Floats, list[Floats]]:
    """The least and the greatest force (2, actions), and each support's moments (patterns, 2, actions)."""
    loads = takedown.loads[part.id]
    direct = sum(
        (one.forces.sum(axis=0) for one in loads.applied if one.origin in (SETTINGS, STRAP)), np.zeros_like(loads.total)
    )
    own_weight = sum(
        (one.forces.sum(axis=0) for one in loads.applied if one.origin == SELF_WEIGHT), np.zeros_like(direct)
    )
    least, moments = direct.copy(), []
    for support in structure.over(part.id):
        reaction = takedown.reaction(support)
        least += reaction.force[reaction.force.sum(axis=1).argmin()]
        moment = np.zeros((1, 2, len(direct))) if reaction.moment is None else reaction.moment
        if (upper := structure.parts.get(support.upper)) and upper.role == "column":
            moment = moment + (centre_of(support.contact) - part.end[:2])[:, None] * reaction.force[:, None, :]
        moments.append(moment)
    return np.array([least, loads.total + loads.surplus - own_weight]).round(3), moments
