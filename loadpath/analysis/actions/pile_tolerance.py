"""What a pile gains by standing out of place: force where its group has a lever, and moment where it has none."""

import math
from collections.abc import Iterator

import numpy as np

from loadpath.mechanics.pile_group import share
from loadpath.model.base import Floats
from loadpath.model.forces import SectionForces
from loadpath.model.members.base import sourced
from loadpath.model.members.pile import Pile
from loadpath.model.structure import Part, Structure

_HELD = 0.25  # squared cosine: a beam within 60 degrees of a direction takes the moment in it
_TURNS = np.radians([0, 22.5, 45, 67.5, 90])  # of an offset that may point any way, in a pile that is not round


def out_of_place(pile: Pile, structure: Structure) -> Pile:
    """Returns the pile with the forces of `pile_tolerance_mm`, given on itself or on the cap or column over it."""
    part = structure.parts[pile.parts[0]]
    uppers = [structure.parts[each.upper] for each in structure.over(part.id) if each.upper in structure.parts]
    teller = next((one for one in (part, *uppers) if one.spec.keys.pile_tolerance_mm is not None), None)
    if teller is None or pile.wall or not (offset := teller.spec.keys.pile_tolerance_mm):
        return pile
    cap = next((upper for upper in uppers if upper.role in ("cap", "footing")), None)
    gain, levers = _group_action(part, cap, structure)
    free = _free_directions(levers, cap or part, structure)
    assert part.section
    directions = np.abs(free @ part.section.axes().T)

    # Its own rows are section forces, which may hold the offset already.
    is_given = any(row.N is not None for row in part.given)
    growth = 1.0 if is_given else 1 + gain * offset
    forces = [
        moved
        for one in pile.forces
        for moved in _moved(one.model_copy(update={"N": one.N * growth}), offset, directions, pile, is_given)
    ]
    inputs = pile.inputs | sourced(teller.spec.sources["pile_tolerance_mm"], pile_tolerance_mm=float(offset))
    for key in {"NEd_kN", "NEd_min_kN"} & set(inputs):
        inputs |= sourced(inputs[key].source, **{key: 1e3 * growth * float(inputs[key].value or 0)})
    effects = [f"adds {growth - 1:.0%} to its force"] * (growth > 1) + ["bends it"] * bool(len(free))
    note = f"Standing {offset:g} mm out of place {' and '.join(effects) or 'loads only what rests on it'}."
    return pile.model_copy(
        update={"forces": tuple(dict.fromkeys(forces)), "inputs": inputs, "assumptions": (*pile.assumptions, note)}
    )


def _group_action(part: Part, cap: Part | None, structure: Structure) -> tuple[float, Floats]:
    """The share by which its force grows for each mm, and the projection on the directions in which piles resist."""
    lowers = [structure.parts.get(each.lower) for each in structure.under(cap.id)] if cap else [part]
    group = list(dict.fromkeys(lower for lower in lowers if lower and lower.role == "pile"))
    forces, unresisted = share(np.array([one.end[:2] for one in group]), np.zeros(2), np.eye(2), part.width)
    return len(group) * math.hypot(*forces[group.index(part)]), np.eye(2) - unresisted


def _free_directions(levers: Floats, head: Part, structure: Structure) -> Floats:
    """(n, 2) in plan: where neither the group nor a beam, a wall or a slab cast on it takes a moment."""
    walls = [structure.parts.get(each.upper) for each in structure.over(head.id)]
    held = levers.copy()
    for tie in (*structure.ties(head), *(wall for wall in walls if wall and wall.role == "wall")):
        if tie.family != "concrete" or tie.is_said_precast:
            continue
        if tie.role != "slab":
            held += np.outer(tie.direction[:2], tie.direction[:2])
        elif head.role == "pile":
            held += np.eye(2)
    stiffness, axes = np.linalg.eigh(held)
    return np.asarray(axes.T[stiffness < _HELD])


def _moved(
    one: SectionForces, offset: float, directions: Floats, pile: Pile, is_given: bool
) -> Iterator[SectionForces]:
    moments = np.abs([one.My, one.Mz])
    if len(directions) == 2:
        turns = np.arctan2(moments[1:], moments[:1]) if pile.shaft.is_round else _TURNS
        directions = np.column_stack([np.cos(turns), np.sin(turns)])
    for added in abs(one.N) * offset * directions if len(directions) else [np.zeros(2)]:
        My, Mz = (np.maximum(moments, added) if is_given else moments + added).round(-3).tolist()
        yield one.model_copy(update={"My": My, "Mz": Mz})
