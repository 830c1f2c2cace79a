"""Marks the findings that the settings accept. A waived member keeps its status."""

from collections import defaultdict
from collections.abc import Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase

from loadpath.model.errors import InputError
from loadpath.model.matching import matching_labels
from loadpath.model.results import CheckResult, MemberResult, Results, Waiver
from loadpath.model.settings.waivers import WaiverRule

_PRINTED = 0.005  # utilisations are shown to two decimals, and users copy what they see
_RULES_OF_LAYOUT = ("punching.detailing", "punching.head_detailing", "pile_wall.geometry")  # need no utilisation


def apply_waivers(results: Results, rules: Sequence[WaiverRule]) -> Results:
    if not rules:
        return results
    labels = _labels(results.members)
    waivers: dict[int, dict[str, Waiver]] = defaultdict(dict)
    warnings = []
    for rule in rules:
        found = [
            (index, check)
            for index in _matching(rule.match, labels, results.members)
            for check in results.members[index].findings()
            if fnmatchcase(check.id, rule.check)
        ]
        if not found:
            warnings.append(f'The waiver of {rule.check} on "{rule.match}" meets no finding, and can be removed.')
        for index, check in found:
            note = _lapse(rule, check)
            if check.id not in waivers[index] or waivers[index][check.id].lapsed:
                waivers[index][check.id] = Waiver(check=check.id, reason=rule.reason, lapsed=bool(note), note=note)
    members = list(results.members)
    for index, own in sorted(waivers.items()):
        member = members[index] = members[index].model_copy(update={"waivers": tuple(own.values())})
        name = member.name or member.id
        warnings += [f"The waiver of {w.check} on {name} has lapsed: {w.note}" for w in member.waivers if w.lapsed]
        for check in member.findings():
            if member.waiver_of(check.id) and len(places := check.failing_places()) > 1:
                warnings.append(
                    f"The waiver of {check.id} on {name} covers {len(places)} failures: {'; '.join(places)}."
                )
    every_warning = tuple(dict.fromkeys((*results.warnings, *warnings)))
    return results.model_copy(update={"members": tuple(members), "warnings": every_warning})


def _lapse(rule: WaiverRule, check: CheckResult) -> str:
    """Why the rule does not cover this finding; empty where it does."""
    accepted = rule.status or ("unchecked" if rule.utilisation is None else "fail")
    if check.status == "unchecked":
        return "" if accepted == "unchecked" else "it accepts a failure, and the check can no longer be made."
    if rule.status == "fail" and rule.utilisation is None and check.id in _RULES_OF_LAYOUT:
        return ""
    if check.utilisation is None:
        return "" if rule.status == "fail" else 'the check fails, and the waiver does not say status = "fail".'
    if rule.utilisation is None or accepted == "unchecked":
        return f"the check fails at {check.utilisation:.2f}, and the waiver accepts no such utilisation."
    if check.utilisation > rule.utilisation + _PRINTED:
        return f"the utilisation is {check.utilisation:.2f}, above the accepted {rule.utilisation:.2f}."
    return ""


def _labels(members: Sequence[MemberResult]) -> dict[str, list[int]]:
    labels = defaultdict(list)
    for index, member in enumerate(members):
        for label in {member.id, member.full_name or member.name.strip(), *member.global_ids} - {""}:
            labels[label].append(index)
    return labels


def _matching(pattern: str, labels: dict[str, list[int]], members: Sequence[MemberResult]) -> list[int]:
    """The places of the members that match. A short name counts only where no other label does."""
    matched = matching_labels(pattern, labels)
    if not matched and (short := set(matching_labels(pattern, {member.name for member in members}))):
        return [index for index, member in enumerate(members) if member.name in short]
    if not matched:
        near = get_close_matches(pattern, sorted(labels), n=1)
        hint = f' Did you mean "{near[0]}"?' if near else ""
        raise InputError(f'[[waiver]] match: "{pattern}" matches no id, name or GlobalId of a checked member.{hint}')
    return sorted({index for label in matched for index in labels[label]})
