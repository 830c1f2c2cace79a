"""Blum's embedment: full active pressure behind the wall against full passive pressure in front of it."""

import math

import numpy as np

from loadpath.analysis.retaining.pressures import faces, loaded_width
from loadpath.model.base import Floats
from loadpath.model.ground import Embedment, Strip

TOE_ALLOWANCE = 1.2  # a cantilever's extra embedment, which takes the counter-force at its toe
_CELLS = 4000


def embedment(strip: Strip, gamma_soil: float = 1.0, cut_off: float | None = None) -> Embedment:
    """A cantilever balances about its toe. A propped wall turns about its lowest prop, with its toe free."""
    ground = strip.ground
    depths, forces = _net_forces(strip, gamma_soil, cut_off)
    if ground.props:
        prop = max(prop.depth for prop in ground.props)
        # Under several props the wall is taken as hinged at the lowest, so what lies above it does not help.
        counted = (depths > prop) | (len(ground.props) == 1)
        overturning = np.cumsum(counted * forces * (depths - prop))
    else:
        overturning = depths * np.cumsum(forces) - np.cumsum(forces * depths)
    holds = (depths > ground.excavation) & (overturning <= 0) & (forces <= 0)
    balanced = float(depths[holds.argmax()]) - ground.excavation if holds.any() else math.inf
    return Embedment(ground.excavation, balanced, 1.0 if ground.props else TOE_ALLOWANCE)


def _net_forces(strip: Strip, gamma_soil: float, cut_off: float | None) -> tuple[Floats, Floats]:
    step = max(6 * strip.ground.excavation, strip.toe) / _CELLS
    depths = (np.arange(_CELLS) + 0.5) * step
    behind, front = faces(strip.ground, depths, gamma_soil, cut_off)
    return depths, (behind.active + behind.water - front.passive - front.water) * loaded_width(strip, depths) * step
