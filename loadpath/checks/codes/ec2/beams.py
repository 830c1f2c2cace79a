"""EN 1992-1-1 5.3.2 and 9.2 to 9.3: spans, flanges and the bars of beams and slabs. N, mm and MPa."""

DEEP_BEAM = 3.0  # a span of fewer depths is that of a deep beam, 5.3.1(3)
FACE_SHARE = 0.65  # 5.3.2.2(3)
GREATEST_RATIO = 0.04  # of tension or of compression steel, 9.2.1.1(3)
END_FIXITY = 0.15  # of the span moment, at a monolithic end that is taken as simple, 9.2.1.2(1)
L_0_OVER_SUPPORT = 0.3  # times the span, between spans of one length, figure 5.2
END_SHARE = 0.25  # of the span's bottom bars, at a simple end support, 9.2.1.4(1)
SECONDARY_SHARE = 0.2  # 9.3.1.1(2)


def A_smin(f_ctm: float, f_yk: float, b_t: float, d: float) -> float:
    """(9.1N)."""
    return max(0.26 * f_ctm / f_yk, 0.0013) * b_t * d


def l_0(span: float, continuous_ends: int) -> float:
    """Figure 5.2: the distance between the points of zero moment in a span."""
    return (1.0, 0.85, 0.7)[continuous_ends] * span


def b_eff_i(b_i: float, l_0: float) -> float:
    """(5.7a) and (5.7b): the flange on one side, where `b_i` of slab belongs to this web."""
    return min(0.2 * b_i + 0.1 * l_0, 0.2 * l_0, b_i)


def z_deep(span: float, h: float, is_cantilever: bool) -> float:
    """The lever arm of a deep span, after the Dutch annex to 6.1."""
    return min(0.4 * span + 0.4 * h, 1.6 * span) if is_cantilever else min(0.2 * span + 0.4 * h, 0.6 * span)


def a_l(z: float, cot_theta: float) -> float:
    """(9.2): the shift of the tension force in a member with upright links."""
    return z * cot_theta / 2


def s_tmax(d: float) -> float:
    """(9.8N): the greatest distance between the legs of links."""
    return min(0.75 * d, 600.0)


def s_max_slab(h: float, *, main: bool = True, at_peak: bool = True) -> float:
    """9.3.1.1(3): the greatest spacing of a slab's bars."""
    if at_peak:
        return min(2 * h, 250.0) if main else min(3 * h, 400.0)
    return min(3 * h, 400.0) if main else min(3.5 * h, 450.0)
