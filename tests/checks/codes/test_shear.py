import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as structuralcodes

from loadpath.checks.codes.ec2 import circular_shear, shear


@pytest.mark.parametrize(("A_sl", "N"), [(200, 0), (1500, 4e5), (4000, 3e6), (1500, -2e5)])
def test_concrete_agrees_with_structuralcodes(A_sl, N):
    ours = shear.v_Rdc(450, A_sl / (300 * 450), 30, 0.12, shear.sigma_cp(N, 150_000, 20)) * 300 * 450
    assert ours == approx(structuralcodes.VRdc(30, 450, A_sl, 300, N, 150_000, 20))


def test_links_and_struts_agree_with_structuralcodes():
    assert shear.V_Rds(100 / 150, 405, 500 / 1.15, 3**0.5) == approx(structuralcodes.VRds(100, 150, 405, 30, 500))
    assert shear.V_Rdmax(300, 405, 30, 20, 3**0.5) == approx(structuralcodes.VRdmax(300, 405, 30, 30, 0, 150_000, 20))


def test_the_balanced_and_the_flattest_strut_are_fully_used():
    struts = shear.V_Rdmax(300, 405, 30, 20, 1)
    cot_theta = shear.cot_theta_balanced(shear.V_Rds(1.5, 405, 435, 1), struts, 2.5)
    assert shear.V_Rds(1.5, 405, 435, cot_theta) == approx(shear.V_Rdmax(300, 405, 30, 20, cot_theta))
    assert shear.V_Rdmax(300, 405, 30, 20, shear.cot_theta_flattest(0.9 * struts, struts, 2.5)) == approx(0.9 * struts)


def test_a_round_section_matches_the_published_pile():
    found = circular_shear.d_1(210, 135), circular_shear.A_v(210, 135), circular_shear.k_b(135, 149)
    assert found == approx((295.9, 104_334, 0.842), rel=1e-3)


def test_hoops_and_spirals_follow_their_formulas():
    assert circular_shear.V_Rds_hoops(100, 150, 210, 135, 149, 435, 2) == approx(0.9 * 295.9 * 0.842 * 580, rel=1e-3)
    spiral = 0.9 * 104_334 * 50 * 435 * 2 * (1 - 0.225 * 100 / 210) / (210 * 100)
    assert circular_shear.V_Rds_spiral(50, 100, 210, 135, 435, 2) == approx(spiral, rel=1e-3)
    assert circular_shear.V_Rds_spiral(50, 150, 210, 135, 435, 2) == 0
