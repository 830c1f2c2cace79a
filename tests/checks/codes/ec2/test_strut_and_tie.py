import math

from pytest import approx

from loadpath.checks.codes.ec2 import strut_and_tie as stm
from loadpath.checks.codes.national import load_code
from loadpath.model.grades import parse_concrete


def test_node_limits_of_the_concrete_centre_corbel():
    code, concrete = load_code("EC2", overrides={"alpha_cc": 0.85}), parse_concrete("C40/50")
    assert [stm.sigma_Rd_node(node, concrete, code) for node in ("CCC", "CCT")] == approx([19.1, 16.2], abs=0.07)


def test_the_strut_of_the_published_two_pile_cap():
    side = 600 * math.sqrt(math.pi) / 2
    assert 1971e3 / (stm.strut_width(side, 300, math.radians(49.5)) * side) == approx(6.2, abs=0.05)


def test_transverse_tension():
    assert stm.T_partial(1000, 200, 800) == approx(187.5)
    assert stm.T_full(1000, 200, 2000) == approx(215)
    assert stm.T_full(1000, 900, 1000) == 0


def test_a_loaded_area_gains_no_more_than_three_times():
    assert stm.F_Rdu(100_000, 290_000, 20) == approx(3406e3, rel=1e-3)
    assert stm.F_Rdu(1, 100, 20) == 60
