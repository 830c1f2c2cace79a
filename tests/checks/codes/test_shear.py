import math

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as structuralcodes

from loadpath.checks.codes.ec2 import circular_shear, shear
from loadpath.model.cage import Links


@pytest.mark.parametrize(("A_sl", "N"), [(200, 0), (1500, 4e5), (4000, 3e6), (1500, -2e5)])
def test_concrete_agrees_with_structuralcodes(A_sl, N):
    ours = shear.v_Rdc(450, A_sl / (300 * 450), 30, 0.12, shear.sigma_cp(N, 150_000, 20)) * 300 * 450
    assert ours == approx(structuralcodes.VRdc(30, 450, A_sl, 300, N, 150_000, 20))


def test_links_and_struts_agree_with_structuralcodes():
    assert shear.V_Rds(100 / 150, 405, 500 / 1.15, 3**0.5) == approx(structuralcodes.VRds(100, 150, 405, 30, 500))
    assert shear.V_Rdmax(300, 405, 30, 20, 3**0.5) == approx(structuralcodes.VRdmax(300, 405, 30, 30, 0, 150_000, 20))


def test_the_balanced_strut_and_its_links_are_fully_used():
    truss = shear.truss(300, 405, 1.5, 435, 30, 20, 2.5)
    assert truss.V_Rds == approx(truss.V_Rdmax)


def test_a_round_section_matches_the_published_pile():
    found = circular_shear.d_1(210, 135), circular_shear.A_v(210, 135), circular_shear.k_b(135, 149)
    assert found == approx((295.9, 104_334, 0.842), rel=1e-3)


def V_Rds(**fields):
    """Of bars with 50 mm2 in the published pile, at cot theta 2."""
    rho_w = circular_shear.rho_w(Links(diameter=(200 / math.pi) ** 0.5, radius=149, **fields), 210, 135)
    return shear.V_Rds(rho_w * circular_shear.b_w(210, 135), 0.9 * circular_shear.d_1(210, 135), 435, 2)


def test_hoops_and_spirals_follow_their_formulas():
    assert V_Rds(spacing=150, form="hoops") == approx(0.9 * 295.9 * 0.842 * 580, rel=1e-3)
    spiral = 0.9 * 104_334 * 50 * 435 * 2 * (1 - 0.225 * 100 / 210) / (210 * 100)
    assert V_Rds(spacing=100, form="spiral") == approx(spiral, rel=1e-3)
    assert V_Rds(spacing=150, form="spiral") == 0


def test_a_round_section_counts_the_direction_with_fewer_legs():
    assert V_Rds(spacing=150, legs_u=4) == V_Rds(spacing=150)
