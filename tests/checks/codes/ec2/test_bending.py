"""EUR 26566, the JRC's worked examples, in C25/30 and B500; and table 7.4N."""

import pytest

from loadpath.checks.codes.ec2 import deflection, shear, torsion
from loadpath.checks.codes.ec2.bending import Flexure, xi_max

F_CD, F_YD = 25 / 1.5, 500 / 1.15


@pytest.mark.parametrize(("M", "b", "published"), [(89.3e6, 2611.2, 556), (132.9e6, 250, 947)])
def test_the_steel_of_the_beam_on_axis_2(M, b, published):
    flexure = Flexure(b, 25, F_CD, F_YD)
    assert flexure.required(M, 372).A_s == pytest.approx(published, rel=0.002)
    assert flexure.M_Rd(published, 372) == pytest.approx(M, rel=0.002)


def test_the_shear_of_the_beam_on_axis_2():
    assert shear.v_Rdc(372, 565 / (250 * 372), 25, 0.12) * 250 * 372 == pytest.approx(47_900, rel=0.001)
    assert shear.V_Rds(0.317, 0.9 * 372, F_YD, 2.5) == pytest.approx(115_520, rel=0.002)
    assert shear.V_Rdmax(250, 0.9 * 372, 25, F_CD, 2.5) == pytest.approx(259_800, rel=0.001)


def test_a_stress_block_that_reaches_into_the_web():
    """By hand: a block of 150 mm gives 16.67 (300 x 150 + 500 x 100) = 1583 kN, and 16.67 (45e3 x 475 + 50e3 x 500)."""
    flexure = Flexure(800, 25, F_CD, F_YD, b_w=300, h_f=100)
    assert flexure.M_Rd(1_583_333 / F_YD, 550) == pytest.approx(772.9e6, rel=1e-3)
    assert flexure.required(772.9e6, 550).A_s * F_YD == pytest.approx(1_583_333, rel=1e-3)


def test_compression_steel_takes_what_lies_beyond_the_limit_on_x():
    """By hand: K = 0.3584 (1 - 0.1792) = 0.2942 gives 367.7 kNm, and 450 mm of lever arm takes the rest."""
    flexure = Flexure(300, 25, F_CD, F_YD)
    required = flexure.required(450e6, 500, 50)
    assert xi_max(25) == pytest.approx(0.448)
    assert required.A_s2 == pytest.approx((450e6 - 367.7e6) / 450 / F_YD, rel=0.002)
    assert flexure.M_Rd(required.A_s, 500) == pytest.approx(367.7e6, rel=0.001)
    assert flexure.M_Rd(required.A_s, 500, required.A_s2, 50) == pytest.approx(450e6)


def test_span_over_depth():
    assert 1.3 * deflection.basic_ratio(25, 0.0044) == pytest.approx(26.4, abs=0.05)
    assert 26.4 * deflection.steel_factor(500, 241, 310) == pytest.approx(33.9, abs=0.1)
    ribbed = 1.3 * deflection.basic_ratio(25, 0.0023) * deflection.flange_factor(1000, 200)
    assert ribbed == pytest.approx(49.6, abs=0.1)
    assert deflection.basic_ratio(30, 0.015) == pytest.approx(14, abs=0.05)
    assert deflection.basic_ratio(30, 0.005) == pytest.approx(20, abs=0.6)


def test_shrinkage_follows_table_3_2():
    """0.46 per mille for C40/50 at 40 % humidity, and (3.12) adds 0.075."""
    assert deflection.eps_cs(40, 100, 40) == pytest.approx(0.535e-3, rel=0.01)


def test_torsion_of_a_rectangle():
    """By hand, 300 x 600: t = 100, Ak = 200 x 500, and nu fcd = 0.54 x 16.67 = 9."""
    wall = torsion.thin_wall(300, 600, 45)
    assert wall == (100, 100_000, 1400)
    assert torsion.T_Rdmax(wall, 25, F_CD, 1.0) == pytest.approx(90e6)
    assert torsion.A_sl(40e6, wall, F_YD, 1.0) == pytest.approx(644)
    assert torsion.A_sw_s(40e6, wall, F_YD, 1.0) == pytest.approx(0.46)
