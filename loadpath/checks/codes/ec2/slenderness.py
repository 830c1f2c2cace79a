"""EN 1992-1-1 5.2 and 5.8: imperfections and second-order effects of an isolated member.

N, mm and MPa; compression is positive. The formulas take numbers or arrays.
"""

import math
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any  # a float, or an array of them

N_BAL = 0.4  # 5.8.8.3(3)
LEAST_FLEXIBILITY = 0.1  # note to 5.8.3.2(3)
GAMMA_CE = 1.2  # 5.8.6(3)


def l_0_braced(l: float, k_1: float, k_2: float) -> float:
    """(5.15)."""
    return 0.5 * l * math.sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))


def l_0_unbraced(l: float, k_1: float, k_2: float) -> float:
    """(5.16)."""
    return l * max(math.sqrt(1 + 10 * k_1 * k_2 / (k_1 + k_2)), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2)))


def alpha_h(l: Number) -> Number:
    """5.2(5)."""
    return np.clip(2 / np.sqrt(l / 1000), 2 / 3, 1.0)


def e_i(theta_0: float, l: Number, l_0: Number) -> Number:
    """(5.1) and (5.2), with alpha_m = 1."""
    return theta_0 * alpha_h(l) * l_0 / 2


def e_0(h: Number) -> Number:
    """The least eccentricity, 6.1(4)."""
    return np.maximum(h / 30, 20.0)


def lambda_lim(phi_ef: Number, omega: Number, r_m: Number, n: Number) -> Number:
    """(5.13N)."""
    return 20 / (1 + 0.2 * phi_ef) * np.sqrt(1 + 2 * omega) * (1.7 - r_m) / np.sqrt(n)


def M_0e(M_01: Number, M_02: Number) -> Number:
    """(5.32). `M_02` is positive and the greater; `M_01` is negative in double curvature."""
    return np.maximum(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02)


def K_r(n: Number, omega: Number) -> Number:
    """(5.36)."""
    return np.clip((1 + omega - n) / (1 + omega - N_BAL), 0.0, 1.0)


def K_phi(f_ck: Number, slenderness: Number, phi_ef: Number) -> Number:
    """(5.37)."""
    return np.maximum(1 + (0.35 + f_ck / 200 - slenderness / 150) * phi_ef, 1.0)


def curvature_0(eps_yd: Number, d: Number) -> Number:
    """1/r0 of 5.8.8.3(1), per mm."""
    return eps_yd / (0.45 * d)


def e_2(curvature: Number, l_0: Number, c: Number) -> Number:
    """5.8.8.2(3). `c` is 10, down to 8 where the first-order moment is constant."""
    return curvature * l_0**2 / c


def axes_are_separate(slenderness: Number, relative_eccentricity: Number) -> Number:
    """(5.38a) and (5.38b): whether a check about each axis alone is enough. The first index is the axis."""
    are_alike = slenderness.max(axis=0) <= 2 * slenderness.min(axis=0)
    return are_alike & (relative_eccentricity.min(axis=0) <= 0.2 * relative_eccentricity.max(axis=0))


def K_c(f_ck: Number, n: Number, slenderness: Number, phi_ef: Number) -> Number:
    """(5.22) to (5.24)."""
    return np.sqrt(f_ck / 20) * np.minimum(n * slenderness / 170, 0.2) / (1 + phi_ef)


def N_B(EI: Number, l_0: Number) -> Number:
    """The buckling load of 5.8.7.3."""
    return np.pi**2 * EI / l_0**2


def magnification(N_Ed: Number, N_B: Number) -> Number:
    """(5.28) less one, with c0 = 8. At the buckling load it is a million, which no section resists."""
    return np.pi**2 / 8 * N_Ed / np.maximum(N_B - N_Ed, 1e-6 * N_B)
