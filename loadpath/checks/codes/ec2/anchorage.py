"""Bends, anchorage, laps and bundles: EN 1992-1-1 8.2 to 8.9. Units are N, mm and MPa."""

import math

from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete

GREATEST_BUNDLE = 55.0  # equivalent diameter, (8.14)
MOST_IN_BUNDLE = 4  # 8.9.1(2): of upright bars in compression, and in a lap
_ALPHA_6 = 1.5  # table 8.3
_F_CTK_OF_C60 = 3.05  # stronger concrete is more brittle, and bonds no better: 8.4.2(2)
_F_CK_OF_C55 = 55.0


def clear_spacing_min(phi: float, aggregate: float = 16.0) -> float:
    """8.2(2): the least clear distance between bars."""
    return max(phi, aggregate + 5, 20.0)


def phi_m_bar(phi: float) -> float:
    """Table 8.1N: the least mandrel diameter that leaves the bar undamaged."""
    return (4 if phi <= 16 else 7) * phi


def phi_m_concrete(F_bt: float, a_b: float, phi: float, concrete: Concrete, code: DesignCode) -> float:
    """(8.1): the least mandrel diameter that leaves the concrete inside the bend uncrushed.

    `F_bt` is the bar's force at the start of the bend. `a_b` is half the bars' spacing, or the side cover + phi / 2.
    """
    f_cd = code.f_cd(concrete, bending=False) * min(1.0, _F_CK_OF_C55 / concrete.f_ck)
    return F_bt * (1 / a_b + 1 / (2 * phi)) / f_cd


def f_bd(concrete: Concrete, code: DesignCode, phi: float, *, good_bond: bool = True, ribbed: bool = True) -> float:
    """(8.2): 2.25 eta_1 eta_2 fctd. The standard has no plain bars; they get 1.0 for 2.25."""
    eta_1 = 1.0 if good_bond else 0.7
    eta_2 = min(1.0, (132 - min(phi, 100)) / 100)  # an oversize bundle keeps some bond, and fails on 8.9.1
    return (2.25 if ribbed else 1.0) * eta_1 * eta_2 * min(concrete.f_ctk, _F_CTK_OF_C60) / code.gamma_c


def l_b_rqd(phi: float, sigma_sd: float, f_bd: float) -> float:
    """(8.3): the basic anchorage length."""
    return phi / 4 * sigma_sd / f_bd


def alpha_1(c_d: float, phi: float, *, bent: bool) -> float:
    """Table 8.2: the shape of a bar in tension."""
    return 0.7 if bent and c_d > 3 * phi else 1.0


def alpha_2(c_d: float, phi: float, *, bent: bool) -> float:
    """Table 8.2: the cover of a bar in tension, with `c_d` of figure 8.3."""
    return _within(1 - 0.15 * (c_d - (3 if bent else 1) * phi) / phi, 0.7, 1.0)


def alpha_5(p: float) -> float:
    """Table 8.2: transverse pressure `p` along a bar in tension."""
    return _within(1 - 0.04 * p, 0.7, 1.0)


def l_b_min(l_b_rqd: float, phi: float, *, compression: bool = False) -> float:
    """(8.6) and (8.7)."""
    return max((0.6 if compression else 0.3) * l_b_rqd, 10 * phi, 100.0)


def l_bd(
    l_b_rqd: float,
    phi: float,
    *,
    alpha_1: float = 1.0,
    alpha_2: float = 1.0,
    alpha_5: float = 1.0,
    compression: bool = False,
) -> float:
    """(8.4) and (8.5): the design anchorage length along the bar's axis. No factor helps a bar in compression."""
    factor = 1.0 if compression else alpha_1 * max(alpha_2 * alpha_5, 0.7)
    return max(factor * l_b_rqd, l_b_min(l_b_rqd, phi, compression=compression))


def l_0(l_b_rqd: float, phi: float) -> float:
    """(8.10) and (8.11): the lap length of straight bars all lapped in one section, with no help from cover."""
    return max(_ALPHA_6 * l_b_rqd, 15 * phi, 200.0)


def phi_n(phi: float, n_b: int) -> float:
    """(8.14): the equivalent diameter of a bundle of `n_b` bars."""
    return phi * math.sqrt(n_b)


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
