"""VBC 1995 (NEN 6720) 7.3: the ec method for columns. N, mm and MPa. The formulas take numbers or arrays."""

import numpy as np

from loadpath.checks.codes.ec2.slenderness import Number

PSI_RECTANGLE = 1.0
PSI_CIRCLE = 1.31
LEAST_LINK = 5.0


def alpha_n(N: Number, A_b: Number, f_b: Number, A_s: Number, f_s: Number) -> Number:
    """The relative axial force; `f_b` is the compressive strength f'b."""
    return N / (A_b * f_b + A_s * f_s)


def lambda_h_limit(alpha_n: Number) -> Number:
    """Up to this lc / h, first order is enough. No source confirms the two limits for alpha_n up to 0.5."""
    return np.where(alpha_n > 0.5, 15 - 10 * alpha_n, np.maximum(10.0, 5 / np.sqrt(alpha_n)))


def e_0_min(l: Number) -> Number:
    """The least initial eccentricity."""
    return np.maximum(l / 300, 10.0)


def e_c(e_0: Number, h: Number, l_c: Number, psi: Number) -> Number:
    """The added eccentricity, with rho = 1."""
    return np.where(e_0 < 0.5 * h, 3 * (1.5 * h + e_0 * (4 * psi - 3)), 6 * h * psi) * (l_c / (100 * h)) ** 2


def xi(e_1: Number, e_0: Number) -> Number:
    """`e_1` is the eccentricity at mid-height."""
    return np.maximum(0.5 * (1 + e_1 / e_0), 0.75)


def e_t(e_0: Number, e_c: Number, xi: Number, h: Number) -> Number:
    """The final eccentricity."""
    return np.maximum(np.maximum((e_0 + e_c) * xi, e_0), 0.1 * h)
