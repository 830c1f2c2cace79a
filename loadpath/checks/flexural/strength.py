"""The least tension steel, shear without links, and verdicts on several rules."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from loadpath.checks.codes.ec2 import beams, shear
from loadpath.checks.codes.ec2.bending import Values
from loadpath.checks.trail import GREATEST_UTILISATION, Trail
from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete
from loadpath.model.members.spanning import Spanning
from loadpath.model.results import CheckResult

THICK = 600.0  # mm of effective depth
_JUST_MET = 1.005  # modelled spacings are rounded
_OVERSTRENGTH = 1.25  # the Dutch annex: so much more than the required steel is always enough


def least_steel(member: Spanning, b_t: float, d: Values, W: Values, A_s_req: Values, code: DesignCode) -> Values:
    """mm2, by 9.2.1.1 or by the cracking moment, as the code says."""
    if code.minimum_tension_steel == "9.2.1.1":
        return beams.A_smin(member.concrete.f_ctm, member.steel.f_yk, b_t, d)
    for_cracking = W * member.concrete.f_ctm / (0.97 * d * code.f_yd(member.steel))
    return np.minimum(for_cracking, _OVERSTRENGTH * A_s_req)


def v_Rdc(trail: Trail, d: float, rho_l: float, concrete: Concrete, code: DesignCode) -> float:
    """(6.2a) and (6.2b), MPa."""
    trail.uses(code, "C_Rdc")
    C, f_ck = code.C_Rdc / code.gamma_c, concrete.f_ck
    formula = "max(C * k * (100 * rho_l * fck)^(1/3), 0.035 * k^1.5 * sqrt(fck))"
    operands = {"C": C, "k": shear.k(d), "rho_l": min(rho_l, 0.02), "fck": f_ck}
    return trail.step("vRdc_MPa", shear.v_Rdc(d, rho_l, f_ck, C), formula, "(6.2)", **operands)


def size_effect(kind: str, d: float) -> list[CheckResult]:
    """The warning for a thick member that has no links; none for a thinner one."""
    if d < THICK:
        return []
    message = (
        f"It is thick (d = {d:.0f} mm) and has no links. Formula (6.2) overrates such members: laboratory beams from "
        "890 mm broke at 86 % of it on average, and four of them below the design resistance. Give it links."
    )
    return [CheckResult(id=f"{kind}.size_effect", clause="EN 1992-1-1 6.2.2", status="info", message=message)]


def with_places(check: CheckResult, used: Mapping[str, float]) -> CheckResult:
    """A failure with the utilisation of each of its places; any other result as it is."""
    places = {name: round(min(each, GREATEST_UTILISATION), 3) for name, each in used.items()}
    return check.model_copy(update={"places": places}) if check.status == "fail" else check


class Rule(NamedTuple):
    name: str
    utilisation: float
    breach: str


def verdict_on_rules(trail: Trail, rules: Sequence[Rule], sized: bool) -> CheckResult:
    """Rules that are met have no utilisation: bars at their greatest spacing leave a member no less in reserve."""
    broken = [rule for rule in rules if rule.utilisation > _JUST_MET]
    if not broken:
        return trail.result("design" if sized else "pass", "")
    worst = max(rule.utilisation for rule in broken)
    check = trail.verdict(worst, failure=" ".join(rule.breach for rule in broken))
    return with_places(check, {rule.name: rule.utilisation for rule in broken})
