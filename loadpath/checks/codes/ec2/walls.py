"""EN 1992-1-1 6.2.5, 9.6 and 12: walls, and plain concrete. N, mm and MPa; compression is positive.

Forces may be arrays.
"""

import math
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any  # a float, or an array of them

PLAIN = 0.8  # alpha_cc,pl and alpha_ct,pl, 12.3.1(1)
PLAIN_SLENDERNESS = 25.0  # l0 / t, 12.6.5.1(5)
PLAIN_THINNEST = 120.0  # 12.9.1(1)
GREATEST_RATIO = 0.04  # 9.6.2(1)
LINKS_FROM = 0.02  # of upright steel, 9.6.4(1)
HORIZONTAL_SPACING = 400.0  # 9.6.3(2)
SMOOTH_JOINT = (0.2, 0.6)  # c and mu of 6.2.5(2), for a surface that is left as cast


def vertical_spacing(t: float) -> float:
    """9.6.2(3): the greatest."""
    return min(3 * t, 400.0)


def Phi(e_tot: Number, l_0: float, t: float) -> Number:
    """(12.11)."""
    return np.maximum(np.minimum(1.14 * (1 - 2 * e_tot / t) - 0.02 * l_0 / t, 1 - 2 * e_tot / t), 0.0)


def f_cvd(sigma_cp: Number, f_cd_pl: float, f_ctd_pl: float) -> Number:
    """(12.5) to (12.7): the shear strength of plain concrete."""
    sigma_lim = f_cd_pl - 2 * math.sqrt(f_ctd_pl * (f_ctd_pl + f_cd_pl))
    beyond = np.maximum(sigma_cp - sigma_lim, 0.0)
    return np.sqrt(np.maximum(f_ctd_pl**2 + sigma_cp * f_ctd_pl - (beyond / 2) ** 2, 0.0))


def v_Rdi(sigma_n: Number, rho: float, f_yd: float, f_ctd: float, f_cd: float, nu: float) -> Number:
    """(6.25) for a smooth joint with bars square to it. Under tension it has no cohesion."""
    c, mu = SMOOTH_JOINT
    friction = mu * (np.minimum(sigma_n, 0.6 * f_cd) + rho * f_yd)
    return np.clip(c * f_ctd * (sigma_n >= 0) + friction, 0.0, 0.5 * nu * f_cd)
