"""Writes out the checks of axial force with bending."""

import math
from collections.abc import Mapping

from loadpath.checks.codes.ec2.slenderness import LEAST_FLEXIBILITY
from loadpath.checks.column.strength import Governing
from loadpath.checks.column.trial import Trial
from loadpath.checks.trail import Trail
from loadpath.model.results import CheckResult

AXES = ("strong", "weak")


def check_axis(trial: Trial, axis: int, governing: Governing, steps: Mapping[str, float]) -> CheckResult:
    is_vbc, N = trial.code.family == "VBC", trial.cases[governing.case].N
    method = "6.1" if N <= 0 or not steps["is_slender"] else "5.8.7" if steps.get("by_stiffness") else "5.8.8"
    trail = Trail(f"column.{AXES[axis]}_axis", "NEN 6720 7.3" if is_vbc else f"EN 1992-1-1 {method}")
    M_Ed = governing.M_y + governing.M_z
    _axial_force(trail, trial, governing)
    _effective_length(trail, trial, axis)
    if N <= 0:
        trail.note(MEd_kNm=M_Ed)
    elif is_vbc:
        _ec_method(trail, trial, axis, N, M_Ed, steps)
    else:
        _slenderness(trail, trial, N, steps)
        _design_moment(trail, trial, N, M_Ed, steps)
        if steps["is_slender"] and not trial.column.braced_axes[axis]:
            trail.uses(trial.code, "nominal_stiffness")
    return _verdict(trail, trial, governing, f"about the {AXES[axis]} axis")


def check_biaxial(trial: Trial, governing: Governing) -> CheckResult:
    trail = Trail("column.biaxial", "NEN 6720 7.3" if trial.code.family == "VBC" else "EN 1992-1-1 5.8.9")
    _axial_force(trail, trial, governing)
    M_y, M_z = governing.M_y, governing.M_z
    trail.note(MEdy_kNm=M_y, MEdz_kNm=M_z)
    trail.step("MEd_kNm", math.hypot(M_y, M_z), "sqrt(M_Edy^2 + M_Edz^2)", M_Edy=M_y, M_Edz=M_z)
    return _verdict(trail, trial, governing, "about both axes")


def _axial_force(trail: Trail, trial: Trial, governing: Governing) -> None:
    case = trial.cases[governing.case]
    trail.note(combination=case.label, NEd_kN=case.N, NRd_kN=governing.N_Rd, As_mm2=trial.A_s)


def _verdict(trail: Trail, trial: Trial, governing: Governing, about: str) -> CheckResult:
    N, M_Ed, M_Rd = trial.cases[governing.case].N, math.hypot(governing.M_y, governing.M_z), governing.M_Rd
    trail.note(MRd_kNm=0.0 if math.isnan(M_Rd) else M_Rd)
    if governing.utilisation <= 1:
        success = f"Provide {trial.text} ({trial.A_s:.0f} mm²)." if trial.sized else ""
        return trail.verdict(governing.utilisation, failure="", success=success, sized=trial.sized)
    if N / governing.N_Rd > 1:
        load = "load" if N > 0 else "tension"
        reason = f"{abs(N) / 1e3:.0f} kN of {load} exceeds the section's {abs(governing.N_Rd) / 1e3:.0f} kN"
        if governing.utilisation > 1.005 * N / governing.N_Rd:
            reason += f", and the utilisation adds the {M_Ed / 1e6:.1f} kNm {about}"
    elif math.isnan(M_Rd):
        reason = f"the section is too lopsided to carry {N / 1e3:.0f} kN at its centre"
    elif M_Ed > 100 * abs(N) * trial.column.section.h > 0 and M_Ed > 1000 * M_Rd:
        reason = f"it buckles {about} under {N / 1e3:.0f} kN"
    else:
        reason = f"{M_Ed / 1e6:.1f} kNm {about} exceeds the {M_Rd / 1e6:.1f} kNm that it resists with {N / 1e3:.0f} kN"
    opening = f"Even with the most steel allowed, {trial.text}," if trial.sized else "As reinforced,"
    return trail.verdict(governing.utilisation, failure=f"{opening} {reason}.")


def _effective_length(trail: Trail, trial: Trial, axis: int) -> None:
    column, l_0 = trial.column, trial.l_0[axis]
    buckling = (column.strong, column.weak)[axis]
    if buckling.l0:
        trail.note(l0_mm=l_0)
        return
    if l_0 == buckling.l0_frame:
        trail.step("l0_mm", l_0, "pi * sqrt(EI / N_B) from the buckling of its storey", "(5.17)")
        return
    if column.braced_axes[axis]:
        formula, clause = "0.5 * l * sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))", "(5.15)"
    else:
        formula = "l * max(sqrt(1 + 10 * k_1 * k_2 / (k_1 + k_2)), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2)))"
        clause = "(5.16)"
    k_1, k_2 = max(buckling.k_foot, LEAST_FLEXIBILITY), max(buckling.k_head, LEAST_FLEXIBILITY)
    trail.step("l0_mm", l_0, formula, clause, l=column.free_lengths[axis], k_1=k_1, k_2=k_2)


def _slenderness(trail: Trail, trial: Trial, N: float, s: Mapping[str, float]) -> None:
    trail.uses(trial.code, "theta_0")
    trail.step("lambda", s["slenderness"], "l_0 / i", "(5.14)", l_0=s["l_0"], i=s["i"])
    trail.step(
        "e_i_mm", s["e_i"], "theta_0 * alpha_h * l_0 / 2", "(5.2)",
        theta_0=trial.code.theta_0, alpha_h=2 * s["e_i"] / (trial.code.theta_0 * s["l_0"]), l_0=s["l_0"],
    )  # fmt: skip
    trail.step("M02_kNm", s["M_02"], "M + N * e_i", M=s["M_max"], N=N, e_i=s["e_i"])
    if trial.column.phi_ef is None:
        trail.step("phi_ef", s["phi_ef"], "phi * lasting", "(5.19), annex B", phi=s["phi"], lasting=s["lasting"])
    else:
        trail.note(phi_ef=s["phi_ef"])
    trail.step(
        "lambda_lim", s["limit"], "20 / (1 + 0.2 * phi_ef) * sqrt(1 + 2 * omega) * (1.7 - r_m) / sqrt(n)", "(5.13N)",
        phi_ef=s["phi_ef"], omega=s["omega"], r_m=s["r_m"], n=s["n"],
    )  # fmt: skip


def _design_moment(trail: Trail, trial: Trial, N: float, M_Ed: float, s: Mapping[str, float]) -> None:
    if not s["is_slender"]:
        trail.step("MEd_kNm", M_Ed, "max(M_02, N * e_0)", "6.1(4)", M_02=s["M_02"], N=N, e_0=s["e_0"])
        return
    trail.step(
        "M0e_kNm", s["M_0e"], "max(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02)", "(5.32)", M_02=s["M_02"], M_01=s["M_01"]
    )
    trail.uses(trial.code, "nominal_curvature")
    if s["by_stiffness"]:
        trail.note(K_c=s["K_c"], EI_kNm2=s["EI"])
        trail.step("NB_kN", s["N_B"], "pi^2 * EI / l_0^2", "(5.21)", EI=s["EI"], l_0=s["l_0"])
        trail.step(
            "M2_kNm", s["M_2_own"], "M_02 * pi^2 / 8 / (N_B / N - 1)", "(5.28)", M_02=s["M_02"], N_B=s["N_B"], N=N
        )
    else:
        trail.step("K_r", s["K_r"], "min((1 + omega - n) / (0.6 + omega), 1)", "(5.36)", omega=s["omega"], n=s["n"])
        trail.step(
            "K_phi", s["K_phi"], "max(1 + (0.35 + f_ck / 200 - lambda / 150) * phi_ef, 1)", "(5.37)",
            **{"lambda": s["slenderness"]}, f_ck=trial.column.concrete.f_ck, phi_ef=s["phi_ef"],
        )  # fmt: skip
        trail.step(
            "e_2_mm", s["e_2"], "K_r * K_phi * eps_yd / (0.45 * d) * l_0^2 / c", "(5.34), (5.35)", K_r=s["K_r"],
            K_phi=s["K_phi"], eps_yd=trial.f_yd / trial.column.steel.E_s, d=s["d"], l_0=s["l_0"], c=s["c"],
        )  # fmt: skip
        trail.step("M2_kNm", s["M_2_own"], "N * e_2", "(5.33)", N=N, e_2=s["e_2"])
    if s["M_sway"]:
        trail.step(
            "M2_added_kNm", s["M_2"], "M_2 - M_sway", "M_02 holds M_sway already", M_2=s["M_2_own"], M_sway=s["M_sway"]
        )
    trail.step(
        "MEd_kNm", M_Ed, "max(M_02, M_0e + M_2, N * e_0)", "(5.31), 6.1(4)",
        M_02=s["M_02"], M_0e=s["M_0e"], M_2=s["M_2"], N=N, e_0=s["e_0"],
    )  # fmt: skip


def _ec_method(trail: Trail, trial: Trial, axis: int, N: float, M_Ed: float, s: Mapping[str, float]) -> None:
    column = trial.column
    h = (column.section.h, column.section.b)[axis]
    trail.step(
        "alpha_n", s["alpha_n"], "N / (A_b * f_b + A_s * f_s)",
        N=N, A_b=trial.shape.area, f_b=trial.f_cd, A_s=0 if trial.sized else trial.A_s, f_s=trial.f_yd,
    )  # fmt: skip
    trail.step("lambda_h", s["slenderness"], "l_c / h", l_c=s["l_0"], h=h)
    if s["alpha_n"] > 0.5:
        trail.step("lambda_h_lim", s["limit"], "15 - 10 * alpha_n", alpha_n=s["alpha_n"])
    else:
        trail.step("lambda_h_lim", s["limit"], "max(10, 5 / sqrt(alpha_n))", "unconfirmed", alpha_n=s["alpha_n"])
    trail.step("e_0_mm", s["e_0"], "max(M / N, l / 300, 10)", M=s["M_max"], N=N, l=column.free_lengths[axis])
    if not s["is_slender"]:
        trail.note(e_c_mm=0.0)
    else:
        depth = "3 * (1.5 * h + e_0 * (4 * psi - 3))" if s["e_0"] < 0.5 * h else "6 * h * psi"
        trail.step("e_c_mm", s["e_c"], f"{depth} * (l_c / (100 * h))^2", h=h, e_0=s["e_0"], psi=s["psi"], l_c=s["l_0"])
    trail.step("xi", s["xi"], "max(0.5 * (1 + e_1 / e_0), 0.75)", e_1=s["e_1"], e_0=s["e_0"])
    trail.step("e_t_mm", s["e_t"], "max((e_0 + e_c) * xi, e_0, 0.1 * h)", e_0=s["e_0"], e_c=s["e_c"], xi=s["xi"], h=h)
    trail.step("MEd_kNm", M_Ed, "N * e_t", N=N, e_t=s["e_t"])
