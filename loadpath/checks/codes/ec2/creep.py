"""EN 1992-1-1 annex B: the final creep coefficient."""

import math


def phi_0(f_cm: float, h_0: float, RH: float, t_0: float = 28.0) -> float:
    """(B.2) to (B.8c) for class N cement. `h_0` = 2 Ac / u in mm, `RH` in per cent, and `t_0` in days."""
    strength = min(35 / f_cm, 1.0)
    phi_RH = (1 + (1 - RH / 100) / (0.1 * h_0 ** (1 / 3)) * strength**0.7) * strength**0.2
    return phi_RH * 16.8 / math.sqrt(f_cm) / (0.1 + t_0**0.2)
