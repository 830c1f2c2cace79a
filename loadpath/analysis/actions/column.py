"""The section forces of a column: its rows of the forces file, or else the takedown's."""

import math
import operator
from typing import TypeAlias

import numpy as np

from loadpath.model.base import Floats, Source
from loadpath.model.code import DesignCode
from loadpath.model.forces import SectionForces
from loadpath.model.loads import SELF_WEIGHT, Combination, PartLoads, Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.column import Column
from loadpath.model.results import CheckResult
from loadpath.model.structure import Part, Structure

Moments: TypeAlias = list[list[list[float]]]  # by axis, end and load pattern

_RAKING = 0.01  # sine of the lean from which a column is raking
_SMALL_ECCENTRICITY = 0.05  # of the depth; up to this, less axial force is never worse
_BALANCE = 0.5  # of Ac fcd; above this, neither is it


def load(column: Column, structure: Structure, takedown: Takedown, code: DesignCode) -> Column:
    part = structure.parts[column.parts[0]]
    loads = takedown.loads[part.id]
    given = [(row, forces) for row in part.given if (forces := row.section_forces())]
    complete = [forces for row, forces in given if row.N is not None]
    replaced = any(forces.situation == "uls" for forces in complete)
    rows, span_moment, assumptions, findings = complete, (0.0, 0.0), [], []
    punched: list[SectionForces] = []
    handed = [(row, forces) for row in loads.handed if row.situation == "uls" and (forces := row.section_forces())]
    if not replaced:
        derived = _Derived(column, part, structure, takedown, code)
        rows, span_moment = [*derived.rows(), *complete], derived.span_moment()
        assumptions += derived.assumptions()
        if complete:
            message = f"{complete[0].label} gives a service force, but no uls row gives N_kN. Add one."
            findings.append(CheckResult(id="column.forces", clause="", status="unchecked", message=message))
        if handed:
            rows += [forces for row, forces in handed if row.N is not None]
            assumptions.append("It is also checked for the rows of the column that stands on it.")
        if loads.punching_excess:
            punched = derived.rows_with(loads.punching_excess)
            assumptions.append(
                "V_punch_kN exceeds the slab's derived reaction: it is also checked with the difference."
            )
    ultimate = [row.N for row in rows if row.situation == "uls"]
    for row, forces in given + handed:
        if row.N is None and row.situation == "uls":
            extremes = sorted({min(ultimate), max(ultimate)})
            rows = [*rows, *(forces.model_copy(update={"N": N, "end": None}) for N in extremes)]
            assumptions.append(f"{row.place} has no N_kN, so it is checked with the least and the greatest.")
        elif row.situation != "uls" and (row.situation != "quasi-permanent" or row.N is None):
            assumptions.append(f"{row.place} is not used: columns take uls rows, and quasi-permanent N_kN for creep.")
    if replaced and any(forces.end for forces in complete):
        assumptions.append("Equal signs in a top row and its bottom row are taken as single curvature.")
    N_Ed = max(ultimate, key=abs)
    source: Source = "forces" if replaced or any(N_Ed == row.N for row, _ in handed) else "analysis"
    excess = sourced("forces", V_punch_excess_kN=loads.punching_excess) if punched else {}
    return column.model_copy(
        update={
            "forces": (*rows, *punched),
            "span_moment": span_moment,
            "inputs": column.inputs | sourced(source, NEd_kN=N_Ed) | excess,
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
        self._is_raking = math.hypot(*self._offset.tolist()) > _RAKING * part.length
        ends = [self._loads.head_moment, self._loads.foot_moment]
        moments = np.zeros((2, 1, 2, len(self._loads.total))) if ends[0] is None else np.array(ends)
        self._moments = (self._axes @ moments).transpose(2, 0, 1, 3)  # (axes, ends, patterns, actions)
        self._unbraced = [axis for axis, braced in enumerate(column.braced_axes) if not braced]
        self._least = self._least_load(structure)

    def rows(self) -> list[SectionForces]:
        rows = []
        for combination in self._takedown.situation("uls"):
            rows += self._ultimate(combination)
        for combination in self._takedown.situation("quasi-permanent"):
            N = self._loads.greatest(combination)
            My, Mz = _greatest(self._end_moments(combination.factors, N))
            rows.append(
                SectionForces(situation="quasi-permanent", label=combination.label, N=N / self._cosine, My=My, Mz=Mz)
            )
        return rows

    def rows_with(self, excess: float) -> list[SectionForces]:
        """The greatest axial forces, with this much more."""
        rows = []
        for combination in self._takedown.situation("uls"):
            if not combination.favourable:
                N, label = self._loads.greatest(combination) + excess, f"{combination.label}, raised to V_punch_kN"
                rows += self._cases(label, N, self._end_moments(combination.factors, N))
        return rows

    def span_moment(self) -> tuple[float, float]:
        """W a / 8, for a raking column of weight W that leans out by a."""
        if not self._is_raking:
            return 0.0, 0.0
        gamma_G = max(combination.factors[0] for combination in self._takedown.situation("uls"))
        My, Mz = (gamma_G * self._part.weight * np.abs(self._offset) / 8).tolist()
        return My, Mz

    def assumptions(self) -> list[str]:
        if not (self._is_raking and any(self._column.braced_axes)):
            return []
        N = max(self._loads.greatest(combination) for combination in self._takedown.situation("uls"))
        thrust = N * math.sqrt(1 - self._cosine**2) / self._cosine
        return [f"It is raking. What meets its ends must resist a horizontal thrust of {thrust / 1e3:.0f} kN."]

    def _least_load(self, structure: Structure) -> Floats:
        """At the head: no imposed load from the storeys above, and its own floor loaded for the greatest moment."""
        least = np.minimum(self._loads.total, 0.0)
        least[0] = self._loads.total[0] - sum(
            load.forces[:, 0].sum() for load in self._loads.applied if load.origin == SELF_WEIGHT
        )
        for support in structure.over(self._part.id):
            reaction = self._takedown.reaction(support)
            totals = [sum(row[1:]) for row in reaction.force.tolist()]
            pattern = totals.index(min(totals))
            if totals[pattern] < 0:
                least[1:] = np.minimum(least[1:], reaction.force[pattern, 1:])
            elif support.upper in structure.floors:
                if reaction.moment is not None:
                    sizes = [round(math.hypot(*each), -3) for each in reaction.moment.sum(axis=2).tolist()]
                    pattern = sizes.index(max(sizes))
                least[1:] += reaction.force[pattern if totals[pattern] < totals[0] else 0, 1:]
        return least

    def _ultimate(self, combination: Combination) -> list[SectionForces]:
        factors, section, rows = combination.factors, self._column.section, []
        levels = [(combination.label, factors)]
        if not combination.favourable:
            greatest = self._loads.greatest(combination)
            rows += self._cases(combination.label, greatest, self._end_moments(factors, greatest))
            if any(each.favourable for each in self._takedown.combinations):
                light = factors.copy()
                light[0] = self._code.gamma_G_favourable
                levels.append((f"{combination.label} with {light[0]:g} G", light))
        for label, level in levels:
            N = float(self._least @ level)
            if _BALANCE * section.area * self._code.f_cd(self._column.concrete) > N:
                moments = self._end_moments(level, N)
                My, Mz = _greatest(moments)
                if My > _SMALL_ECCENTRICITY * N * section.h or Mz > _SMALL_ECCENTRICITY * N * section.b:
                    rows += self._cases(f"{label}, least N", N, moments)
        return rows

    def _end_moments(self, factors: Floats, N: float) -> Moments:
        """A cantilever keeps its moment down to its foot, and if it is raking it has nothing to lean on."""
        moments = self._moments @ factors
        for axis in self._unbraced:
            moments[axis, 1] = moments[axis, 0] + N * self._offset[axis]
        return moments.tolist()

    def _cases(self, label: str, N: float, moments: Moments) -> list[SectionForces]:
        Vz, Vy = (max(map(abs, map(operator.sub, head, foot))) / self._column.length for head, foot in moments)
        senses = [((max(head), max(foot)), (min(head), min(foot))) for head, foot in moments]
        cases = (tuple(high if high[end] + low[end] >= -1 else low for high, low in senses) for end in (0, 1))
        return [
            SectionForces(label=label, end=end, N=N / self._cosine, My=My, Mz=Mz, Vy=Vy, Vz=Vz)
            for strong, weak in dict.fromkeys(cases)
            for end, My, Mz in zip(("top", "bottom"), strong, weak, strict=True)
        ]


def _greatest(moments: Moments) -> list[float]:
    return [max(map(abs, head + foot)) for head, foot in moments]
