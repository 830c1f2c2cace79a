"""What the primary piles would add to a wall's bending resistance if they shared its compression zone."""

from loadpath import mechanics
from loadpath.checks.pile.resistance import envelope, strengths, ultimate_sections
from loadpath.checks.trail import Trail
from loadpath.model.code import DesignCode
from loadpath.model.members.pile import Shaft
from loadpath.model.results import CheckResult

_MOST = 2.0  # a secondary pile has half a primary one on each side


def primary_help(shaft: Shaft, pile_count: int, secondary_count: int, spacing: float, code: DesignCode) -> CheckResult:
    """Returns a second opinion, with the compressed concrete of a secondary pile times all piles over the secondary."""
    trail = Trail("pile_wall.primary_help", "Persyn 5.3")
    factor = min(pile_count / secondary_count, _MOST)
    trail.step("concrete_factor", factor, "min(n / n_secondary, 2)", n=pile_count, n_secondary=secondary_count)
    diagram = envelope(shaft, code)
    widened = ultimate_sections(shaft, strengths(shaft, code), factor)
    alone = trail.step("MRd_kNm_m", float(diagram.M_Rd(0.0).min()) / spacing)
    helped = float(mechanics.ultimate(widened, 0.0, diagram.placements.angles).M.min()) / spacing
    trail.step("MRd_helped_kNm_m", helped)
    message = f"If the primary piles shared the compression, it would resist {helped / alone - 1:.0%} more bending."
    return trail.result("info", f"{message} Their joints may crack, so no verdict counts on it.")
