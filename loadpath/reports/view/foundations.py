"""The loads on the foundations, by load case."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.cases import LoadCase
from loadpath.model.loads import SELF_WEIGHT, Applied, PartLoads, Takedown
from loadpath.model.plans import centre_of
from loadpath.model.scene_analysis import CaseLoad, FoundationLoad
from loadpath.model.structure import FOUNDATIONS, GROUND, Structure


def foundation_loads(structure: Structure, takedown: Takedown, number: Mapping[str, int]) -> tuple[FoundationLoad, ...]:
    """For every pile, cap and footing, and for whatever else of the structure stands straight on the ground."""
    found = []
    for key, loads in takedown.loads.items():
        part = structure.parts.get(key)
        if part and part.role in FOUNDATIONS:
            at = np.append(centre_of(part.plan), part.top)
            acting = [applied for applied in loads.applied if applied.origin != SELF_WEIGHT]
            own_weight = part.weight
        elif (acting := _on_the_ground(loads)) and not (part and part.role == "weight"):
            at = np.mean([applied.points[0] for applied in acting], axis=0)
            own_weight = 0.0
        else:
            continue
        found.append(
            FoundationLoad(
                part=number[key],
                at=at.round().tolist(),
                cases=_by_case(_resultant(acting, at, len(takedown.cases)), takedown.cases),
                own_weight_kN=round(own_weight / 1e3, 1),
                doubt=loads.doubt,
            )
        )
    return tuple(found)


def _on_the_ground(loads: PartLoads) -> list[Applied]:
    return [
        Applied(
            origin=reaction.support.upper,
            points=np.append(centre_of(reaction.support.contact), reaction.support.level)[None],
            forces=reaction.force[:1],
            moment=None if reaction.moment is None else reaction.moment[0],
            shear=None if reaction.shear is None else reaction.shear[0],
        )
        for reaction in loads.reactions
        if reaction.support.lower == GROUND
    ]


def _resultant(acting: Iterable[Applied], at: Floats, cases: int) -> Floats:
    """(5, cases) in kN and kNm about `at`: Fz, Fx, Fy, Mx and My."""
    down, push, overturning = np.zeros(cases), np.zeros((2, cases)), np.zeros((2, cases))
    for applied in acting:
        arms = applied.points - at
        down += applied.forces.sum(axis=0)
        overturning += arms[:, :2].T @ applied.forces
        if applied.moment is not None:
            overturning += applied.moment
        if applied.shear is not None:
            push += applied.shear
            overturning += applied.shear * arms[:, 2].mean()
    along_x, along_y = overturning / 1e6
    return np.vstack([down / 1e3, push / 1e3, -along_y, along_x])


def _by_case(resultant: Floats, cases: Sequence[LoadCase]) -> tuple[CaseLoad, ...]:
    """The imposed loads of all uses add up. A case that does nothing here is left out."""
    sums: dict[str, Floats] = {}
    for case, forces in zip(cases, resultant.T, strict=True):
        if case.state == "rigid":
            sums[case.name] = sums.get(case.name, 0.0) + forces
    rows = {name: (forces.round(1) + 0.0).tolist() for name, forces in sums.items()}
    return tuple(
        CaseLoad(case=name, Fz_kN=Fz, Fx_kN=Fx, Fy_kN=Fy, Mx_kNm=Mx, My_kNm=My)
        for name, (Fz, Fx, Fy, Mx, My) in rows.items()
        if name == "G" or any((Fz, Fx, Fy, Mx, My))
    )
