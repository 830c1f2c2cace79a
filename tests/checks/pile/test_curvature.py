import numpy as np
import pytest

from loadpath.checks.pile.curvature import MeanConcrete, moment_curvature
from tests.checks.pile.shafts import cage, shaft

TESTED = MeanConcrete(f_cm=22.5, E_cm=27_000, f_ct=2.65, eps_c1=1.84e-3)


def test_the_laboratory_pile():
    curve = moment_curvature(shaft(cage=cage(f_yk=580)), TESTED)
    assert (curve.I_1, curve.I_2, curve.M_r) == pytest.approx((1.64e9, 3.50e8, 20.7e6), rel=0.005)
    assert curve.M_y == pytest.approx(110.7e6, rel=0.01)
    assert 133.5e6 <= curve.M_u <= 137.5e6


def test_tension_stiffening_lies_between_the_uncracked_and_the_cracked_state():
    curve = moment_curvature(shaft(), TESTED)
    whole = curve.M_r >= curve.M
    assert np.array_equal(curve.mean[whole], curve.uncracked[whole])
    assert ((curve.uncracked < curve.mean) & (curve.mean < curve.cracked))[~whole].all()
    # At twice the cracking moment zeta is 3/4.
    mean, first, second = (np.interp(2 * curve.M_r, curve.M, k) for k in (curve.mean, curve.uncracked, curve.cracked))
    assert mean == pytest.approx(first / 4 + 3 * second / 4, rel=0.01)


def test_a_crushed_pile_has_no_curve():
    assert moment_curvature(shaft(), TESTED, N=9e6) is None
