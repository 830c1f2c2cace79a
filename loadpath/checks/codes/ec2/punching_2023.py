"""EN 1992-1-1:2023 8.4: punching. N, mm and MPa. Taken from secondary sources, so it never gives a verdict."""

import math

GAMMA_V = 1.4
LONGEST_SIDE = 3.0  # times d_v: what counts of a straight side


def d_dg(f_ck: float, D_lower: float) -> float:
    """The roughness of the failure zone, mm."""
    return min(16 + D_lower * min(1, (60 / f_ck) ** 2), 40)


def k_pb(b_0: float, b_05: float) -> float:
    """The gain from the shear gradient."""
    return min(max(3.6 * math.sqrt(max(1 - b_0 / b_05, 0)), 1), 2.5)


def tau_Rdc(k_pb: float, rho_l: float, f_ck: float, d_dg: float, d_v: float) -> float:
    """Without shear reinforcement, MPa."""
    return min(0.6 * k_pb * (100 * rho_l * f_ck * d_dg / d_v) ** (1 / 3), 0.5 * math.sqrt(f_ck)) / GAMMA_V


def eta_s(d_v: float, phi_w: float, d_dg: float, eta_c: float, k_pb: float) -> float:
    """The share of its yield force that the shear reinforcement reaches."""
    return min(d_v / (150 * phi_w) + math.sqrt(15 * d_dg / d_v) * (eta_c * k_pb) ** -1.5, 0.8)


def tau_Rdcs(tau_Rdc: float, eta_c: float, eta_s: float, rho_w: float, f_ywd: float) -> float:
    """With shear reinforcement, MPa."""
    return max(eta_c * tau_Rdc + eta_s * rho_w * f_ywd, rho_w * f_ywd)


def eta_sys(b_0: float, d_v: float, *, studs: bool) -> float:
    """tau_Rd,max over tau_Rd,c."""
    return max((0.7 if studs else 0.5) + 0.63 * (b_0 / d_v) ** 0.25, 1.0)
