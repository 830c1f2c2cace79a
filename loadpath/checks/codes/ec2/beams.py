"""EN 1992-1-1 9.2.1: the tension bars of beams, which 9.3.1.1 also asks of slabs. N, mm and MPa."""


def A_smin(f_ctm: float, f_yk: float, b_t: float, d: float) -> float:
    """(9.1N)."""
    return max(0.26 * f_ctm / f_yk, 0.0013) * b_t * d
