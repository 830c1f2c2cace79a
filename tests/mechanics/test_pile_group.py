import numpy as np
from pytest import approx

from loadpath.mechanics.pile_group import share


def test_the_four_pile_cap_of_tcc82():
    piles = np.array([(-450, -450), (450, -450), (-450, 450), (450, 450)], float)
    forces, left = share(piles, 4706.7, np.array([117.41e3, -30e3]))
    assert forces == approx([1128.1, 1258.6, 1094.8, 1225.2], abs=0.1)
    assert left == approx([0, 0], abs=1e-6)


def test_a_row_leaves_the_moment_about_its_own_line():
    forces, left = share(np.array([(0, 0), (1000, 0)], float), 100.0, np.array([25_000.0, 7_000.0]))
    assert (forces.tolist(), left.tolist()) == (approx([75, 25]), approx([0, 7_000]))


def test_any_group_is_in_equilibrium():
    random = np.random.default_rng(3)
    for count in range(1, 9):
        piles, N, moment = random.uniform(-2e3, 2e3, (count, 2)), random.uniform(1, 9, 3), random.normal(size=(2, 3))
        forces, left = share(piles, N, moment)
        assert forces.sum(axis=0) == approx(N)
        assert piles.T @ forces + left == approx(moment, abs=1e-6)
