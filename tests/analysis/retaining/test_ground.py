"""Factors on the soil, clay, footings, anchors and seepage, against hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx

from loadpath.analysis.retaining import blum, pressures
from loadpath.analysis.retaining.on_piles import with_soil
from loadpath.analysis.retaining.stages import respond
from loadpath.checks.pile_wall import stability
from loadpath.checks.pile_wall.sheet import geometry
from loadpath.model.ground import Prop, Soil, StripLoad
from loadpath.model.members.pile import InWall, Pile, Retaining
from loadpath.model.members.pile_wall import PileWall
from tests.analysis.retaining.test_springs import WALL, sand
from tests.checks.pile.shafts import shaft

CLAY = Soil(weight=17e-6, saturated_weight=17e-6, friction=0, cohesion=0.042)


def active(strip, *depths, gamma_soil=1.0):
    """In kN/m²."""
    return 1e3 * pressures.faces(strip.ground, np.array(depths, float), gamma_soil)[0].active


def retaining(strip):
    return Retaining(strip=strip, shaft=shaft(), spacing=800)


def test_combination_2_divides_the_strength_of_the_soil():
    sine = math.sin(math.atan(math.tan(math.radians(30)) / 1.25))
    K_a = (1 - sine) / (1 + sine)
    assert active(sand(), 3000, gamma_soil=1.25) == approx([K_a * 54])
    cohesive = sand(layers=(Soil(cohesion=0.005),))
    assert active(cohesive, 3000, gamma_soil=1.25) == approx([K_a * 54 - 2 * 4 * K_a**0.5])
    embedment = respond(sand(12_000), WALL, WALL, 1.35, 1.5).embedment
    assert embedment.balanced == approx(4400 / (K_a ** (-2 / 3) - 1), rel=0.003)


def test_water_fills_the_tension_crack_of_a_clay():
    # With cu / 1.4 = 30, the crack is 2 x 30 / 17 = 3.53 m deep.
    clay = sand(layers=(CLAY,))
    assert active(clay, 1000, 3500, 5000, gamma_soil=1.25) == approx([10, 35, 17 * 5 - 60])
    assert active(sand(layers=(CLAY,), water_in_cracks=False), 3500, gamma_soil=1.25) == [0]
    assert active(sand(layers=(CLAY,), surcharge=0.02), 3000, gamma_soil=1.25) == approx([30])
    under_sand = sand(layers=(Soil(thickness=1000), CLAY))
    assert active(under_sand, 500, 3000) == approx([3, 20], rel=0.002)


def test_a_footing_presses_with_the_thrust_that_jarquio_found():
    # P = q H (theta2 - theta1) / 90, with the angles at which the toe sees the strip's edges.
    load, depths = StripLoad(distance=1000, width=2000, depth=500, pressure=0.1), np.arange(5, 6500, 10.0)
    added = active(sand(footings=(load,)), *depths) - active(sand(), *depths)
    assert not added[depths < 500].any()
    assert added.sum() * 0.01 == approx(100 * 6 * math.degrees(math.atan(3 / 6) - math.atan(1 / 6)) / 90, rel=1e-3)


def test_an_inclined_anchor_pulls_the_piles_down():
    wall = retaining(sand(props=(Prop(depth=500, angle=30),)))
    response = respond(wall.strip, WALL, WALL, 1.35, 1.5)
    values = stability.props(wall, response).values
    assert values["anchor_1_kN_m"] == approx(values["prop_1_kN_m"] / 0.8660, rel=1e-4)
    pile = with_soil(Pile(shaft=shaft(), wall=InWall(share=800, retaining=wall)), response)
    forces = sorted(one.N for one in pile.forces if one.situation == "uls")
    assert forces == approx([0, 800 * values["prop_1_kN_m"] * 0.57735], rel=1e-3)


def cut_off(depth, **ground):
    wall = retaining(sand(12_000, water_behind=0, **ground))
    return geometry(PileWall(gap=-100, primary_toe=depth, retaining=wall, piles=(Pile(shaft=shaft()),)))


@pytest.mark.parametrize(("depth", "status"), [(4500, "fail"), (6000, "fail"), (6500, "pass")])
def test_heave_beside_the_cut_off(depth, status):
    check, t = cut_off(depth), depth - 4000
    assert check.values["gradient"] == approx(4000 / (t + math.sqrt(t * depth)), rel=1e-5)
    assert (check.status, check.values["gradient_max"]) == (status, approx(0.9 / 1.35, rel=1e-5))
    assert ("down to 6.25 m" in check.message) == (status == "fail")


@pytest.mark.parametrize(("bottom", "status"), [(7000, "fail"), (12_000, "pass")])
def test_water_under_a_clay_lifts_the_floor(bottom, status):
    check = cut_off(4500, layers=(CLAY.model_copy(update={"thickness": bottom}), Soil()))
    assert check.status == status
    assert check.values["uplift_utilisation"] == approx(10 * bottom / (0.9 * 17 * (bottom - 4000)), rel=1e-5)


def test_seepage_lightens_the_soil_in_front():
    strip = sand(water_behind=0)
    behind, front = pressures.faces(strip.ground, np.array([9000.0]), cut_off=9000)
    head = 4 / (1 + math.sqrt(9 / 5))
    assert 1e3 * front.passive == approx([3 * (50 - 10 * head)])
    assert behind.water == approx(front.water)

    rough = sand(7000, water_behind=0, layers=(Soil(friction=40, wall_friction=0.67),), props=(Prop(depth=0),))
    response = respond(rough, WALL, WALL, 1.35, 1.5)
    assert blum.embedment(rough, cut_off=7000).toe > blum.embedment(rough).toe
    assert stability.embedment(retaining(rough), response).status == "unchecked"


def test_the_moments_with_seepage_are_in_the_envelope():
    """Flow takes water pressure off the back, and weight off the soil in front: a cantilever then bends more."""
    strip = sand(22_000, water_behind=0)
    response = respond(strip, WALL, WALL, 1.35, 1.5)
    seeping, still = response.service
    at_toe = 4 / (1 + math.sqrt(22 / 18))
    loss = (4 - at_toe) / 22  # the gradient behind the wall
    above = still.depths < 3000
    assert still.pressure[above] == approx(1e-5 * (1 + 1 / 3) * still.depths[above], rel=1e-3)
    assert seeping.pressure[above] == approx(1e-5 * (1 - loss + (1 + loss) / 3) * still.depths[above], rel=1e-3)
    assert len(response.ultimate) == 4
