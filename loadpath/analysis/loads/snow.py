"""Snow on roofs by EN 1991-1-3, with the drift against a taller part of the building."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from loadpath.analysis.loads.element_loads import ExtraLoads
from loadpath.analysis.loads.floor_loads import Patch
from loadpath.analysis.loads.ledger import actions
from loadpath.analysis.loads.sampling import rectangle_around
from loadpath.model.code import DesignCode
from loadpath.model.loads import SETTINGS
from loadpath.model.plans import areas_of, grown
from loadpath.model.settings.climate import Snow
from loadpath.model.structure import GREATEST_GAP, Floor, Part, Structure

MU_1 = 0.8  # table 5.2, for a pitch up to 30 degrees; steeper roofs hold less
_DUTCH_S_K = 0.7  # kN/m2; also the moderate site of a code that has no map
_WEIGHT = 2.0  # kN/m3 of drifted snow
_STEPS = 3  # a drift's triangle is taken as this many level steps
_LEAST_AREA = 1e6  # mm2 of roof, or of what stands beside it, that counts


def s_k(snow: Snow, code: DesignCode) -> float:
    """The characteristic snow load on the ground, in kN/m2."""
    if snow.ground_kN_m2 is not None:
        return snow.ground_kN_m2
    return 0.5 + 0.007 * max(snow.altitude_m - 100, 0.0) / 6 if code.climate == "Belgian" else _DUTCH_S_K


def mu_w(h: float, b_1: float, b_2: float, s_k: float) -> float:
    """(5.8): the shape coefficient at the foot of a step h high, between roofs b_1 and b_2 wide, all in m."""
    return min(max(min((b_1 + b_2) / (2 * h), _WEIGHT * h / s_k), MU_1), 4.0)


def l_s(h: float) -> float:
    """(5.9): the length of the drift, in m."""
    return min(max(2 * h, 5.0), 15.0)


def add_snow(extra: ExtraLoads, ground_load: float) -> bool:
    """Puts snow on every slab and roof under the open sky. Returns whether there is any."""
    structure = extra.structure
    level = actions(snow=MU_1 * ground_load * 1e-3)
    roofs = {floor: area for floor in structure.floors.values() if (area := _open_area(floor)).area > _LEAST_AREA}
    for floor, area in roofs.items():
        extra.patches[floor.id] += [Patch(area, level), *_drifts(structure, floor, area, ground_load)]
    sheets = _open_sheets(structure)
    for part, area in sheets.items():
        extra.add_pressure(SETTINGS, part, area, level)
    return bool(roofs or sheets)


def assumption(ground_load: float) -> str:
    """The report's line on snow."""
    return (
        f"Roofs carry {MU_1:g} × {ground_load:.2f} kN/m² of snow, and a drift beside each taller part of the building "
        "(EN 1991-1-3 5.3.6). Drifts at parapets and in valleys are left out."
    )


def _open_area(floor: Floor) -> Geometry:
    return areas_of(shapely.union_all([zone.exposed for zone in floor.zones if zone.exposed is not None]))


def _drifts(structure: Structure, floor: Floor, roof: Geometry, ground_load: float) -> list[Patch]:
    """Beside each higher roof, the highest first. Where two drifts meet, the one of the higher step counts."""
    patches, bare = [], roof
    for upper in sorted(structure.floors.values(), key=lambda each: -each.top):
        h = (upper.top - floor.top) / 1e3
        if _WEIGHT * h <= MU_1 * ground_load:
            break
        if _open_area(upper).area <= _LEAST_AREA or upper.outline.distance(roof) > GREATEST_GAP:
            continue
        both = np.hypot(*rectangle_around(shapely.union(upper.outline, roof))[1]) / 1e3  # b_1 + b_2, the longer way
        deepest = (mu_w(h, float(both), 0.0, ground_load) - MU_1) * ground_load * 1e-3
        if deepest <= 0:
            continue
        for near, far in pairwise(np.linspace(0.0, 1.0, _STEPS + 1).tolist()):
            reach = grown(upper.outline, far * l_s(h) * 1e3)
            strip, bare = areas_of(bare & reach), areas_of(bare - reach)
            if strip.area > _LEAST_AREA:
                patches.append(Patch(strip, actions(snow=deepest * (1 - (near + far) / 2))))
    return patches


def _open_sheets(structure: Structure) -> dict[Part, Geometry]:
    """The roofs that count as weight only, each with the area that nothing higher covers."""
    sheets = [part for part in structure.with_role("weight") if _is_roof(part)]
    covers = [(part.top, part.id, part.plan) for part in sheets]
    covers += [(floor.top, floor.id, floor.outline) for floor in structure.floors.values()]
    tree = shapely.STRtree([plan for *_, plan in covers])
    # A roof that lies on a slab shelters nothing: that slab has its snow already.
    snowed = shapely.union_all([_open_area(floor) for floor in structure.floors.values()] if sheets else [])
    areas = {}
    for part in sheets:
        higher = [covers[index][2] for index in tree.query(part.plan) if covers[index][:2] > (part.top, part.id)]
        areas[part] = areas_of(part.plan - shapely.union_all([snowed, *higher]))
    return {part: area for part, area in areas.items() if area.area > _LEAST_AREA}


def _is_roof(part: Part) -> bool:
    element = part.elements[0]
    return element.ifc_class == "IfcRoof" or element.predefined_type in ("ROOF", "ROOFING")
