import pytest
from pytest import approx

from loadpath.checks.codes.ec2 import anchorage
from loadpath.checks.codes.national import load_code
from loadpath.model.grades import parse_concrete

CODE, C30 = load_code("EC2"), parse_concrete("C30/37")


@pytest.mark.parametrize(("phi", "good", "f_bd"), [(20, True, 3.04), (20, False, 2.13), (40, True, 2.80)])
def test_bond_strength(phi, good, f_bd):
    assert anchorage.f_bd(C30, CODE, phi, good_bond=good) == approx(f_bd, abs=0.005)


def test_lengths_by_hand():
    basic = anchorage.l_b_rqd(20, 435, 3.0)
    assert basic == approx(725)
    assert anchorage.l_bd(basic, 20, alpha_2=anchorage.alpha_2(40, 20, bent=False)) == approx(0.85 * 725)
    assert anchorage.l_bd(basic, 20, alpha_2=0.7, alpha_5=0.7) == approx(0.7 * 725)
    assert anchorage.l_bd(basic, 20, alpha_2=0.7, compression=True) == approx(725)
    assert anchorage.l_bd(50, 20) == 200
    assert anchorage.l_0(basic, 20) == approx(1087.5)


def test_mandrel_by_hand():
    assert anchorage.phi_m_concrete(100e3, 50, 20, C30, CODE) == approx(225)
    assert (anchorage.phi_m_bar(16), anchorage.phi_m_bar(20)) == (64, 140)
