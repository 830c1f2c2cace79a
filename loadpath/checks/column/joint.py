"""A column's load on its way through a floor of weaker concrete to the column below."""

from loadpath.checks.column.trial import Trial
from loadpath.checks.trail import Trail
from loadpath.model.results import CheckResult

_CONFINED = 1.4  # the floor round a joint makes its concrete this much stronger, even at a corner


def check_joint(trial: Trial) -> list[CheckResult]:
    """Returns nothing where the floor is strong enough to leave the column's own checks in charge."""
    column, floor = trial.column, trial.column.floor_concrete
    if floor is None or _CONFINED * floor.f_ck >= column.concrete.f_ck:
        return []
    trail, A_c, A_s = Trail("column.joint", "EN 1992-1-1 3.1.9"), trial.shape.area - trial.A_s, trial.A_s
    trail.recalls("confined_joint")
    f_cd = trial.f_cd * floor.f_ck / column.concrete.f_ck
    N_Ed = trail.step("NEd_kN", max(case.N for case in trial.cases))
    N_Rd = _CONFINED * f_cd * A_c + A_s * trial.f_yd
    trail.step("NRd_kN", N_Rd, "1.4 * f_cd * A_c + A_s * f_yd", f_cd=f_cd, A_c=A_c, A_s=A_s, f_yd=trial.f_yd)
    if N_Ed <= N_Rd:
        return [trail.result("design" if trial.sized else "pass", "", max(N_Ed, 0.0) / N_Rd)]
    message = (
        f"Its {N_Ed / 1e3:.0f} kN passes through a floor of {floor.name}, which is sure to carry only {N_Rd / 1e3:.0f} "
        "kN. Check the joint's confinement by hand, or give joint_concrete on the column below."
    )
    return [trail.result("unchecked", message).model_copy(update={"cause": "input"})]
