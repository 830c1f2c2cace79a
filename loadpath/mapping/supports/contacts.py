"""A column that only partly covers the column, wall or pile under it passes its whole force through the overlap."""

from loadpath.mapping import tolerances as tol
from loadpath.mapping.supports.findings import finding
from loadpath.model.code import DesignCode
from loadpath.model.members.base import Member
from loadpath.model.results import CheckResult
from loadpath.model.structure import Structure


def overloaded_contact(member: Member, structure: Structure, code: DesignCode) -> tuple[CheckResult, ...]:
    """For a member that has its actions. Up to fcd, the overlap needs neither dowels nor spreading."""
    if member.kind != "column" or "NEd_kN" not in member.inputs:
        return ()
    column, supports = structure.parts[member.parts[0]], structure.under(member.parts[0])
    below = [part for support in supports if (part := structure.parts.get(support.lower))]
    if not below or any(p.role not in ("column", "wall", "pile") or p.id in structure.transfer_walls for p in below):
        return ()
    area = sum(support.contact.area for support in supports)
    if area >= tol.NEARLY_WHOLE * min(column.plan.area, sum(part.plan.area for part in below)):
        return ()
    crossed = [column, *below, *(support.through for support in supports if support.through)]
    f_cd = min(code.f_cd(part.spec.concrete) for part in crossed if part.family == "concrete")
    N_kN = member.inputs["NEd_kN"].value
    assert isinstance(N_kN, int | float)
    if (stress := N_kN * 1e3 / area) <= f_cd:
        return ()
    message = (
        f'Only {area / column.plan.area:.0%} of its foot stands on "{below[0].name}". Its {N_kN:.0f} kN give '
        f"{stress:.1f} MPa there, over fcd = {f_cd:.1f} MPa: enlarge the overlap, or check the joint by "
        "EN 1992-1-1 6.7 and design its dowels."
    )
    values = {"contact_mm2": round(area), "stress_MPa": round(stress, 1), "fcd_MPa": round(f_cd, 1)}
    return (finding("contact", "unchecked", message, **values),)
