"""Struts, nodes and partially loaded areas: EN 1992-1-1 6.5 and 6.7. Units are N, mm and MPa."""

import math
from typing import Literal, TypeAlias

from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete

Node: TypeAlias = Literal["CCC", "CCT", "CTT"]  # ties anchored in no direction, in one, in more than one

GREATEST_SPREAD = 3.0  # of a loaded area's sides, figure 6.29


def nu_prime(f_ck: float) -> float:
    """(6.57N)."""
    return 1 - f_ck / 250


def sigma_Rd_strut(concrete: Concrete, code: DesignCode) -> float:
    """(6.56): a strut in cracked concrete, 0.6 nu' fcd."""
    return 0.6 * nu_prime(concrete.f_ck) * code.f_cd(concrete)


def sigma_Rd_node(node: Node, concrete: Concrete, code: DesignCode) -> float:
    """(6.60) to (6.62): k nu' fcd."""
    k = code.node_factors[("CCC", "CCT", "CTT").index(node)]
    return k * nu_prime(concrete.f_ck) * code.f_cd(concrete)


def strut_width(bearing: float, u: float, theta: float) -> float:
    """Figure 6.27: a strut at `theta` radians to a tie of depth `u`, where it leaves a bearing."""
    return bearing * math.sin(theta) + u * math.cos(theta)


def T_partial(F: float, a: float, b: float) -> float:
    """(6.58): the transverse tension at one end of a strut that spreads from width `a` to width `b`."""
    return max(0.25 * (b - a) / b * F, 0.0)


def T_full(F: float, a: float, H: float) -> float:
    """(6.59): the same for a strut of length `H` that is free to spread, with h = H / 2."""
    return max(0.25 * (1 - 0.7 * a / (H / 2)) * F, 0.0)


def spread_side(loaded: float, available: float, h: float) -> float:
    """Figure 6.29: a side of Ac1, from that of the loaded area, the room centred on it, and the depth `h`."""
    return max(min(GREATEST_SPREAD * loaded, available, loaded + h), loaded)


def confinement(A_c0: float, A_c1: float) -> float:
    """(6.63): sqrt(Ac1 / Ac0), from 1 to 3."""
    return min(max(math.sqrt(A_c1 / A_c0), 1.0), GREATEST_SPREAD)


def F_Rdu(A_c0: float, A_c1: float, f_cd: float) -> float:
    """(6.63): the resistance of a partially loaded area."""
    return A_c0 * f_cd * confinement(A_c0, A_c1)
