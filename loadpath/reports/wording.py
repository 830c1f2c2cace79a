"""The words that every report uses for members, checks and numbers."""

import re
from typing import Protocol

from loadpath.model.results import CheckResult, Status, Value
from loadpath.model.units import figure

_KINDS = {"slab_column": "slab-column connection", "load_path": "element", "wall_end": "slab-wall connection"}
_JOINTS = {"slab_column": "Slab on", "wall_end": "Slab at the end of", "bearing": "Bearing on"}
_CHECKS = {
    "column.strong_axis": "bending about the strong axis",
    "column.weak_axis": "bending about the weak axis",
    "column.biaxial": "biaxial bending",
    "column.splice": "splice of the main bars",
    "column.plain": "plain concrete",
    "punching.face": "punching at the column face",
    "punching.concrete": "punching at the control perimeter",
    "punching.reinforcement": "punching reinforcement",
    "punching.reversal": "punching under a reversed force",
    "punching.ec2_2023": "punching to EN 1992-1-1:2023",
    "punching.dowel": "punching by the dowel model",
    "bearing.concrete": "bearing pressure",
    "bearing.anchorage_vbc": "anchorage to VBC 1995",
    "wall.opening_ties": "ties at openings",
    "wall.out_of_plane": "bending out of plane",
    "pile.axial": "axial force",
    "pile.splice": "splice of the main bars",
    "pile.rigid_plastic": "bending by the rigid-plastic method",
    "pile.elasto_plastic": "bending by the elasto-plastic method",
    "pile.plain_length": "length without steel",
    "pile.joints": "joints of the primary pile",
    "pile.shear_standard": "shear by the standard method",
    "pile.shear_rectangle": "shear of the inscribed rectangle",
    "pile.geotechnical": "bearing capacity",
    "pile_wall.props": "prop forces",
    "load_path.transfer": "load transfer",
    "load_path.contact": "contact stress at the foot",
    "load_path.joint": "joint through another material",
    "load_path.duplicate": "duplicates",
}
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
    return _KINDS.get(kind, kind.replace("_", " "))


def check_name(check_id: str) -> str:
    group, _, name = check_id.rpartition(".")
    if group == "punching" and name.startswith("head_"):
        return f"{check_name(check_id.replace('head_', ''))} within the head"
    if group == "pile_wall" and check_id not in _CHECKS:  # it repeats the checks of its worst pile
        return check_name(f"pile.{name}")
    return _CHECKS.get(check_id, name.replace("_", " "))


def member_name(member: Named) -> str:
    """Such as "Column C1 (01 First floor)". A name that tells the kind stands alone."""
    name, kind = member.name or member.id, kind_name(member.kind)
    told = member.kind == "load_path" or kind.split()[-1] in name.lower()
    lead = _JOINTS.get(member.kind, "" if told and member.name else capital(kind))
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
