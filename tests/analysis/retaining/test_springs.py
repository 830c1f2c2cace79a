import math

import numpy as np
import pytest

from loadpath.analysis.retaining import blum, pressures, springs
from loadpath.analysis.retaining.stages import respond
from loadpath.model.ground import Ground, Prop, Soil, Stiffness, Strip

WALL = Stiffness(EI_1=6.8e10, EI_2=1.3e10, M_r=27e3)
ELASTIC = Stiffness(EI_1=6.8e10, EI_2=6.8e10, M_r=27e3)


def sand(toe=9000, **changes):
    return Strip(ground=Ground(**{"layers": (Soil(),), "excavation": 4000} | changes), toe=toe)


def test_the_cantilever_in_dry_sand():
    lines = springs.solve(sand(), WALL)
    assert lines.moment.max() == pytest.approx(144e3, rel=0.002)
    assert lines.depths[lines.moment.argmax()] == pytest.approx(6000, abs=50)


def test_blum_for_a_cantilever():
    result = blum.embedment(sand())
    assert result.balanced == pytest.approx(4000 / (9 ** (1 / 3) - 1), rel=0.003)
    assert result.toe == pytest.approx(4000 + 1.2 * result.balanced)


def test_blum_and_the_springs_for_a_wall_propped_at_its_head():
    # About the head, (4 + t)^3 / 3 = 9 (2 t^2 + t^3 / 3) gives t = 1.603 m, and the prop takes 24.8 kN/m.
    propped = {"props": (Prop(depth=0),)}
    assert blum.embedment(sand(**propped)).balanced == pytest.approx(1603, rel=0.005)
    assert springs.solve(sand(5630, **propped), WALL).props[0] == pytest.approx(24.8, rel=0.03)
    assert springs.solve(sand(5500, **propped), WALL) is None


def test_pressures_by_hand():
    clay = Soil(friction=20, cohesion=0.01, saturated_weight=17e-6)
    ground = sand(layers=(Soil(thickness=3000), clay), water_behind=2000, surcharge=0.01).ground
    behind, front = pressures.faces(ground, np.array([1000.0, 6000.0]))
    assert behind.active * 1e3 == pytest.approx([28 / 3, 0.4903 * (10 + 36 + 10 + 21) - 20 * 0.7002], rel=0.001)
    assert front.passive * 1e3 == pytest.approx([0, 2.0396 * 14 + 20 * 1.4281], rel=0.001)
    assert (behind.water - front.water) * 1e3 == pytest.approx([0, 20])


def test_wall_friction_gives_the_stress_field_solution():
    phi = np.radians([30.0])
    assert pressures.K_limit(phi, phi) == pytest.approx(1.5 * math.exp(2 * math.pi / 3 * math.tan(math.pi / 6)))
    assert pressures.K_limit(-phi, -phi) == pytest.approx(0.273, abs=0.002)


def test_a_point_load_on_an_elastic_bed_as_hetenyi_gives_it():
    # A soft, prestressed prop is a constant force. Deep down, both faces stay elastic.
    force = Prop(depth=0, stiffness=1e-9, prestress=20).model_copy(update={"depth": 15_000})
    ground = sand(excavation=1, layers=(Soil(),)).ground.model_copy(update={"props": (force,)})
    lines = springs.solve(sand(30_000).model_copy(update={"ground": ground}), ELASTIC)
    wave = (0.02 / (4 * 6.8e10)) ** 0.25
    assert -lines.deflection.min() == pytest.approx(20 * wave / (2 * 0.02), rel=0.01)


def test_cracking_softens_the_wall():
    cracked, whole = (springs.solve(sand(), stiffness).deflection.max() for stiffness in (WALL, ELASTIC))
    assert cracked > 2 * whole


@pytest.mark.parametrize("toe", [3000, 4000, 7500])
def test_a_wall_that_is_too_short_has_no_equilibrium(toe):
    assert springs.solve(sand(toe), WALL) is None


def test_no_embedment_holds_a_wall_in_a_fluid():
    response = respond(sand(layers=(Soil(friction=0),)), WALL, WALL, 1.35, 1.5)
    assert math.isinf(response.embedment.toe)
    assert response.collapse


def test_the_stage_before_a_prop_is_placed_is_a_cantilever():
    response = respond(sand(excavation=5000, props=(Prop(depth=3500),), overdig=0, gamma_soil=1), WALL, WALL, 1.35, 1.5)
    assert response.service[0].moment.max() == pytest.approx(144e3, rel=0.002)
    assert max(lines.moment.max() for lines in response.ultimate) == pytest.approx(1.35 * 144e3, rel=0.005)


def test_random_walls_that_reach_blums_depth_stand_and_balance():
    random = np.random.default_rng(7)
    for _ in range(15):
        height = random.uniform(2000, 7000)
        layers = tuple(
            Soil(thickness=random.uniform(1000, 4000), friction=f) for f in np.sort(random.uniform(22, 38, 3))
        )
        props = tuple(Prop(depth=depth) for depth in random.uniform(0, 0.3 * height, random.integers(0, 2)))
        changes = {"excavation": height, "layers": layers, "props": props, "water_behind": random.choice([None, 1500])}
        lines = springs.solve(sand(blum.embedment(sand(**changes)).toe + 200, **changes), WALL.per(0.05))
        assert abs(lines.shear[-1]) < 1e-3 * np.abs(lines.shear).max()
        assert np.cumsum(lines.shear)[:-1] * np.diff(lines.depths) == pytest.approx(
            lines.moment[1:], abs=0.01 * np.abs(lines.moment).max()
        )
