"""EN 1992-1-1 9.5: the reinforcement of columns. N, mm and MPa."""

from loadpath.model.code import DesignCode

LEAST_RATIO = 0.002  # 9.5.2(2)
GREATEST_RATIO = 0.04  # 9.5.2(3), outside laps
GREATEST_LAP_RATIO = 0.08
RESTRAINT_REACH = 150.0  # 9.5.3(6)
END_ZONE_FACTOR = 0.6  # 9.5.3(4)


def A_smin(N_Ed: float, f_yd: float, A_c: float) -> float:
    """(9.12N)."""
    return max(0.1 * N_Ed / f_yd, LEAST_RATIO * A_c)


def A_smax(A_c: float) -> float:
    """9.5.2(3)."""
    return GREATEST_RATIO * A_c


def phi_link_min(phi_max: float) -> float:
    """9.5.3(1), from the thickest main bar."""
    return max(6.0, phi_max / 4)


def s_cltmax(phi_min: float, b: float, code: DesignCode) -> float:
    """9.5.3(3), from the thinnest main bar and the lesser side."""
    return min(code.link_spacing_bars * phi_min, b, code.link_spacing_max)
