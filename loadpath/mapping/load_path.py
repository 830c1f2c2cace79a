"""Gives every finding about the load path a member, and accounts for every part that has none."""

from collections.abc import Sequence

from loadpath.mapping.findings import finding
from loadpath.mapping.identity import identity
from loadpath.model.members.base import Member
from loadpath.model.members.load_path import LoadPathMember
from loadpath.model.results import CheckResult, Skipped
from loadpath.model.structure import Part, Structure

_OWN_KIND = {"column": "column", "wall": "transfer_wall", "cap": "pile_cap", "pile": "pile"}
_NOT_CHECKED = {
    "slab": "a slab: it passes on load, and is checked only where it meets a column",
    "beam": "a beam: it passes on load, and is not checked itself",
    "wall": "a wall that is supported along its length: it passes on load, and is not checked itself",
    "footing": "a footing with no piles under it: it stands on the ground, and is not checked itself",
    "weight": "it counts as weight only",
}


def with_findings(members: Sequence[Member], structure: Structure) -> list[Member]:
    """Adds the findings of each member's first part, and a `load_path` member for a part with a fault and no member."""
    served: set[str] = set()
    found = []
    for member in members:
        part = structure.parts[member.parts[0]]
        findings = structure.findings.get(part.id, ())
        if _OWN_KIND.get(part.role) == member.kind:
            served.add(part.id)
        else:  # a gap bears on a connection too, but a copy is reported once
            findings = tuple(check for check in findings if check.id == "load_path.support")
        findings += _flaws(member, structure)
        update = {"findings": member.findings + findings, "assumptions": member.assumptions + part.assumptions}
        found.append(member.model_copy(update=update))
    for part in structure.parts.values():
        findings = structure.findings.get(part.id, ())
        if part.id not in served:
            findings += _unserved(part, structure)
            if any(check.status in ("fail", "unchecked") for check in findings):
                found.append(LoadPathMember(**identity("load_path", structure, [part]), findings=findings))
    return found + _unread_members(structure)


def skipped_parts(members: Sequence[Member], structure: Structure) -> list[Skipped]:
    """Every element is in a member or here."""
    listed = {global_id for member in members for global_id in member.global_ids}
    listed |= {skipped.global_id for skipped in structure.skipped}
    reasons = {element: _reason(part) for part in structure.parts.values() for element in part.elements}
    return [
        Skipped(global_id=element.global_id, ifc_class=element.ifc_class, name=element.name, reason=reason)
        for element, reason in reasons.items()
        if element.global_id not in listed
    ]


def unused_forces(members: Sequence[Member], structure: Structure) -> list[str]:
    checked = {part for member in members if member.kind != "load_path" for part in member.parts}
    used = {row for part in checked for row in structure.parts[part].given}
    idle = {row: part for part in structure.parts.values() for row in part.given if row not in used}
    return [f'{row.place} is not used: "{part.name}" is not checked ({_reason(part)}).' for row, part in idle.items()]


def _flaws(member: Member, structure: Structure) -> tuple[CheckResult, ...]:
    parts = (structure.parts[part] for part in member.parts)
    flaws = dict.fromkeys(f'"{part.name}" {flaw}' for part in parts for e in part.elements for flaw in e.flaws)
    return (finding("geometry", "unchecked", " ".join(flaws)),) if flaws else ()


def _unserved(part: Part, structure: Structure) -> tuple[CheckResult, ...]:
    """A part that should have a member of its own must not vanish."""
    expected = part.role in ("column", "cap", "pile") or part.id in structure.transfer_walls
    if not (expected and part.is_checked):
        return ()
    message = f"Its shape could not be read as a {part.role}. Check it by hand, or give its kind in the settings."
    return (finding("shape", "unchecked", message),)


def _reason(part: Part) -> str:
    if part.spec.keys.ignore:
        return f"ignored, as the {part.spec.sources['ignore']} ask{'s' * (part.spec.sources['ignore'] == 'model')}"
    if part.family == "unknown" and part.role != "weight":
        return "its material is unknown, and its shape is not that of structural concrete"
    if part.family != "concrete" and part.role != "weight":
        return "not a structural material" if part.family == "other" else part.family
    return _NOT_CHECKED.get(part.role, "not checked")


def _unread_members(structure: Structure) -> list[Member]:
    unread = {e.global_id: e for e in structure.building.unread if not e.ifc_class.startswith("IfcReinforcing")}
    return [
        LoadPathMember(
            id=f"load_path:{element.global_id}:unread",
            name=element.name or element.global_id,
            storey=element.storey,
            global_ids=(element.global_id,),
            findings=(finding("geometry", "unchecked", f"It is left out ({element.reason}). Export it again."),),
        )
        for element in unread.values()
    ]
