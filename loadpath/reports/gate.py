"""Decides whether a run holds, as the exit status reports it."""

from dataclasses import dataclass

from loadpath.model.errors import InputError
from loadpath.model.results import Results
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
    if all(member.status == "unchecked" for member in results.members):
        return Gate(False, "No member could be checked.")
    if fail_on == "never":
        return Gate(True, "Findings do not stop this run.")
    if fail_on == "new" and baseline is not None:
        return _on_regressions(baseline if isinstance(baseline, Diff) else compare(baseline, results))
    return _on_findings(results, strict=fail_on != "fail")


def _on_regressions(diff: Diff) -> Gate:
    count = len(diff.regressions())
    if count:
        return Gate(False, f"{plural(count, 'member')} regressed since the baseline.")
    return Gate(True, "No member regressed since the baseline.")


def _on_findings(results: Results, strict: bool) -> Gate:
    statuses = [{check.status for check in member.open_findings()} for member in results.members]
    failures = ([c for c in member.open_findings() if c.status == "fail"] for member in results.members)
    causes = [{check.cause_of_finding() for check in own} for own in failures]
    defective = sum(own == {"model"} for own in causes)
    failing = sum(map(bool, causes)) - defective
    unchecked = sum(own == {"unchecked"} for own in statuses)
    waived = sum(any(not waiver.lapsed for waiver in member.waivers) for member in results.members)
    words = [f"{plural(failing, 'member')} {'fails' if failing == 1 else 'fail'}"] if failing else []
    if defective:
        words.append(f"{plural(defective, 'member')} {'has' if defective == 1 else 'have'} a defect of the model")
    words = words or ["No member fails without a waiver" if waived else "No member fails"]
    if unchecked:
        words.append(f"{plural(unchecked, 'member')} could not be checked")
    if waived:
        words.append(f"{plural(waived, 'member')} {'has' if waived == 1 else 'have'} a waiver")
    return Gate(not (failing or defective) and not (strict and unchecked), "; ".join(words) + ".")
