"""Hydraulic failure of the excavation's floor, EN 1997-1 10.2 and 10.3. Depths run down from the wall's head."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from loadpath.checks.remedies import least_that_holds
from loadpath.checks.trail import Trail, ratio
from loadpath.model.ground import DEEPEST, WATER_WEIGHT, Ground, Soil

GAMMA_HEAVE = 1.35  # on the seepage force, table A.17
GAMMA_UPLIFT = 1.0  # on the water pressure, table A.15
GAMMA_WEIGHT = 0.9  # on the weight that holds it down, in both tables
_STEP = 250.0  # mm, of a remedy


class Hazard(NamedTuple):
    place: str
    utilisation: float
    fault: str


def hazards(trail: Trail, ground: Ground, cut_off: float) -> Iterator[Hazard]:
    """Yields heave beside a wall that is closed down to `cut_off`, and the uplift of each tight layer."""
    behind, in_front = ground.water_levels
    if behind >= in_front or cut_off <= ground.excavation:
        return
    trail.recalls("seepage_gradient")
    trail.step("head_mm", in_front - behind)
    if (used := heave(trail, ground, cut_off)) is not None:
        fault = f"Water flowing under its cut-off, at {cut_off / 1e3:.2f} m, heaves the floor or pipes through it"
        deeper = least_that_holds(
            cut_off, DEEPEST, _STEP, lambda depth: (heave(Trail("", ""), ground, depth) or 0.0) <= 1
        )
        remedy = f"take all piles down to {deeper / 1e3:.2f} m, or lower" if deeper else "lower"
        yield Hazard("the depth of its cut-off", used, f"{fault}: {remedy} the water behind the wall.")
    if uplifts := list(_uplifts(ground)):
        used, depth = max(uplifts)
        trail.note(uplift_depth_mm=depth, uplift_utilisation=used)
        fault = f"Water under the tight layer that ends at {depth / 1e3:.2f} m lifts the floor: relieve its pressure."
        yield Hazard("the uplift of the floor", used, fault)


def heave(trail: Trail, ground: Ground, cut_off: float) -> float | None:
    """Returns the utilisation by (2.9b), and None where the cut-off ends in firm clay."""
    if ground.soil_at(cut_off).is_firm_clay:
        return None
    in_front, t = ground.water_levels[1], cut_off - ground.excavation
    h = trail.step("head_at_toe_mm", ground.head_at_toe(cut_off))
    i = trail.step("gradient", h / t, "h / t", h=h, t=t)
    buoyant = (_weight(ground, cut_off) - WATER_WEIGHT * max(cut_off - in_front, 0.0)) / t
    limit = GAMMA_WEIGHT * buoyant / (GAMMA_HEAVE * WATER_WEIGHT)
    formula = "0.9 * gamma_eff / (1.35 * gamma_w)"
    return ratio(i, trail.step("gradient_max", limit, formula, "(2.9b)", gamma_eff=buoyant * 1e6, gamma_w=10))


def _uplifts(ground: Ground) -> Iterator[tuple[float, float]]:
    """(2.8) at the underside of each tight layer on an open one, with the full head from behind the wall."""
    for (layer, _, bottom), (below, _, _) in pairwise(_strata(ground)):
        if bottom > ground.excavation and layer.is_tight and not below.is_tight:
            pressure = WATER_WEIGHT * max(bottom - ground.water_levels[0], 0.0)
            yield ratio(GAMMA_UPLIFT * pressure, GAMMA_WEIGHT * _weight(ground, bottom)), bottom


def _weight(ground: Ground, depth: float) -> float:
    """The total vertical stress in front of the wall."""
    water = ground.water_levels[1]
    stress = WATER_WEIGHT * max(ground.excavation - water, 0.0)
    for layer, top, bottom in _strata(ground):
        start, end = max(top, ground.excavation), min(bottom, depth)
        dry = max(min(end, water) - start, 0.0)
        stress += dry * layer.weight + (max(end - start, 0.0) - dry) * layer.saturated_weight
    return stress


def _strata(ground: Ground) -> Iterator[tuple[Soil, float, float]]:
    top = ground.surface
    for number, layer in enumerate(ground.layers, 1):
        bottom = math.inf if number == len(ground.layers) else top + layer.thickness
        yield layer, top, bottom
        top = bottom
