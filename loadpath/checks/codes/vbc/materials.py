"""VBC 1995 (NEN 6720) 6.1 and 6.2: design strengths in MPa, from the cube strength that names a B grade."""

EPS_BPL = 1.75e-3  # where the bilinear concrete law reaches f'b
EPS_BU = 3.5e-3

_F_S = {220: 190.0, 400: 350.0, 500: 435.0}


def f_b_compression(f_ck_cube: float) -> float:
    """f'b."""
    return 0.6 * f_ck_cube


def f_b_tension(f_ck_cube: float) -> float:
    """fb."""
    return 0.5 * (1.05 + 0.05 * f_ck_cube)


def f_s(f_yk: float) -> float:
    """The tabled value for FeB 220, 400 and 500; otherwise the yield strength over 1.15."""
    return _F_S.get(round(f_yk), f_yk / 1.15)
