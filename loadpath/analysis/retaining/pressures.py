"""Earth and water pressure on both faces of a wall, in MPa. Angles are in radians."""

from dataclasses import dataclass, replace

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.ground import WATER_WEIGHT, Ground, Strip, StripLoad

_UNDRAINED = 1.4 / 1.25  # the factor on an undrained strength, over that on an effective one: EN 1997-1 table A.4
_CRACK_CELLS = 2000


def K_limit(phi: Floats, delta: Floats) -> Floats:
    """EN 1997-1 C.2 for an upright wall and level ground: passive for positive angles, active for negative ones.

    Without wall friction it is Rankine's value. With it, it avoids the excess of Coulomb's plane wedge.
    """
    sin_phi = np.sin(phi)
    rough = np.arcsin(np.divide(np.sin(delta), sin_phi, out=np.zeros_like(phi), where=phi != 0).clip(-1, 1))
    return (1 + sin_phi * np.cos(rough + delta)) / (1 - sin_phi) * np.exp((rough + delta) * np.tan(phi))


def K_0(phi: Floats) -> Floats:
    """EN 1997-1 (9.1), normally consolidated."""
    return 1 - np.sin(phi)


@dataclass(frozen=True, eq=False)
class Face:
    """Effective pressures by depth; zero where there is no soil."""

    active: Floats
    at_rest: Floats
    passive: Floats
    subgrade: Floats
    water: Floats


def faces(ground: Ground, depths: Floats, gamma_soil: float = 1.0, cut_off: float | None = None) -> tuple[Face, Face]:
    """Behind the wall and in front of it. Water is hydrostatic on each side, unless it seeps under a `cut_off`."""
    behind, in_front = ground.water_levels
    lost, gained = _seepage(ground, depths, cut_off) if cut_off else (0.0, 0.0)
    retained = _face(ground, depths, ground.surface, behind, ground.surcharge, gamma_soil, -lost)
    footings = sum((strip_pressure(load, depths) for load in ground.footings), np.zeros_like(depths))
    footings *= depths > ground.surface
    active = retained.active + footings
    if ground.water_in_cracks and any(layer.cohesion for layer in ground.layers):
        active = np.maximum(active, crack_pressure(ground, depths, gamma_soil) - retained.water)
    at_rest = np.maximum(retained.at_rest + footings, active)
    retained = replace(retained, active=active, at_rest=at_rest, passive=np.maximum(retained.passive, at_rest))
    return retained, _face(ground, depths, ground.excavation, in_front, 0.0, gamma_soil, gained)


def _seepage(ground: Ground, depths: Floats, cut_off: float) -> tuple[Floats, Floats]:
    """The pore pressure that the flow takes away behind the wall, and that which it adds in front."""
    (behind, in_front), at_toe = ground.water_levels, ground.head_at_toe(cut_off)
    lost = np.interp(depths, [max(behind, ground.surface), cut_off], [0.0, in_front - behind - at_toe])
    gained = np.interp(depths, [max(in_front, ground.excavation), cut_off], [0.0, at_toe])
    return WATER_WEIGHT * lost, WATER_WEIGHT * gained


def crack_pressure(ground: Ground, depths: Floats, gamma_soil: float) -> Floats:
    """Returns the pressure of water that fills each tension crack to its top, EN 1997-1 9.6(5).

    A crack stands wherever cohesion cancels the active pressure. The surcharge is variable, so it closes none.
    """
    levels = np.linspace(ground.surface, max(depths.max(), ground.surface + 1), _CRACK_CELLS + 1)
    middles = (levels[:-1] + levels[1:]) / 2
    is_open = _face(ground, middles, ground.surface, ground.water_levels[0], 0.0, gamma_soil).active == 0
    crack_top = np.maximum.accumulate(np.where(is_open, ground.surface, levels[1:]))
    cell = (np.searchsorted(levels, depths) - 1).clip(0, _CRACK_CELLS - 1)
    return is_open[cell] * WATER_WEIGHT * (depths - crack_top[cell]).clip(0)


def strip_pressure(load: StripLoad, depths: Floats) -> Floats:
    """Returns Boussinesq's horizontal stress under a strip load, doubled since the wall does not yield as soil does."""
    z = (depths - load.depth).clip(0)
    near, far = np.arctan2(load.distance, z), np.arctan2(load.distance + load.width, z)
    return (z > 0) * 2 * load.pressure / np.pi * (far - near - np.sin(far - near) * np.cos(far + near))


def _face(
    ground: Ground,
    depths: Floats,
    surface: float,
    water: float,
    surcharge: float,
    gamma_soil: float,
    seepage: Floats | float = 0.0,
) -> Face:
    tops = ground.surface + np.cumsum([0.0, *(layer.thickness for layer in ground.layers[:-1])])
    bottoms = np.append(tops[1:], np.inf)
    dry, wet, friction, cohesion, wall_friction, subgrade = np.array(
        [(s.weight, s.saturated_weight, s.friction, s.cohesion, s.wall_friction, s.subgrade) for s in ground.layers]
    ).T

    start, end = np.maximum(tops, surface), np.minimum(bottoms, depths[:, None])
    above_water = (np.minimum(end, water) - start).clip(0)
    under_water = (end - start).clip(0) - above_water
    sigma_v = (surcharge + above_water @ dry + under_water @ (wet - WATER_WEIGHT) - seepage).clip(0)

    layer = (np.searchsorted(tops, depths) - 1).clip(0)
    phi = np.arctan(np.tan(np.radians(friction)) / gamma_soil)
    K_a, K_p = K_limit(-phi, -phi * wall_friction)[layer], K_limit(phi, phi * wall_friction)[layer]
    is_undrained = (friction == 0) & (gamma_soil > 1)
    c = (cohesion / (gamma_soil * np.where(is_undrained, _UNDRAINED, 1.0)))[layer]
    soil = depths > surface
    active = soil * (K_a * sigma_v - 2 * c * np.sqrt(K_a)).clip(0)
    passive = soil * (K_p * sigma_v + 2 * c * np.sqrt(K_p))
    at_rest = np.clip(K_0(phi)[layer] * sigma_v, active, passive)
    return Face(active, at_rest, passive, soil * subgrade[layer], WATER_WEIGHT * (depths - water).clip(0) + seepage)


def loaded_width(strip: Strip, depths: Floats) -> Floats:
    """Below the primary piles, soil may flow between widely spaced secondary ones."""
    return np.where(depths > max(strip.closed_to, strip.ground.excavation), strip.open_share, 1.0)
