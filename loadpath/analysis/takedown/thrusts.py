"""The sideways push at the foot of a raking column. The takedown carries only vertical load, so piles are doubted."""

from collections.abc import Callable, Mapping

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.loads import PartLoads
from loadpath.model.rows import are_parallel
from loadpath.model.structure import Part, Structure

_PLUMB = 0.01  # tangent of the lean
_SIGNIFICANT = 0.05  # of the vertical load
_LEAST_THRUST = 10e3  # N


def thrust_doubts(
    structure: Structure, loads: Mapping[str, PartLoads], unheld: Callable[[Part], Floats | None]
) -> dict[str, str]:
    """By cap or pile, the doubt that a raking column casts on it, directly or through a pedestal."""
    thrusts: dict[str, Floats] = {}
    doubts = {}
    for part in (structure.parts[node] for node in structure.order if node not in structure.floors):
        vertical = float(loads[part.id].total.sum())
        arrived = untied(structure, part, thrusts[part.id]) if part.id in thrusts else None
        if part.role in ("cap", "pile") and arrived is not None:
            doubts[part.id] = thrust_doubt(part, arrived, vertical)
        if part.role != "column":
            continue
        own = thrust_of(part, vertical, unheld(part))
        thrust, supports = arrived if own is None else own, structure.under(part.id)
        for lower in (structure.parts.get(support.lower) for support in supports):
            if thrust is not None and lower and (lower.role != "column" or structure.pedestal_of(part)):
                thrusts[lower.id] = thrusts.get(lower.id, 0.0) + thrust / len(supports)
    return doubts


def thrust_of(column: Part, vertical: float, unheld: Floats | None) -> Floats | None:
    """In plan. `unheld` projects on the directions in which it leans on nothing, and bends instead."""
    lean = (column.start - column.end)[:2] / max(column.end[2] - column.start[2], 1.0)
    if lean @ lean < _PLUMB**2:
        return None
    return vertical * (lean if unheld is None else lean - unheld @ lean)


def untied(structure: Structure, part: Part, thrust: Floats) -> Floats:
    """What the beams and suspended slabs on a cap, pile or pedestal leave of a thrust."""
    ties = structure.ties(part)
    if not ties:
        return thrust
    along = ties[0].direction[:2]
    if any(tie.role == "slab" or not are_parallel(tie.direction[:2], along) for tie in ties):
        return np.zeros(2)
    return thrust - along * (along @ thrust)


def thrust_doubt(part: Part, thrust: Floats, vertical: float) -> str:
    """For the piles under a cap, or for a pile that carries the column itself."""
    size = float(np.hypot(*thrust))
    is_given = any(row.situation == "uls" and (row.Vy or row.Vz) for row in part.given)
    if is_given or size < max(_SIGNIFICANT * vertical, _LEAST_THRUST):
        return ""
    return (
        f'A raking column pushes "{part.name}" sideways with {size / 1e3:.0f} kN (G + Q), which no beam or suspended '
        "slab ties back and which is missing here. Model the tie, or give the pile's forces in a forces file."
    )
