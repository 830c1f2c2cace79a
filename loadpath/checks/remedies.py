"""Searches for a change that mends a failure. `holds` runs the check again with the change made."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from loadpath.checks.trail import Remedy
from loadpath.model.materials import EUROCODE_GRADES, VBC_GRADES, Concrete

Candidate = TypeVar("Candidate")


def first_that_holds(candidates: Iterable[Candidate], holds: Callable[[Candidate], bool]) -> Candidate | None:
    return next((candidate for candidate in candidates if holds(candidate)), None)


def grades_above(concrete: Concrete) -> list[Concrete]:
    """The stronger grades of the same series, B or C, weakest first."""
    series = VBC_GRADES if concrete.name.upper().startswith("B") else EUROCODE_GRADES
    return [grade for grade in series if grade.f_ck > concrete.f_ck]


def grade_remedy(grade: Concrete, element: int = 0) -> Remedy:
    """Returns the advice to use this grade for the member's element with this number."""
    return Remedy(f"use {grade.name}", element=element, concrete=grade.name)


def least_that_holds(above: float, most: float, step: float, holds: Callable[[float], bool]) -> float | None:
    """The least multiple of `step` that lies above `above`, is at most `most`, and holds. More must never be worse."""
    failing, holding = math.floor(above / step + 1e-9), math.floor(most / step + 1e-9)
    if holding <= failing or not holds(holding * step):
        return None
    while holding - failing > 1:
        middle = (failing + holding) // 2
        if holds(middle * step):
            holding = middle
        else:
            failing = middle
    return holding * step


def least_grade(grades: Sequence[Concrete], holds: Callable[[Concrete], bool]) -> Concrete | None:
    """`grades` run from weak to strong, and a stronger one must never be worse."""
    number = least_that_holds(0, len(grades), 1, lambda number: holds(grades[round(number) - 1]))
    return grades[round(number) - 1] if number else None
