"""Cover for durability. The runner adds this check to every member that has a `known_cover`."""

from loadpath.checks.trail import Remedy, Trail, ratio, with_remedies
from loadpath.model.code import DesignCode
from loadpath.model.cover import FACTORY_ALLOWANCE, KnownCover, c_min_dur
from loadpath.model.results import CheckResult

_DRAWING_TOLERANCE = 2.0  # mm: ribs, and the facets of a drawn bar


def check_cover(known: KnownCover, code: DesignCode) -> CheckResult:
    """Returns the verdict, with a utilisation only where it fails: just enough cover does not use up a member."""
    trail = Trail(known.check_id, "EN 1992-1-1 4.4.1")
    trail.note(exposure=known.exposure, cover_mm=known.cover)
    trail.uses(code, "cover_allowance")
    c_min = trail.step("c_min_dur_mm", c_min_dur(known.exposure, known.concrete, is_slab=known.is_slab))
    c_dev = min(code.cover_allowance, FACTORY_ALLOWANCE) if known.precast else code.cover_allowance
    c_nom = trail.step("c_nom_mm", c_min + c_dev, "c_min + c_dev", "(4.1)", c_min=c_min, c_dev=c_dev)
    if known.cover + _DRAWING_TOLERANCE * known.measured >= c_nom:
        return trail.result("pass", "")
    whose = "Its modelled bars have" if known.measured else "It has"
    message = f"{whose} {known.cover:.0f} mm of cover, and {known.exposure} needs {c_nom:g} mm"
    words, element = f"give it {c_nom:g} mm", known.element
    remedy = words if known.measured else Remedy(words, element=element, cover_mm=c_nom)
    return with_remedies(trail.result("fail", message, ratio(c_nom, known.cover)), [remedy])
