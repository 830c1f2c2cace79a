from dataclasses import replace

import numpy as np
from pytest import approx

from loadpath import mechanics as m

TEST_PILE = m.CrossSection(
    m.Sargin(22.5, 27_000, 1.84e-3, f_t=2.65),
    radius=210,
    bars=m.bar_ring(6, 135, 314.16, np.pi / 2),
    steel=m.ElasticPlastic(580),
)
BEAM = m.CrossSection(
    m.ParabolaRectangle(20.0),
    m.rectangle(600, 400),
    bars=[(-248, 0, 2712), (254, 0, 452)],
    steel=m.ElasticPlastic(435),
    net=False,
)


def test_cracked_stresses_match_example_7_3_of_the_european_concrete_platform():
    state = m.cracked(BEAM, 0, 300e6)
    assert (state.x, -200_000 * state.steel_strain) == (approx(237.8, rel=2e-3), approx(234, rel=3e-3))


def test_cracked_states_balance_any_forces():
    N, M = np.array([2e6, -5e5, 1e5, 0, 0]), np.array([1e6, 1e7, -2e8, -1e7, 0])
    state = m.cracked(BEAM, N, M)
    assert (approx(N, abs=1), approx(M, abs=100)) == (state.N, state.M)


def test_plain_concrete_cannot_carry_tension_or_a_load_outside_it():
    plain = m.CrossSection(BEAM.concrete, BEAM.outline)
    assert np.isnan(m.cracked(plain, [-1e3, 1e5, 1e5], [0, 4e7, 1e7]).strain).tolist() == [True, True, False]


def test_the_test_pile_has_its_published_stiffnesses():
    uncracked = m.strained(replace(TEST_PILE, concrete=m.Linear(27_000, np.inf)), 0, 1e-7)
    cracked = m.cracked(TEST_PILE, 0, 1e7, modular_ratio=200 / 27)
    assert approx(1.64e9, rel=5e-3) == uncracked.M / 1e-7 / 27_000
    assert cracked.M / cracked.curvature / 27_000 == approx(3.50e8, rel=5e-3)


def test_moment_curvature_of_the_test_pile_cracks_yields_and_fails():
    curve = m.moment_curvature(TEST_PILE, angle=np.pi / 2, points=300)
    assert np.isfinite(curve.M).all()
    assert curve.M[:60].max() / 1e6 == approx(20.7, rel=0.1)
    assert np.interp(580 / 200_000, -curve.steel_strain, curve.M) / 1e6 == approx(110.7, rel=0.02)
    assert 134 <= curve.M.max() / 1e6 <= 137


def test_under_forces_is_the_inverse_of_strained_up_to_the_resistance():
    wanted = m.strained(BEAM, [5e-4, -5e-4, 1e-3], [2e-6, 5e-6, -1e-6])
    found = m.under_forces(BEAM, wanted.N, wanted.M)
    assert (found.strain, found.curvature) == (approx(wanted.strain, rel=1e-3), approx(wanted.curvature, rel=1e-3))
    assert np.isnan(m.under_forces(BEAM, 0, 1.01 * m.ultimate(BEAM, 0).M).strain)


def test_a_curvature_that_crushes_the_concrete_has_no_state():
    assert np.isnan(m.at_curvature(BEAM, 1e6, 2 * m.ultimate(BEAM, 1e6).curvature).M)
