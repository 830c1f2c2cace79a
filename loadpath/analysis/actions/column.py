"""The section forces of a column: its rows of the forces file, or else the takedown's."""

import numpy as np

from loadpath.model.base import Floats, Source
from loadpath.model.code import DesignCode
from loadpath.model.forces import SectionForces
from loadpath.model.loads import Combination, PartLoads, Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.column import Column
from loadpath.model.results import CheckResult
from loadpath.model.structure import Part, Structure

_RAKING = 0.01  # sine of the lean from which a column is raking
_SMALL_ECCENTRICITY = 0.05  # of the depth; up to this, less axial force is never worse
_BALANCE = 0.5  # of Ac fcd; above this, neither is it


def load(column: Column, structure: Structure, takedown: Takedown, code: DesignCode) -> Column:
    part = structure.parts[column.parts[0]]
    given = [(row, forces) for row in part.given if (forces := row.section_forces())]
    complete = [forces for row, forces in given if row.N is not None]
    replaced = any(forces.situation == "uls" for forces in complete)
    rows, span_moment, assumptions, findings = complete, (0.0, 0.0), [], []
    if not replaced:
        derived = _Derived(column, part, structure, takedown, code)
        rows, span_moment = [*derived.rows(), *complete], derived.span_moment()
        assumptions += derived.assumptions()
        if complete:
            message = f"{complete[0].label} gives a service force, but no uls row gives N_kN. Add one."
            findings.append(CheckResult(id="column.forces", clause="", status="unchecked", message=message))
    ultimate = [row.N for row in rows if row.situation == "uls"]
    for row, forces in given:
        if row.N is None and row.situation == "uls":
            extremes = sorted({min(ultimate), max(ultimate)})
            rows = [*rows, *(forces.model_copy(update={"N": N, "end": None}) for N in extremes)]
            assumptions.append(f"{row.place} has no N_kN, so it is checked with the least and the greatest.")
        elif row.situation != "uls" and (row.situation != "quasi-permanent" or row.N is None):
            assumptions.append(f"{row.place} is not used: columns take uls rows, and quasi-permanent N_kN for creep.")
    if replaced and any(forces.end for forces in complete):
        assumptions.append("Equal signs in a top row and its bottom row are taken as single curvature.")
    source: Source = "forces" if replaced else "analysis"
    return column.model_copy(
        update={
            "forces": tuple(rows),
            "span_moment": span_moment,
            "inputs": column.inputs | sourced(source, NEd_kN=max(ultimate, key=abs)),
            "assumptions": (*column.assumptions, *assumptions),
            "findings": (*column.findings, *findings),
        }
    )


class _Derived:
    """Each combination with the greatest axial force and, where that could be worse, with the least.

    The load patterns reduce to two cases: the greatest moments at the head, and those at the foot, each with the other
    end's moments as near to single curvature as any pattern brings them.
    """

    def __init__(self, column: Column, part: Part, structure: Structure, takedown: Takedown, code: DesignCode) -> None:
        self._column, self._part, self._takedown, self._code = column, part, takedown, code
        self._loads: PartLoads = takedown.loads[part.id]
        self._axes = column.section.axes()
        self._offset = self._axes @ (part.end - part.start)[:2]
        self._cosine = max(float(part.direction[2]), 0.1)
        self._is_raking = bool(np.hypot(*self._offset) > _RAKING * part.length)
        none = np.zeros((1, 2, len(self._loads.total)))
        ends = (none if end is None else end for end in (self._loads.head_moment, self._loads.foot_moment))
        self._moments = self._axes @ np.array(np.broadcast_arrays(*ends))  # (ends, patterns, axes, actions)
        self._least = self._least_load(structure)

    def rows(self) -> list[SectionForces]:
        rows = []
        for combination in self._takedown.situation("uls"):
            rows += self._ultimate(combination)
        for combination in self._takedown.situation("quasi-permanent"):
            N = self._loads.greatest(combination)
            My, Mz = np.abs(self._end_moments(combination.factors, N)).max(axis=(0, 1)).tolist()
            rows.append(
                SectionForces(situation="quasi-permanent", label=combination.label, N=N / self._cosine, My=My, Mz=Mz)
            )
        return rows

    def span_moment(self) -> tuple[float, float]:
        """W a / 8, for a raking column of weight W that leans out by a."""
        if not self._is_raking:
            return 0.0, 0.0
        gamma_G = max(combination.factors[0] for combination in self._takedown.situation("uls"))
        My, Mz = (gamma_G * self._part.weight * np.abs(self._offset) / 8).tolist()
        return My, Mz

    def assumptions(self) -> list[str]:
        if not (self._is_raking and self._column.braced):
            return []
        N = max(self._loads.greatest(combination) for combination in self._takedown.situation("uls"))
        thrust = N * np.sqrt(1 - self._cosine**2) / self._cosine
        return [f"It is raking. What meets its ends must resist a horizontal thrust of {thrust / 1e3:.0f} kN."]

    def _least_load(self, structure: Structure) -> Floats:
        """At the head: no imposed load from the storeys above, and its own floor loaded for the greatest moment."""
        least = np.minimum(self._loads.total, 0.0)
        weight = sum(load.forces[:, 0].sum() for load in self._loads.applied if load.origin == "self weight")
        least[0] = self._loads.total[0] - weight
        for support in structure.over(self._part.id):
            reaction = self._takedown.reaction(support)
            imposed = reaction.force[:, 1:]
            pattern = int(imposed.sum(axis=1).argmin())
            if imposed[pattern].sum() < 0:
                least[1:] = np.minimum(least[1:], imposed[pattern])
            elif support.upper in structure.floors:
                if reaction.moment is not None:
                    pattern = int(np.round(np.hypot(*reaction.moment.sum(axis=2).T), -3).argmax())
                least[1:] += np.minimum(imposed[pattern], imposed[0])
        return least

    def _ultimate(self, combination: Combination) -> list[SectionForces]:
        factors, section = combination.factors, self._column.section
        greatest = self._loads.greatest(combination)
        moments = self._end_moments(factors, greatest)
        is_favourable = combination.favourable
        rows = [] if is_favourable else self._cases(combination.label, greatest, moments)
        levels = [(combination.label, factors)]
        if not is_favourable and any(each.favourable for each in self._takedown.combinations):
            light = self._code.gamma_G_favourable
            levels.append((f"{combination.label} with {light:g} G", np.concatenate([[light], factors[1:]])))
        for label, level in levels:
            N = float(self._least @ level)
            if _BALANCE * section.area * self._code.f_cd(self._column.concrete) > N:
                moments = self._end_moments(level, N)
                if (np.abs(moments) > _SMALL_ECCENTRICITY * N * np.array([section.h, section.b])).any():
                    rows += self._cases(f"{label}, least N", N, moments)
        return rows

    def _end_moments(self, factors: Floats, N: float) -> Floats:
        """(ends, patterns, axes). A raking cantilever has nothing to lean on."""
        moments = self._moments @ factors
        if not self._column.braced:
            moments[1] = moments[0] + N * self._offset
        return moments

    def _cases(self, label: str, N: float, moments: Floats) -> list[SectionForces]:
        (head_high, foot_high), (head_low, foot_low) = moments.max(axis=1).tolist(), moments.min(axis=1).tolist()
        Vz, Vy = (np.abs(moments[0] - moments[1]).max(axis=0) / self._column.length).tolist()
        cases = []
        for high, low in ((head_high, head_low), (foot_high, foot_low)):
            senses = [
                (head_high, foot_high) if high[axis] + low[axis] >= -1 else (head_low, foot_low) for axis in (0, 1)
            ]
            cases.append(tuple((senses[0][end][0], senses[1][end][1]) for end in (0, 1)))
        return [
            SectionForces(label=label, end=end, N=N / self._cosine, My=My, Mz=Mz, Vy=Vy, Vz=Vz)
            for case in dict.fromkeys(cases)
            for end, (My, Mz) in zip(("top", "bottom"), case, strict=True)
        ]
