"""The section forces of a column: its rows of the forces file, or else those of the analysis."""

from collections.abc import Sequence

from loadpath.analysis.actions.bracing import with_bracing
from loadpath.analysis.actions.column_sets import ColumnSets
from loadpath.analysis.actions.precedence import SAME, agrees, replaces
from loadpath.model.base import Source
from loadpath.model.code import DesignCode
from loadpath.model.forces import GivenForces, SectionForces
from loadpath.model.loads import Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.column import Column
from loadpath.model.results import CheckResult
from loadpath.model.structure import Structure

_SLIGHT = 1e5  # Nmm: what rounding a row leaves of a moment


def load(column: Column, structure: Structure, takedown: Takedown, code: DesignCode) -> Column:
    """The column with its bracing and its forces."""
    part = structure.parts[column.parts[0]]
    loads, replaced = takedown.loads[part.id], replaces(part.given)
    column = with_bracing(column, part, structure, takedown)
    derived = ColumnSets(column, part, structure, takedown, code)
    given = [(row, forces) for row in part.given if (forces := row.section_forces())]
    handed = [(row, forces) for row in loads.handed if row.situation == "uls" and (forces := row.section_forces())]
    complete = [(row, forces) for row, forces in given if row.N is not None]
    rows = [forces for row, forces in complete if row.situation == "uls"]
    span_moment, assumptions, findings, punched = (0.0, 0.0), [], [], []
    if not replaced:
        rows, span_moment = derived.rows(), derived.span_moment()
        assumptions += derived.assumptions()
        if complete:
            message = f"{complete[0][0].place} gives a service force, but no uls row gives N_kN. Add one."
            findings.append(CheckResult(id="column.forces", clause="", status="unchecked", message=message))
        if handed:
            rows += [forces for row, forces in handed if row.N is not None]
            assumptions.append("It is also checked for the rows of the column that stands on it.")
        if loads.punching_excess:
            punched = derived.rows_with(loads.punching_excess)
            assumptions.append(
                "V_punch_kN exceeds the slab's derived reaction: it is also checked with the difference."
            )
    elif _repeats(rows, derived.rows()):
        rows, span_moment = rows + derived.lasting(), derived.span_moment()
    ultimate = [row.N for row in rows if row.situation == "uls"]
    for row, forces in given + handed:
        if row.N is None and row.situation == "uls":
            extremes = sorted({min(ultimate), max(ultimate)})
            rows = [*rows, *(forces.model_copy(update={"N": N, "end": None}) for N in extremes)]
            assumptions.append(f"{row.place} has no N_kN, so it is checked with the least and the greatest.")
        elif row.situation != "uls" and (row.situation != "quasi-permanent" or row.N is None):
            assumptions.append(f"{row.place} is not used: columns take uls rows, and quasi-permanent N_kN for creep.")
    rows += [_service(row, forces, rows) for row, forces in complete if row.situation != "uls"]
    if replaced and any(row.end for row, _ in complete):
        assumptions.append("Equal signs in a top row and its bottom row are taken as single curvature.")
    N_Ed = max(ultimate, key=abs)
    source: Source = "forces" if replaced or any(N_Ed == row.N for row, _ in handed) else "analysis"
    excess = sourced("forces", V_punch_excess_kN=loads.punching_excess) if punched else {}
    return column.model_copy(
        update={
            "forces": (*rows, *punched),
            "case_forces": () if replaced else derived.case_forces(),
            "span_moment": span_moment,
            "inputs": column.inputs | sourced(source, NEd_kN=N_Ed) | excess,
            "assumptions": (*column.assumptions, *assumptions),
            "findings": (*column.findings, *findings),
        }
    )


def _sizes(rows: Sequence[SectionForces]) -> tuple[float, float, float]:
    """The greatest ultimate N, My and Mz."""
    ultimate = [row for row in rows if row.situation == "uls"]
    return max(row.N for row in ultimate), max(abs(row.My) for row in ultimate), max(abs(row.Mz) for row in ultimate)


def _repeats(given: Sequence[SectionForces], derived: Sequence[SectionForces]) -> bool:
    """Whether the rows say what was derived, so that the derived share of lasting load still holds."""
    (N, *moments), (N_derived, *derived_moments) = _sizes(given), _sizes(derived)
    pairs = zip(moments, derived_moments, strict=True)
    return agrees(N, N_derived) and all(abs(M - M_derived) <= SAME * M_derived + _SLIGHT for M, M_derived in pairs)


def _service(row: GivenForces, forces: SectionForces, rows: Sequence[SectionForces]) -> SectionForces:
    """A blank lasting moment is not zero: as much of the ultimate moment lasts as of the axial force."""
    N, My, Mz = _sizes(rows)
    share = min(max(forces.N / N, 0.0), 1.0) if N > 0 else 1.0
    blanks = {name: share * M for name, M in (("My", My), ("Mz", Mz)) if getattr(row, name) is None}
    return forces.model_copy(update=blanks) if row.situation == "quasi-permanent" else forces
