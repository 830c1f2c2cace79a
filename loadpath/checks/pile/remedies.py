"""Changes that mend a failing check of a pile. Each is verified by running the check again."""

from collections.abc import Iterator, Sequence

from loadpath.checks.pile.detailing import detailing
from loadpath.checks.pile.section import steel_cover
from loadpath.checks.pile.shear import shear
from loadpath.checks.pile.sizing import BAR_CHECKS, Check, cage_text, holds, with_cage, with_links
from loadpath.checks.remedies import first_that_holds, grades_above, least_that_holds
from loadpath.model.code import DesignCode
from loadpath.model.forces import SectionForces
from loadpath.model.members.pile import Shaft
from loadpath.model.profiles import catalogue

ALL_CHECKS = (*BAR_CHECKS, shear)


def remedies(
    check: Check, given: Shaft, checked: Shaft, forces: Sequence[SectionForces], code: DesignCode
) -> list[str]:
    """`checked` is `given` with the steel that was sized for it. Empty where nothing reasonable mends it."""
    found = list(_steel(check, given, forces, code))
    if not found and (wider := _wider(given, forces, code)):
        found.append(wider)
    grades = grades_above(given.concrete)[:4] if check is not detailing else []
    if grade := first_that_holds(grades, lambda grade: holds([check], checked.changed(concrete=grade), forces, code)):
        found.append(f"use {grade.name}")
    return found


def _steel(check: Check, shaft: Shaft, forces: Sequence[SectionForces], code: DesignCode) -> Iterator[str]:
    if profile := shaft.profile:
        assured = shaft.changed(profile=profile.model_copy(update={"strong_axis": True}))
        if not profile.strong_axis and holds([check], assured, forces, code):
            yield 'assure the profile\'s orientation (profile_axis = "strong")'
        kept = {"f_y": profile.f_y, "strong_axis": profile.strong_axis}
        others = (
            shaft.changed(profile=other.model_copy(update=kept))
            for other in sorted(catalogue().values(), key=lambda other: other.area)
        )
        fitting = (other for other in others if steel_cover(other) >= 40)
        if (
            better := first_that_holds(fitting, lambda other: holds(ALL_CHECKS, other, forces, code))
        ) and better.profile:
            yield f"use an {better.profile.name}"
        return
    if shaft.cage and check in (shear, detailing) and steel_cover(shaft) > 0:
        linked = with_links(shaft, forces, code)
        if linked.cage and linked.cage.links and holds([check], linked, forces, code):
            yield f"use {linked.cage.links.form} {linked.cage.links.text}"
            return
    if shaft.cage or shaft.plain:
        caged = with_cage(shaft.changed(plain=False, notched=0.0), forces, code)
        if caged and caged.cage and holds(ALL_CHECKS, caged, forces, code):
            yield f"use {cage_text(caged.cage)}"


def _wider(shaft: Shaft, forces: Sequence[SectionForces], code: DesignCode) -> str | None:
    section = shaft.section
    if section.shape == "polygon":
        return None

    def widened(width: float) -> Shaft | None:
        wider = section.model_copy(update={"b": width, "h": section.h - section.b + width})
        caged = with_cage(shaft.changed(section=wider, profile=None, plain=False, notched=0.0), forces, code)
        return caged if caged and holds(ALL_CHECKS, caged, forces, code) else None

    width = least_that_holds(section.b, 2.5 * section.b, 50, lambda width: widened(width) is not None)
    wider = widened(width) if width else None
    return f"use a pile of {width:.0f} mm and {cage_text(wider.cage)}" if wider and wider.cage else None
