"""Checks a member again in other concrete, to tell whether its status hangs on the assumed grade.

The forces stay as they are. It serves any kind: it replaces the grade wherever the member's record holds it.
"""

from collections.abc import Sequence

from loadpath.checks.remedies import grades_above, least_grade
from loadpath.model.grades import parse_concrete
from loadpath.model.guesses import ASSUMED_GRADE, WEAKEST_USUAL
from loadpath.model.materials import Concrete
from loadpath.model.members.base import Member
from loadpath.model.results import MemberResult
from loadpath.pipeline.recasting import Check, in_concrete, recast

_STRONGEST_USUAL = 50.0  # MPa: nobody leaves a higher grade unsaid


def with_trials(members: Sequence[Member], results: Sequence[MemberResult], check: Check) -> list[MemberResult]:
    """The results, with `hangs_on` naming the grade that mends an overload, or that turns a pass into a failure."""
    decisive: dict[int, Concrete | None] = {}
    weakened: dict[int, Member] = {}
    for place, (member, result) in enumerate(zip(members, results, strict=True)):
        if result.status not in ("pass", "fail") or not (assumed := _assumed(member)):
            continue
        if result.cause() == "strength":
            decisive[place] = _least_that_mends(member, result, assumed, check)
        elif result.status == "pass" and WEAKEST_USUAL.f_ck < (result.utilisation or 0) * assumed.f_ck:
            weakened[place] = _recast(member, assumed, WEAKEST_USUAL)
    for place, result in zip(weakened, check(list(weakened.values())) if weakened else (), strict=True):
        decisive[place] = WEAKEST_USUAL if result.status == "fail" else None
    return [
        result.model_copy(update={"hangs_on": result.hangs_on | {ASSUMED_GRADE: grade.name}})
        if (grade := decisive.get(place))
        else result
        for place, result in enumerate(results)
    ]


def _assumed(member: Member) -> Concrete | None:
    """None also where the same grade is stated for another of its parts: the record cannot tell those apart."""
    grades = [given for key, given in member.inputs.items() if key.endswith("concrete")]
    stated = {given.value for given in grades if given.source != "default"}
    assumed = (given.value for given in grades if given.source == "default" and given.value not in stated)
    return parse_concrete(str(next(assumed, "")))


def _least_that_mends(member: Member, result: MemberResult, assumed: Concrete, check: Check) -> Concrete | None:
    # No utilisation falls faster than the square of the strength, so a gross overload needs no second check.
    needed = assumed.f_ck * (result.utilisation or 1.0) ** 0.5
    grades = [grade for grade in grades_above(assumed) if grade.f_ck <= _STRONGEST_USUAL]
    if not grades or needed > grades[-1].f_ck:
        return None

    def holds(grade: Concrete) -> bool:
        (again,) = check([_recast(member, assumed, grade)])
        doubts = {each.id for each in again.findings()} - {each.id for each in result.findings()}
        return again.cause() != "strength" and not doubts

    return least_grade(grades, holds)


def _recast(member: Member, old: Concrete, new: Concrete) -> Member:
    return recast(member, in_concrete(old, new))
