"""EN 1992-1-1 7.4: the limit on span over depth, and the shrinkage that a calculated deflection needs."""

import math

import numpy as np

from loadpath.model.members.spanning import System

K: dict[System, float] = {"simple": 1.0, "end span": 1.3, "inner span": 1.5, "flat slab": 1.2, "cantilever": 0.4}
SAG = 250  # 7.4.1(4): the span over the greatest quasi-permanent sag
SAG_AFTER_PARTITIONS = 500  # 7.4.1(5)
BETA_SUSTAINED = 0.5  # (7.19)
# (7.16) has no bound as the steel falls. These two are those of the British annex.
GREATEST_BASIC = 40.0
GREATEST_STEEL_FACTOR = 1.5


def basic_ratio(f_ck: float, rho: float, rho_2: float = 0.0) -> float:
    """(7.16a) and (7.16b) for K = 1, with the required ratios of tension and compression steel."""
    root, rho = math.sqrt(f_ck), max(rho, 1e-6)
    rho_0 = root / 1000
    if rho <= rho_0:
        return 11 + 1.5 * root * rho_0 / rho + 3.2 * root * (rho_0 / rho - 1) ** 1.5
    return 11 + 1.5 * root * rho_0 / max(rho - rho_2, rho_0) + root * math.sqrt(rho_2 / rho_0) / 12


def steel_factor(f_yk: float, A_s_req: float, A_s_prov: float) -> float:
    """(7.17): 310 over the steel's stress in service."""
    return min(500 * A_s_prov / (f_yk * max(A_s_req, 1e-9)), GREATEST_STEEL_FACTOR)


def flange_factor(b_eff: float, b_w: float) -> float:
    """7.4.2(2)."""
    return 0.8 if b_eff > 3 * b_w else 1.0


def long_span_factor(span: float, system: System) -> float:
    """7.4.2(2), for a span in mm that carries brittle partitions."""
    return min((8500 if system == "flat slab" else 7000) / span, 1.0)


def eps_cs(f_ck: float, h_0: float, RH: float) -> float:
    """(3.8) to (3.12) and (B.11): the final shrinkage of concrete with class N cement. `RH` is in per cent."""
    eps_cd_0 = 0.85 * 660 * math.exp(-0.12 * (f_ck + 8) / 10) * 1e-6 * 1.55 * (1 - (RH / 100) ** 3)
    k_h = float(np.interp(h_0, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7)))
    return k_h * eps_cd_0 + 2.5e-6 * max(f_ck - 10, 0)
