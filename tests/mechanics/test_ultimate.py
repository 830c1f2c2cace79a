from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from loadpath import mechanics as m
from tests.mechanics.peer import SHAPES, peer_calculator, peer_moments, random_section

STEEL = m.ElasticPlastic(500 / 1.15)
CORNERS = [(u, v, 500.0) for u in (-200, 200) for v in (-100, 100)]
COLUMN = m.CrossSection(m.ParabolaRectangle(20.0), m.rectangle(500, 300), bars=CORNERS, steel=STEEL)
BEAM = replace(COLUMN, bars=[(-200, 0, 1000.0)])


@pytest.mark.parametrize("shape", SHAPES)
def test_agrees_with_structuralcodes_within_half_a_per_cent(shape):
    rng = np.random.default_rng(SHAPES.index(shape))
    for _ in range(4):
        section = random_section(rng, shape)
        tension, squash = m.axial_limits(section)
        N, angle = rng.uniform(0.6 * tension[0], 0.65 * squash[0]), rng.uniform(0, 2 * np.pi)
        state, theirs = m.ultimate(section, N, angle), peer_moments(peer_calculator(section), N, angle)
        assert np.hypot(state.M_u - theirs[0], state.M_v - theirs[1]) < 0.005 * np.hypot(*theirs)


def test_agrees_with_structuralcodes_above_c50():
    section = random_section(np.random.default_rng(7), "rectangle", grades=(80,))
    theirs = peer_moments(peer_calculator(section, "fiber", mesh_size=0.001), 2e6, 0.0)
    assert m.ultimate(section, 2e6).M_u == approx(theirs[0], rel=0.005)


@pytest.mark.parametrize(
    ("law", "fullness", "centroid"),
    [
        (m.ParabolaRectangle(20.0), 17 / 21, 99 / 238),
        (m.bilinear(20.0), 3 / 4, 7 / 18),
        (m.RigidPlastic(20.0), 1, 1 / 2),
        (m.RigidPlastic(20.0, eps_from=0.2 * 3.5e-3), 0.8, 0.4),
    ],
)
def test_a_beam_follows_the_stress_block_of_each_law(law, fullness, centroid):
    force = 1000 * STEEL.f_y
    x = force / (fullness * 20 * 300)
    state = m.ultimate(replace(BEAM, concrete=law), 0)
    assert (state.x, state.M) == (approx(x, rel=1e-5), approx(force * (450 - centroid * x), rel=1e-5))


def test_strains_above_c50_follow_table_3_1():
    law = m.parabola_rectangle(1.0, 70)
    assert (law.eps_c, law.eps_cu, law.n) == approx((2.4e-3, 2.7e-3, 1.45), rel=0.02)


def test_the_squash_load_has_net_concrete_and_steel_at_two_per_mille():
    tension, squash = m.axial_limits([COLUMN, replace(COLUMN, net=False)])
    assert tension == approx(-2000 * STEEL.f_y)
    assert squash == approx([148_000 * 20 + 2000 * 400, 150_000 * 20 + 2000 * 400])


def test_there_is_no_resistance_beyond_the_axial_limits():
    (tension,), (squash,) = m.axial_limits(COLUMN)
    forces = [tension - 1, squash + 1, tension + 1e3, squash - 1e3]
    for moments in (m.ultimate(COLUMN, forces).M, m.resistance(COLUMN, forces, 0.4)):
        assert np.isnan(moments).tolist() == [True, True, False, False]


def test_planes_turn_about_the_three_pivots():
    state = m.ultimate(replace(COLUMN, eps_su=0.01), [-5e5, 1e6, 3.5e6])
    assert state.steel_strain[0] == approx(-0.01)
    assert state.top_strain[0] < 3.5e-3
    assert state.top_strain[1] == approx(3.5e-3)
    assert state.strain_at(250 - 500 * 3 / 7, 0)[2] == approx(2e-3)


@pytest.mark.parametrize(("chi", "expected"), [(0, [0.0067, 0.0549, 0.1805]), (0.1, [0.0054, 0.0483, 0.1674])])
def test_round_piles_match_the_published_tables(chi, expected):
    D, f_cd = 420, 25 / 1.5
    piles = [
        m.CrossSection(
            m.ParabolaRectangle(0.85 * f_cd),
            radius=D / 2,
            bars=m.bar_ring(10, 0.4 * D, omega * D**2 * f_cd / STEEL.f_y / 10, np.pi / 2, (chi * D, 0)),
            steel=STEEL,
            eps_su=0.01,
            limit_circle=(chi * D, 0, 0.4 * D),
        )
        for omega in (0.015, 0.15, 0.6)
    ]
    assert m.ultimate(piles, 0).M / (D**3 * f_cd) == approx(expected, abs=1.5e-4)


def test_an_embedded_profile_matches_the_published_tables():
    pile = m.CrossSection(
        m.ParabolaRectangle(0.85 * 25 / 1.5),
        radius=210,
        profiles=[m.i_profile(270, 135, 6.6, 10.2)],
        profile_steel=m.ElasticPlastic(235 / 1.1, 210_000),
        eps_su=0.01,
    )
    rigid = replace(pile, concrete=m.RigidPlastic(0.8 * 25 / 1.5), profile_steel=m.rigid_steel(235 / 1.1))
    assert approx([128.11, 83.2], rel=1e-3) == m.ultimate(pile, 0, [0, np.pi / 2]).M / 1e6
    assert approx([128.87, 90.65], rel=1e-3) == m.ultimate(rigid, 0, [0, np.pi / 2]).M / 1e6


@pytest.mark.parametrize("shape", SHAPES)
def test_resistance_lies_on_the_surface_in_any_direction(shape):
    section = random_section(np.random.default_rng(11), shape)
    for N in m.axial_limits(section)[1] * np.array([0, 0.4, 0.85]):
        (M_u,), (M_v,) = m.interaction_surface(section, N, points=19)
        assert m.resistance(section, N, np.arctan2(M_v, M_u)) == approx(np.hypot(M_u, M_v), rel=1e-3)


def test_turning_a_section_or_reversing_its_outline_changes_nothing():
    section = random_section(np.random.default_rng(3), "ell")
    turn = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]])
    bars = np.array(section.bars)
    turned = replace(section, outline=(section.outline @ turn)[::-1], bars=np.c_[bars[:, :2] @ turn, bars[:, 2]])
    assert m.resistance(turned, 8e5, 1.0) == approx(m.resistance(section, 8e5, 0.3), rel=1e-4)


def test_a_section_gets_the_same_answer_in_any_batch():
    rng = np.random.default_rng(5)
    sections = [random_section(rng, SHAPES[number % 4], grades=(30, 70)) for number in range(60)]
    together = m.resistance(sections, 1e6, 0.5)
    assert [m.resistance(section, 1e6, 0.5)[0] for section in sections[:8]] == approx(together[:8], rel=1e-9)


def test_a_lopsided_section_resists_nothing_where_it_needs_a_moment_to_carry_n():
    N = 0.99 * m.axial_limits(BEAM)[1]
    assert m.ultimate(BEAM, N, np.pi).M > 0
    assert np.isnan(m.resistance(BEAM, N, [0, np.pi, np.pi / 2])).all()


def test_the_interaction_diagram_runs_between_the_axial_limits():
    (N,), (M,) = m.interaction(COLUMN)
    assert N[[0, -1]] == approx(np.ravel(m.axial_limits(COLUMN)), rel=1e-6)
    assert M[5:-5] == approx(m.ultimate(COLUMN, N[5:-5]).M, rel=1e-5)


def test_required_steel_is_the_inverse_of_resistance():
    M = m.resistance(COLUMN, [0, 1e6, 3.3e6], 0.6)
    assert m.required_steel(COLUMN, [0, 1e6, 3.3e6], M, 0.6) == approx(2000, rel=1e-3)
    assert m.required_steel(COLUMN, 1e6, [1e6, 1e11]) == approx([0, np.nan], nan_ok=True)


def test_an_incomplete_section_is_refused():
    with pytest.raises(ValueError, match="outline or a radius"):
        m.ultimate(m.CrossSection(COLUMN.concrete), 0)
    with pytest.raises(ValueError, match="their steel"):
        m.ultimate(m.CrossSection(COLUMN.concrete, radius=100, bars=CORNERS), 0)
    with pytest.raises(ValueError, match="same class"):
        m.ultimate([COLUMN, replace(COLUMN, concrete=m.RigidPlastic(20.0))], 0)
