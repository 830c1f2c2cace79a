"""Writes out the checks of a bearing's concrete and dowels."""

from loadpath.checks.bearing import formulas, layouts
from loadpath.checks.bearing.joint import Joint
from loadpath.checks.codes.ec2 import anchorage
from loadpath.checks.codes.ec2.column_detailing import GREATEST_LAP_RATIO
from loadpath.checks.codes.vbc import deep_beams, materials
from loadpath.checks.trail import Trail, ratio
from loadpath.model.materials import bar_area
from loadpath.model.members.bearing import DowelSet
from loadpath.model.results import CheckResult

_VBC_BUNDLE = 1.6
_VBC_COMPRESSION = 0.7
_PLACES = {
    "slab": "to hand over their force in the slab",
    "wall": "in the wall",
    "column": "in the column",
    "whole": "in all",
}


def check_concrete(joint: Joint) -> CheckResult:
    trail, bearing, layer = Trail("bearing.concrete", "EN 1992-1-1 6.7"), joint.bearing, joint.areas.governing
    N, A_c0 = bearing.N, joint.areas.loaded.area
    trail.note(combination=bearing.combination, NEd_kN=N, governing=layer.name, Ac0_mm2=A_c0)
    trail.step(
        "Ac1_mm2", layer.spread.area, "Ac0 grown by h / 2 on each side",
        "spreads one way where it is clipped, though 6.7(3) asks for a similar shape",
    )  # fmt: skip
    trail.step(
        "FRdu_kN", layer.F_Rdu, "A_c0 * f_cd * sqrt(A_c1 / A_c0)", "(6.63)",
        A_c0=A_c0, f_cd=joint.code.f_cd(layer.concrete), A_c1=layer.spread.area,
    )  # fmt: skip
    trail.note(**{f"FRdu_{each.name}_kN": each.F_Rdu for each in joint.areas.layers})
    failure = f"The {layer.name} ({layer.concrete.name}) resists {layer.F_Rdu / 1e3:.0f} kN of the {N / 1e3:.0f} kN"
    if not joint.needs_dowels or not joint.dowels or joint.misfit:
        return trail.verdict(N / layer.F_Rdu, failure=f"{failure}, and no dowels that fit carry the rest.")
    n, rho = joint.n(layer.concrete), joint.A_s / A_c0
    N_c = max(formulas.N_c(N, n, rho), N - joint.A_s * joint.f_yd)
    trail.step(
        "Nc_kN", N_c, "max(N / (1 + n * rho), N - A_s * f_yd)", N=N, n=n, rho=rho, A_s=joint.A_s, f_yd=joint.f_yd
    )
    return trail.verdict(
        N_c / layer.F_Rdu,
        failure=f"{failure}, and the dowels carry only {(N - N_c) / 1e3:.0f} kN.",
        success=f"{failure}. Dowels carry the rest.",
        sized=joint.sized,
    )


def check_dowels(joint: Joint) -> CheckResult:
    trail, layer, A_c0 = (
        Trail("bearing.dowels", "EN 1992-1-1 6.1, 8.2, 8.9"),
        joint.areas.governing,
        joint.areas.loaded.area,
    )
    if not joint.needs_dowels:
        trail.note(As_req_mm2=0.0)
        if fault := layouts.oversize_bundle(joint.dowels):
            return trail.result("fail", f"The concrete needs no dowels, but {fault}. Use smaller bundles.")
        return trail.result("pass", "The concrete needs no help from dowels.")
    required, text = joint.A_s_required, layouts.text_of(joint.dowels)
    trail.step(
        "As_req_mm2", required, "(N - F_Rdu) / min(n * F_Rdu / A_c0, f_yd)",
        N=joint.bearing.N, F_Rdu=layer.F_Rdu, n=joint.n(layer.concrete), A_c0=A_c0, f_yd=joint.f_yd,
    )  # fmt: skip
    most = trail.step("As_max_mm2", GREATEST_LAP_RATIO * A_c0, "0.08 * A_c0", "9.5.2(3)", A_c0=A_c0)
    trail.note(dowels=text, As_mm2=joint.A_s)
    if not joint.dowels:
        lack = "no dowels of that area fit within the spacing rules and 8 %" if joint.sized else "has none"
        excess = max(required / most, 1.001) if joint.sized else joint.bearing.N / layer.F_Rdu
        return trail.result("fail", f"It needs {required:.0f} mm² of dowels, and {lack}.", excess)
    trail.step("MEd_kNm", joint.M_Ed, "N * h / 10", N=joint.bearing.N, h=10 * joint.M_Ed / joint.bearing.N)
    trail.note(MRd_kNm=joint.M_Rd)
    utilisation = max(required / joint.A_s, min(ratio(joint.M_Ed, joint.M_Rd), max(2 - joint.M_Rd / joint.M_Ed, 1)))
    if joint.misfit:
        return trail.result("fail", f"{joint.misfit[0].upper()}{joint.misfit[1:]}.", max(utilisation, 1.001))
    if joint.M_Ed <= joint.M_Rd:
        forces = max(joint.forces, key=max)
        trail.note(F_bundle_max_kN=max(forces), F_bundle_min_kN=min(forces), F_dowels_kN=sum(forces))
    opening = f"Even the strongest dowels that fit, {text}," if joint.sized else f"The dowels {text}"
    if required > joint.A_s:
        failure = f"{opening} have {joint.A_s:.0f} mm² of the {required:.0f} mm² needed."
    else:
        failure = f"{opening} cannot carry the load a tenth of a side off centre."
    success = f"Provide dowels {text} ({joint.A_s:.0f} mm²)." if joint.sized else ""
    return trail.verdict(utilisation, failure=failure, success=success, sized=joint.sized)


def check_anchorage(joint: Joint) -> CheckResult:
    trail, bearing = Trail("bearing.anchorage", "EN 1992-1-1 8.4, 8.7, 8.9"), joint.bearing
    if not joint.needs_dowels:
        return trail.result("pass", "No force passes through dowels.")
    if not joint.dowels or joint.A_s < joint.A_s_required or joint.M_Ed > joint.M_Rd:
        return trail.result("info", "The lengths follow once there are dowels that carry the load.")
    places = [
        (ratio(*pair), place, pair, each) for each in joint.lengths for place, pair in joint.shortfalls(each).items()
    ]
    utilisation, place, (needed, available), _ = max(places, key=lambda entry: round(entry[0], 6))
    _hand_over(trail, joint)
    trail.note(l_total_mm=joint.total_length, mass_kg=formulas.mass(joint.A_s, joint.total_length))
    given = bearing.dowels
    known = (
        given.length is not None
        if isinstance(given, DowelSet)
        else all(each.in_wall is not None for each in joint.dowels)
    )
    known &= not joint.sized
    top = max(each.in_wall for each in joint.lengths)
    return trail.verdict(
        utilisation,
        failure=f"The dowels need {needed:.0f} mm {_PLACES[place]} and have {available:.0f} mm.",
        success="" if known else f"Make the dowels {joint.total_length:.0f} mm long, {top:.0f} mm of it in the wall.",
        sized=not known,
    )


def vbc_anchorage(joint: Joint) -> CheckResult:
    """A second opinion for existing buildings: the hand-over length by VBC 1995."""
    trail, bearing = Trail("bearing.anchorage_vbc", "NEN 6720 9.6"), joint.bearing
    worst = max(joint.lengths, key=lambda each: each.hand_over)
    dowel, f_s = worst.dowel, materials.f_s(bearing.steel.f_yk)
    f_b = materials.f_b_compression((bearing.slab.concrete if bearing.slab else bearing.column_concrete).f_ck_cube)
    l_v = deep_beams.l_v(dowel.diameter, bearing.cover, f_s, f_b, ribbed=bearing.steel.ribbed)
    sigma = worst.handed_over / (dowel.count * bar_area(dowel.diameter))
    length = trail.step(
        "l_v_mm", l_v_compression(l_v, dowel.count, sigma, f_s), "l_v * bundle * sigma_s / f_s * 0.7",
        l_v=l_v, bundle=_VBC_BUNDLE if dowel.count > 1 else 1, sigma_s=sigma, f_s=f_s,
    )  # fmt: skip
    return trail.result("info", f"VBC 1995 hands the force over in {length:.0f} mm.")


def l_v_compression(l_v: float, bars: int, sigma_s: float, f_s: float) -> float:
    """VBC 1995, for a bar or bundle in compression. A bundle of two takes the factor of three."""
    return l_v * (_VBC_BUNDLE if bars > 1 else 1.0) * sigma_s / f_s * _VBC_COMPRESSION


def _hand_over(trail: Trail, joint: Joint) -> None:
    bearing = joint.bearing
    trail.step(
        "Nc_column_kN", joint.column_concrete_force, "N / (1 + n * rho)",
        N=bearing.N, n=joint.n(bearing.column_concrete), rho=joint.column_steel / bearing.column.area,
    )  # fmt: skip
    first, second, third = (
        max(joint.lengths, key=lambda each: round(getattr(each, name), 3)) for name in ("hand_over", "in_wall", "lap")
    )
    trail.note(phi_n_mm=first.phi_n, F_hand_over_kN=first.handed_over)
    trail.step(
        "l_hand_over_mm", first.hand_over, "phi_n / 4 * sigma_sd / f_bd", "(8.3), (8.14)", phi_n=first.phi_n,
        sigma_sd=first.handed_over / layouts.area_of([first.dowel]), f_bd=first.f_bd_hand_over,
    )  # fmt: skip
    trail.step(
        "l_wall_mm", second.in_wall, "max(phi_n / 4 * sigma_sd / f_bd, 10 * phi_n, 100)", "(8.4), (8.7)",
        phi_n=second.phi_n, sigma_sd=second.force / layouts.area_of([second.dowel]), f_bd=second.f_bd_wall,
    )  # fmt: skip
    trail.step("l_lap_mm", third.lap, "l_0 + a", "(8.10), 8.7.2(3)", l_0=third.lap - third.distance, a=third.distance)


def check_uplift(joint: Joint) -> CheckResult:
    """Each dowel counts for the force that its shorter end can anchor."""
    trail, bearing, code = Trail("bearing.uplift", "EN 1992-1-1 6.1, 8.4"), joint.bearing, joint.code
    T = bearing.uplift
    required = trail.step("As_req_mm2", T / joint.f_yd, "T / f_yd", T=T, f_yd=joint.f_yd)
    advice = f"{required:.0f} mm² of dowels, anchored in the wall and lapped with the column's bars"
    if joint.sized or any(dowel.in_wall is None for dowel in joint.dowels):
        most = GREATEST_LAP_RATIO * joint.areas.loaded.area if joint.sized else joint.A_s
        failure = (
            f"{T / 1e3:.0f} kN of uplift needs {advice}, and {most:.0f} mm² {'fit' if joint.sized else 'are given'}."
        )
        return trail.verdict(ratio(required, most), failure=failure, success=f"Provide {advice}.", sized=True)
    T_Rd, weaker = 0.0, min(bearing.wall_concrete, bearing.column_concrete, key=lambda concrete: concrete.f_ck)
    for dowel in joint.dowels:
        phi_n = anchorage.phi_n(dowel.diameter, dowel.count)
        full = anchorage.l_b_rqd(
            phi_n, joint.f_yd, anchorage.f_bd(weaker, code, min(phi_n, 100), ribbed=bearing.steel.ribbed)
        )
        above, below = dowel.in_wall or 0.0, dowel.in_column or 0.0
        if min(above, below) >= anchorage.l_b_min(0.0, phi_n):
            T_Rd += layouts.area_of([dowel]) * joint.f_yd * min(above / full, below / anchorage.l_0(full, phi_n), 1.0)
    trail.note(TEd_kN=T, TRd_kN=T_Rd)
    failure = f"The dowels anchor {T_Rd / 1e3:.0f} kN of {T / 1e3:.0f} kN of uplift. It needs {advice}."
    return trail.verdict(ratio(T, T_Rd), failure=failure)
