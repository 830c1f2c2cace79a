"""Decides whether a run holds, as the exit status reports it."""

from dataclasses import dataclass

from loadpath.model.errors import InputError
from loadpath.model.results import MemberResult, Results
from loadpath.reports.diff import Diff, compare
from loadpath.reports.wording import plural

FAIL_ON = ("fail", "unchecked", "new", "never")


@dataclass(frozen=True)
class Gate:
    holds: bool
    reason: str


def gate(results: Results, fail_on: str = "fail", baseline: Results | Diff | None = None) -> Gate:
    """`baseline` is the earlier revision, or the comparison with it. Without one, every finding is new."""
    if fail_on not in FAIL_ON:
        raise InputError(f'--fail-on: "{fail_on}" is not one of {", ".join(FAIL_ON)}.')
    if not results.members:
        return Gate(False, "There was nothing to check.")
    if fail_on == "never":
        return Gate(True, "Findings do not stop this run.")
    if not any(map(_was_checked, results.members)):
        if fail_on == "fail":
            return Gate(True, "No member could be checked; --fail-on unchecked would stop this run.")
        return Gate(False, "No member could be checked.")
    if fail_on == "new" and baseline is not None:
        return _on_regressions(baseline if isinstance(baseline, Diff) else compare(baseline, results))
    return _on_findings(results, strict=fail_on != "fail")


def _was_checked(member: MemberResult) -> bool:
    calculated = member.kind != "load_path" and any(check.status in ("pass", "design") for check in member.checks)
    return calculated or member.status == "fail"


def _on_regressions(diff: Diff) -> Gate:
    count = len(diff.regressions())
    if count:
        return Gate(False, f"{plural(count, 'member')} regressed since the baseline.")
    return Gate(True, "No member regressed since the baseline.")


def _on_findings(results: Results, strict: bool) -> Gate:
    statuses = [{check.status for check in member.open_findings()} for member in results.members]
    failing = sum("fail" in own for own in statuses)
    unchecked = sum(own == {"unchecked"} for own in statuses)
    waived = sum(any(not waiver.lapsed for waiver in member.waivers) for member in results.members)
    if failing:
        words = [f"{plural(failing, 'member')} {'fails' if failing == 1 else 'fail'}"]
    else:
        words = ["No member fails without a waiver" if waived else "No member fails"]
    if unchecked:
        words.append(f"{plural(unchecked, 'member')} could not be checked")
    if waived:
        words.append(f"{plural(waived, 'member')} {'has' if waived == 1 else 'have'} a waiver")
    return Gate(not failing and not (strict and unchecked), "; ".join(words) + ".")
