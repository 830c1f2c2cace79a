"""How the rows of a forces file rank against the forces that were derived."""

from collections.abc import Iterable, Sequence

from loadpath.model.forces import GivenForces, SectionForces

SAME = 0.02  # a given force within this share of the derived one says the same


def replaces(rows: Iterable[GivenForces]) -> bool:
    """Whether these rows take the place of an element's derived forces: an ultimate row gives N."""
    return any(row.situation == "uls" and row.N is not None for row in rows)


def agrees(given: float, derived: float) -> bool:
    """Whether a given force only repeats the derived one."""
    return abs(given - derived) <= SAME * abs(derived)


def with_rows(rows: Sequence[GivenForces], derived: Sequence[SectionForces], factor: float) -> list[SectionForces]:
    """The sets that an element is checked for. `factor` raises a service row to the ultimate limit state.

    A row without N acts with the least and the greatest derived N, and takes nothing away.
    """
    given: list[SectionForces] = []
    for row in rows:
        if one := row.section_forces():
            axial = [other.N for other in derived if other.situation == row.situation] if row.N is None else []
            given += [one.model_copy(update={"N": N}) for N in sorted({min(axial), max(axial)})] if axial else [one]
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
