"""The rules of EN 1992-1-1 for piles and for plain concrete. N, mm and MPa."""

K_F = 1.1  # 2.4.2.5(2): on gamma_c, for a pile cast without a permanent casing
ALPHA_PLAIN = 0.8  # 12.3.1: on the strengths of plain concrete
GREATEST_CLEAR_SPACING = 200.0  # 9.8.5(3)
GREATEST_RATIO = 0.04  # 9.5.2(3)


def d_design(d_nom: float) -> float:
    """2.3.4.2(2): the diameter of a pile cast without a permanent casing."""
    return d_nom - min(max(0.05 * d_nom, 20.0), 50.0)


def e_0(h: float) -> float:
    """6.1(4): the least eccentricity of a compressive force."""
    return max(h / 30, 20.0)


def A_s_bpmin(A_c: float) -> float:
    """Table 9.6N: the least steel of a bored pile."""
    return max(min(0.005 * A_c, 2500.0), 0.0025 * A_c)
