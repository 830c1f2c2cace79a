"""Says in plain words which inputs of a member differ between two revisions."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from loadpath.model.results import CheckResult, MemberResult, Value
from loadpath.model.units import split_key
from loadpath.reports.surroundings import changed_openings
from loadpath.reports.wording import value_text

_NAMES = {"slab_thickness": "slab"}
_SIZES = ("_mm", "_mm2", "_mm2_m", "bars", "links")
_GIVEN, _DERIVED = 1e-4, 0.005  # relative differences that count as a change


class ChangedInputs(NamedTuple):
    """Phrases such as "slab 280 -> 250 mm"."""

    causes: list[str]  # what somebody changed
    effects: list[str]  # what the analysis made of it


def changed_inputs(old: MemberResult, new: MemberResult) -> ChangedInputs:
    derived = {key for key, given in (old.inputs | new.inputs).items() if given.source == "analysis"}
    before, after = ({key: given.value for key, given in member.inputs.items()} for member in (old, new))
    keys = list(after | before)
    causes = _phrases([key for key in keys if key not in derived], before, after, _GIVEN)
    causes = changed_openings(old, new) + causes
    effects = _phrases([key for key in keys if key in derived], before, after, _DERIVED)
    return ChangedInputs(causes, effects if causes else _behind_the_findings(old, new) + effects)


def input_phrases(old: MemberResult, new: MemberResult, keys: list[str]) -> list[str]:
    """A phrase for each of these inputs that differs."""
    before, after = ({key: given.value for key, given in member.inputs.items()} for member in (old, new))
    return _phrases(keys, before, after, _GIVEN)


def is_altered(old: MemberResult, new: MemberResult) -> bool:
    """Whether somebody changed the member itself: its sizes, grades or bars."""
    given = [key for key, each in new.inputs.items() if each.source in ("model", "settings") and "_kN" not in key]
    has_bars = any("bars" in key for key in given)  # steel that we size follows the load
    bars = has_bars and any(phrase.startswith("As prov") for phrase in _behind_the_findings(old, new))
    return bool(input_phrases(old, new, given) or bars or changed_openings(old, new))


def _behind_the_findings(old: MemberResult, new: MemberResult) -> list[str]:
    """No input lists every bar and opening, but the sizes that a check starts from show such a change."""
    found = {check.id for member in (old, new) for check in member.findings()}
    earlier = {check.id: _sizes(check) for check in old.checks if check.id in found}
    phrases = []
    for check in new.checks:
        if check.id in earlier:
            before, after = earlier[check.id], _sizes(check)
            phrases += _phrases([key for key in after if key in before and key not in new.inputs], before, after, 0.02)
    return list(dict.fromkeys(phrases))


def _sizes(check: CheckResult) -> dict[str, Value]:
    calculated = {step.key for step in check.trail}
    return {key: value for key, value in check.values.items() if key.endswith(_SIZES) and key not in calculated}


def _phrases(keys: list[str], old: Mapping[str, Value], new: Mapping[str, Value], tolerance: float) -> list[str]:
    phrases = []
    for key in keys:
        before, after = old.get(key), new.get(key)
        if _differ(before, after, tolerance):
            symbol, _, unit = split_key(key)
            name, unit = _NAMES.get(symbol, symbol.replace("_", " ")), "" if after is None else unit
            phrases.append(f"{name} {value_text(before)} -> {value_text(after)} {unit}".rstrip())
    return phrases


def _differ(old: Value, new: Value, tolerance: float) -> bool:
    if old != new and isinstance(old, int | float) and isinstance(new, int | float):
        return not math.isclose(old, new, rel_tol=tolerance, abs_tol=1e-6) and value_text(old) != value_text(new)
    return old != new
