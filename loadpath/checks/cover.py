"""Cover for durability. The runner adds this check to every member that has a `known_cover`."""

from loadpath.checks.trail import Trail, ratio, with_remedies
from loadpath.model.code import DesignCode
from loadpath.model.cover import FACTORY_ALLOWANCE, KnownCover, c_min_dur, vbc_cover
from loadpath.model.results import CheckResult

_DRAWING_TOLERANCE = 2.0  # mm: ribs, and the facets of a drawn bar


def check_cover(known: KnownCover, code: DesignCode) -> CheckResult:
    """Returns the verdict, with a utilisation only where it fails: just enough cover does not use up a member."""
    is_vbc = code.family == "VBC"
    trail = Trail(known.check_id, "NEN 6720 9.2" if is_vbc else "EN 1992-1-1 4.4.1")
    trail.note(exposure=known.exposure, cover_mm=known.cover)
    if is_vbc:
        c_nom = trail.step("c_nom_mm", vbc_cover(known.exposure, known.form) - FACTORY_ALLOWANCE * known.precast)
    else:
        trail.uses(code, "cover_allowance")
        c_min = trail.step("c_min_dur_mm", c_min_dur(known.exposure, known.concrete, known.form))
        c_dev = min(code.cover_allowance, FACTORY_ALLOWANCE) if known.precast else code.cover_allowance
        c_nom = trail.step("c_nom_mm", c_min + c_dev, "c_min + c_dev", "(4.1)", c_min=c_min, c_dev=c_dev)
    if known.cover + _DRAWING_TOLERANCE * known.measured >= c_nom:
        return trail.result("pass", "")
    whose = "Its modelled bars have" if known.measured else "It has"
    message = f"{whose} {known.cover:.0f} mm of cover, and {known.exposure} needs {c_nom:g} mm"
    return with_remedies(trail.result("fail", message, ratio(c_nom, known.cover)), [f"give it {c_nom:g} mm"])
