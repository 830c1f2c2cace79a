"""Changes that mend a failing check of a pile. Each is verified by running the check again."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from string import digits

from loadpath.checks.pile.detailing import PROFILE_COVER, detailing
from loadpath.checks.pile.section import steel_cover
from loadpath.checks.pile.shear import shear
from loadpath.checks.pile.sizing import ALL_CHECKS, Check, cage_text, holds, is_wide_enough, with_cage, with_links
from loadpath.checks.remedies import first_that_holds, grade_remedy, grades_above, least_that_holds
from loadpath.checks.trail import Remedy
from loadpath.model.code import DesignCode
from loadpath.model.forces import SectionForces
from loadpath.model.members.pile import Shaft
from loadpath.model.profiles import Profile, catalogue


@dataclass(frozen=True)
class Mender:
    """New steel or a wider pile must pass every check, so it is sought once for all that fail."""

    given: Shaft
    checked: Shaft  # with the steel that was sized for it
    forces: Sequence[SectionForces]
    code: DesignCode

    def remedies(self, check: Check) -> list[str]:
        if not self.forces:
            return []
        found = [*self._slight(check)] or [*filter(None, [self._other_steel or self._wider])]
        grades = grades_above(self.given.concrete)[:4] if check is not detailing else []
        if grade := first_that_holds(grades, lambda grade: self._holds(self.checked.changed(concrete=grade), check)):
            found.append(grade_remedy(grade))
        return found

    def _holds(self, shaft: Shaft, *checks: Check) -> bool:
        return holds(checks or ALL_CHECKS, shaft, self.forces, self.code)

    def _slight(self, check: Check) -> Iterator[str]:
        shaft = self.given
        if not shaft.has_steel or steel_cover(shaft) <= 0:
            return
        if shaft.profile:
            assured = shaft.changed(profile=shaft.profile.model_copy(update={"strong_axis": True}))
            if assured != shaft and self._holds(assured, check):
                yield Remedy('assure the profile\'s orientation (profile_axis = "strong")', profile_axis="strong")
        elif check in (shear, detailing):
            linked = with_links(shaft, self.forces, self.code)
            if linked.cage and linked.cage.links and self._holds(linked, check):
                yield Remedy(f"use {linked.cage.links.form} {linked.cage.links.text}", links=linked.cage.links.text)

    @cached_property
    def _other_steel(self) -> str | None:
        if self.given.profile:
            return self._other_profile(self.given.profile)
        if not (self.given.cage or self.given.plain):
            return None
        caged = with_cage(self.given.changed(plain=False, notched=0.0), self.forces, self.code)
        if not (caged and caged.cage and caged.cage.links and self._holds(caged)):
            return None
        return Remedy(f"use {cage_text(caged.cage)}", bars=caged.cage.text, links=caged.cage.links.text)

    def _other_profile(self, profile: Profile) -> str | None:
        """The lightest that holds. Within one series, a larger profile is never worse."""
        kept, is_tight = (
            {"f_y": profile.f_y, "strong_axis": profile.strong_axis},
            steel_cover(self.given) < PROFILE_COVER,
        )
        series: dict[str, list[Shaft]] = defaultdict(list)
        for other in sorted(catalogue().values(), key=lambda other: other.area):
            shaft = self.given.changed(profile=other.model_copy(update=kept))
            if (other.area > profile.area or is_tight) and steel_cover(shaft) >= PROFILE_COVER:
                series[other.name.rstrip(digits)].append(shaft)
        holding = (
            shafts[bisect_left(shafts, True, hi=len(shafts) - 1, key=self._holds)].profile
            for shafts in series.values()
            if self._holds(shafts[-1])
        )
        lightest = min(filter(None, holding), key=lambda other: other.area, default=None)
        return Remedy(f"use an {lightest.name}", profile=lightest.text) if lightest else None

    @cached_property
    def _wider(self) -> str | None:
        section = self.given.section
        if section.shape == "polygon":
            return None

        def widened(width: float) -> Shaft:
            wider = section.model_copy(update={"b": width, "h": section.h - section.b + width})
            return self.given.changed(section=wider, cage=None, profile=None, plain=False, notched=0.0)

        width = least_that_holds(
            section.b, 2.5 * section.b, 50, lambda b: is_wide_enough(widened(b), self.forces, self.code)
        )
        caged = with_cage(widened(width), self.forces, self.code) if width else None
        return (
            f"use a pile of {width:.0f} mm and {cage_text(caged.cage)}"
            if caged and caged.cage and self._holds(caged)
            else None
        )
