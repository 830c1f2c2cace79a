"""How the rows of a forces file rank against the forces that were derived."""

from collections.abc import Callable, Iterable, Sequence

from loadpath.model.base import Floats
from loadpath.model.forces import GivenForces, SectionForces, Situation
from loadpath.model.loads import Takedown

SAME = 0.02  # a given force within this share of the derived one says the same
_SLIGHT_MOMENT = 1e5  # Nmm: what rounding a row leaves of a moment
_BY_SEVERITY: tuple[Situation, ...] = ("quasi-permanent", "frequent", "characteristic")


def replaces(rows: Iterable[GivenForces]) -> bool:
    """Whether these rows take the place of an element's derived forces: an ultimate row gives N."""
    return any(row.situation == "uls" and row.N is not None for row in rows)


def agrees(given: float, derived: float) -> bool:
    """Whether a given force only repeats the derived one."""
    return abs(given - derived) <= SAME * abs(derived)


def with_extreme_N(forces: SectionForces, axial: Sequence[float]) -> list[SectionForces]:
    """A row without N, as it acts with the least and with the greatest of these axial forces."""
    return [forces.model_copy(update={"N": N}) for N in sorted({min(axial), max(axial)})]


def punching_rows(rows: Iterable[tuple[GivenForces, float]]) -> list[tuple[GivenForces, float]]:
    """Of rows with their punching force, those that replace the derived sets of a slab's connection."""
    return [(row, V) for row, V in rows if row.situation == "uls"]


def with_rows(rows: Sequence[GivenForces], derived: Sequence[SectionForces], factor: float) -> list[SectionForces]:
    """The sets that an element is checked for. `factor` raises a service row to the ultimate limit state.

    A row without N acts with the least and the greatest derived N, and takes nothing away.
    """
    given: list[SectionForces] = []
    for row in rows:
        if one := row.section_forces():
            axial = [other.N for other in derived if other.situation == row.situation] if row.N is None else []
            given += with_extreme_N(one, axial) if axial else [one]
    if not given:
        return list(derived)
    if any(one.situation == "uls" for one in given) and not replaces(rows):
        return [*given, *derived]
    return outrank(given, derived, factor)


def outrank(given: Sequence[SectionForces], derived: Sequence[SectionForces], factor: float) -> list[SectionForces]:
    """Given ultimate sets replace all derived ones. Service sets alone are also raised, beside the derived ones."""
    if any(one.situation == "uls" for one in given):
        return list(given)
    raised = [
        one.times(factor).model_copy(update={"situation": "uls", "label": f"{factor:g} × {one.label}"}) for one in given
    ]
    raised += [one.model_copy(update={"N": 0.0}) for one in raised if one.N > 0 and (one.My or one.Mz)]
    return [*given, *raised, *(one for one in derived if one.situation == "uls")]


def rows_for(
    rows: Sequence[GivenForces], situation: Situation, takedown: Takedown, derived: Callable[[Floats], float]
) -> tuple[list[tuple[GivenForces, float]], bool]:
    """Rows for a situation, each with a factor, and whether derived forces must stay beside them.

    Without service rows, ultimate ones are brought down as the derived load is. Without ultimate rows, service rows go
    up by the greatest load factor.
    """
    ultimate = takedown.situation("uls")
    for each in _BY_SEVERITY[_BY_SEVERITY.index(situation) :] if situation != "uls" else (situation,):
        if found := [(row, 1.0) for row in rows if row.situation == each]:
            return found, False
    if situation == "uls":
        return [(row, takedown.greatest_factor) for row in rows], True
    greatest = max(derived(each.factors) for each in ultimate)
    service = max(derived(each.factors) for each in takedown.situation(situation))
    factor = service / greatest if greatest > 0 else 1 / max(each.gamma_G for each in ultimate)
    lowered = [(row, factor if row.situation == "uls" else 1.0) for row in rows]
    return lowered, all(row.situation != "uls" for row in rows)


def _sizes(rows: Sequence[SectionForces]) -> tuple[float, float, float]:
    """The greatest ultimate N, My and Mz."""
    ultimate = [row for row in rows if row.situation == "uls"]
    return max(row.N for row in ultimate), max(abs(row.My) for row in ultimate), max(abs(row.Mz) for row in ultimate)


def repeats(given: Sequence[SectionForces], derived: Sequence[SectionForces]) -> bool:
    """Whether the rows say what was derived, so that the derived share of lasting load still holds."""
    (N, *moments), (N_derived, *derived_moments) = _sizes(given), _sizes(derived)
    pairs = zip(moments, derived_moments, strict=True)
    return agrees(N, N_derived) and all(
        abs(M - M_derived) <= SAME * M_derived + _SLIGHT_MOMENT for M, M_derived in pairs
    )


def with_lasting_moments(row: GivenForces, forces: SectionForces, rows: Sequence[SectionForces]) -> SectionForces:
    """A blank lasting moment is not zero: as much of the ultimate moment lasts as of the axial force."""
    N, My, Mz = _sizes(rows)
    share = min(max(forces.N / N, 0.0), 1.0) if N > 0 else 1.0
    blanks = {name: share * M for name, M in (("My", My), ("Mz", Mz)) if getattr(row, name) is None}
    return forces.model_copy(update=blanks) if row.situation == "quasi-permanent" else forces
