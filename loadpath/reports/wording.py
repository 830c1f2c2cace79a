"""The words that every report uses for members, checks and numbers."""

import re
from typing import Protocol

from loadpath.model.members.traits import all_traits, traits_of
from loadpath.model.results import CheckResult, Status, Value
from loadpath.model.units import figure

# Control characters, which XML forbids and terminals obey, and the marks that reverse the direction of text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Named(Protocol):
    """A member's result, or a change to it."""

    @property
    def id(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def storey(self) -> str: ...


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def kind_name(kind: str) -> str:
    return traits_of(kind).noun or kind.replace("_", " ")


def check_name(check_id: str) -> str:
    group, _, name = check_id.rpartition(".")
    if group == "punching" and name.startswith("head_"):
        return f"{check_name(check_id.replace('head_', ''))} within the head"
    for traits in all_traits().values():
        if check_id in traits.check_names:
            return traits.check_names[check_id]
    if repeated := traits_of(group).repeats:
        return check_name(f"{repeated}.{name}")
    return name.replace("_", " ")


def member_name(member: Named) -> str:
    """Such as "Column C1 (01 First floor)". A name that tells the kind stands alone."""
    name, kind = member.name or member.id, kind_name(member.kind)
    told = member.kind == "load_path" or kind.split()[-1] in name.lower()
    lead = traits_of(member.kind).joint or ("" if told and member.name else capital(kind))
    storey = f" ({member.storey})" if member.storey else ""
    return one_line(f"{lead} {name}{storey}".lstrip())


def utilisation_text(utilisation: float | None) -> str:
    """A failure never reads 1.00."""
    if utilisation is None:
        return ""
    return f"{utilisation:.3f}" if 1 < utilisation < 1.005 else f"{utilisation:.2f}"


def telling_utilisation(status: Status | None, utilisation: float | None) -> float | None:
    """None where it would flatter: a member may fail, or be unchecked, on a check that has no utilisation."""
    return None if status in ("fail", "unchecked") and (utilisation or 0) <= 1 else utilisation


def finding_text(check: CheckResult) -> str:
    """Such as "Fails on tie at 1.08 (EN 1992-1-1 6.5.3). The tie is too light: use 4Ø20."."""
    if check.id.startswith("load_path."):
        return one_line(check.message)
    lead = "Fails on" if check.status == "fail" else "Not checked for"
    level = f" at {utilisation_text(check.utilisation)}" if check.status == "fail" and check.utilisation else ""
    clause = f" ({check.clause})" if check.clause else ""
    return one_line(f"{lead} {check_name(check.id)}{level}{clause}. {check.message}")


def value_text(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return figure(value)
    return "none" if value is None else one_line(value)
