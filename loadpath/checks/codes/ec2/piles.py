"""The rules of EN 1992-1-1 for piles and for plain concrete. N, mm and MPa."""

K_F = 1.1  # 2.4.2.5(2): on gamma_c, for a pile cast without a permanent casing
ALPHA_PLAIN = 0.8  # 12.3.1: on the strengths of plain concrete
GREATEST_CLEAR_SPACING = 200.0  # 9.8.5(3)
C_ROUGH = 0.40  # 6.2.5(2): the cohesion of a rough joint


def d_design(d_nom: float) -> float:
    """2.3.4.2(2): the diameter of a pile cast without a permanent casing."""
    return d_nom - min(max(0.05 * d_nom, 20.0), 50.0)


def A_s_bpmin(A_c: float) -> float:
    """Table 9.6N: the least steel of a bored pile."""
    return max(min(0.005 * A_c, 2500.0), 0.0025 * A_c)


def f_ctd_pl(f_ctk: float, gamma_c: float) -> float:
    """(12.1)."""
    return ALPHA_PLAIN * f_ctk / gamma_c


def V_Rd_plain(A_cc: float, f_ctd_pl: float) -> float:
    """(12.4) with k = 1.5, and without the help of compression."""
    return A_cc * f_ctd_pl / 1.5
