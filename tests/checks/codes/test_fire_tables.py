"""Formula (5.7) against table 5.2a and a peer, and the tables' interpolation."""

import math

import pytest

from loadpath.checks.codes.ec2 import fire


@pytest.mark.parametrize(
    ("b", "a", "bars", "minutes"),
    [(200, 32, 4, 29.5), (250, 46, 4, 60.4), (350, 53, 4, 89.8), (450, 51, 8, 119.9), (450, 70, 8, 180.1)],
)
def test_the_formula_gives_the_classes_of_the_table(b, a, bars, minutes):
    assert fire.R_column(fire.R_mu(0.7, 0.0, 1.0), a, 3000, b, bars) == pytest.approx(minutes, abs=0.06)
    R = min(fire.CLASSES, key=lambda each: abs(each - minutes))
    assert min(fire.a_for(b, pairs) for pairs in fire.column_pairs(R, 0.7, bars)) == a


@pytest.mark.parametrize(
    ("b", "h", "a", "bars", "l_0", "minutes"), [(400, 500, 67.5, 4, 2000, 187.4), (400, 400, 57.5, 6, 3000, 150.5)]
)
def test_the_formula_agrees_with_engineering_tools(b, h, a, bars, l_0, minutes):
    R_mu = fire.R_mu(0.7, 0.3, 0.85)
    assert fire.R_column(R_mu, a, l_0, 2 * b * h / (b + h), bars) == pytest.approx(minutes, abs=0.1)


def test_the_tables_interpolate_between_their_entries_and_end_at_the_least_size():
    assert fire.a_for(250, fire.beam_pairs(90, continuous=False)) == 42.5
    assert fire.a_for(140, fire.beam_pairs(90, continuous=False)) == math.inf
    assert fire.wall_needs(120, 0.525, one_side=False) == pytest.approx((190, 30))
    assert fire.slab_needs(fire.fire_class(45), "one way") == (80, 20)
    assert fire.column_pairs(180, 0.7, 4) == [[]]
