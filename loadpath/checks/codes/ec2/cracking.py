"""Stresses and cracks in service: EN 1992-1-1 7.2 and 7.3. Units are N, mm and MPa; tension is positive here."""

from collections.abc import Sequence

from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete

K_T_LONG, K_T_SHORT = 0.4, 0.6
K_2_BENDING, K_2_TENSION = 0.5, 1.0
K_3, K_4 = 3.4, 0.425
K_CONCRETE, K_STEEL = 0.6, 0.8  # k1 and k3 of 7.2: the shares of fck and fyk allowed in service


def A_s_min(k_c: float, k: float, f_ct_eff: float, A_ct: float, sigma_s: float) -> float:
    """(7.1). `k_c` is 0.4 for pure bending of a rectangle and 1.0 for pure tension."""
    return k_c * k * f_ct_eff * A_ct / sigma_s


def h_c_ef(h: float, d: float, x: float) -> float:
    """7.3.2(3): the depth of the effective tension area. `x` <= 0 means that the whole section is in tension."""
    return min(2.5 * (h - d), h / 2, (h - x) / 3 if x > 0 else h)


def strain_difference(
    sigma_s: float, f_ct_eff: float, rho_p_eff: float, alpha_e: float, E_s: float, k_t: float = K_T_LONG
) -> float:
    """(7.9): eps_sm - eps_cm."""
    return max(sigma_s - k_t * f_ct_eff / rho_p_eff * (1 + alpha_e * rho_p_eff), 0.6 * sigma_s) / E_s


def s_r_max(c: float, phi: float, rho_p_eff: float, k_2: float = K_2_BENDING, *, ribbed: bool = True) -> float:
    """(7.11): the crack spacing at bars no more than `close_spacing` apart. `c` is the cover of those bars."""
    k_1 = 0.8 if ribbed else 1.6
    return K_3 * c + k_1 * k_2 * K_4 * phi / rho_p_eff


def phi_eq(diameters: Sequence[float]) -> float:
    """(7.12): the bar size that stands for mixed ones."""
    return sum(phi**2 for phi in diameters) / sum(diameters)


def close_spacing(c: float, phi: float) -> float:
    """7.3.4(3): the greatest bar spacing for which (7.11) holds."""
    return 5 * (c + phi / 2)


def s_r_max_wide(h: float, x: float) -> float:
    """(7.14): the crack spacing between bars that lie further apart."""
    return 1.3 * (h - x)


def s_r_cap(phi: float, concrete: Concrete, code: DesignCode) -> float:
    """The Dutch annex's upper limit on (7.11); infinite where the code has none."""
    return max(50 - 0.8 * concrete.f_ck, 15) * phi if code.cap_crack_spacing else float("inf")


def w_k(s_r_max: float, strain_difference: float) -> float:
    """(7.8): the crack width."""
    return s_r_max * strain_difference
