"""How concrete and steel share a bearing's load. N, mm and MPa."""

STEEL_DENSITY = 7.85e-6  # kg/mm3
LEAST_ECCENTRICITY = 0.1  # of the loaded area's side


def N_c(N: float, n: float, rho: float) -> float:
    """The concrete's share by stiffness, from N = Nc (1 + n rho)."""
    return N / (1 + n * rho)


def A_s_concentric(N: float, F_Rdu: float, A_c0: float, n: float, f_yd: float) -> float:
    """The steel that leaves the concrete no more than `F_Rdu`. It takes n times the concrete's stress, up to yield."""
    return max(N - F_Rdu, 0.0) / min(n * F_Rdu / A_c0, f_yd)


def hand_over(F_bundle: float, F_dowels: float, F_column_bars: float) -> float:
    """A bundle's share of what the dowels carry beyond the column's own bars, which bond passes to the concrete."""
    return F_bundle * max(1 - F_column_bars / F_dowels, 0.0) if F_dowels > 0 else 0.0


def mass(A_s: float, length: float) -> float:
    """kg."""
    return STEEL_DENSITY * A_s * length
