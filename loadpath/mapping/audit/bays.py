"""Bays between beams that no slab covers. A floor or roof that is not modelled puts no load on them."""

import shapely
from shapely import Geometry

from loadpath.mapping import tolerances as tol
from loadpath.model.plans import grown, polygons_of
from loadpath.model.structure import FOUNDATIONS, GREATEST_GAP, GROUND, TOUCH, Floor, Structure


def bare_bays(structure: Structure) -> list[tuple[Floor, float]]:
    """Returns each floor above the ground that has such bays, with their area in mm2."""
    zones = [zone for floor in structure.floors.values() for zone in floor.zones]
    tree = shapely.STRtree([zone.plan for zone in zones])
    found = []
    for floor in structure.floors.values():
        if len(floor.beams) < 2 or _is_at_the_ground(floor, structure):
            continue
        area = 0.0
        for bay in _bays(floor, structure):
            near = (zones[number] for number in tree.query(bay, "intersects"))
            over = [
                zone.plan for zone in near if floor.bottom - GREATEST_GAP < zone.top < floor.top + tol.LOWEST_STOREY
            ]
            if not over or (bay & shapely.union_all(over)).area < tol.GRAZING * bay.area:
                area += bay.area
        # In a floor with slabs, a few open bays are its stairs and shafts.
        if area > max(tol.LEAST_ROOM, tol.NEEDY_FLOOR * floor.outline.area):
            found.append((floor, area))
    return found


def _is_at_the_ground(floor: Floor, structure: Structure) -> bool:
    lowers = [support.lower for support in structure.under(floor.id)]
    roles = {structure.parts[lower].role for lower in lowers if lower in structure.parts}
    return GROUND in lowers or bool(roles & set(FOUNDATIONS))


def _bays(floor: Floor, structure: Structure) -> list[Geometry]:
    lowers = (structure.parts.get(support.lower) for support in structure.under(floor.id))
    frame = [part.plan for part in (*floor.beams, *lowers) if part is not None]
    whole = shapely.union_all([grown(plan, TOUCH) for plan in frame])
    return [shapely.Polygon(ring) for piece in polygons_of(whole) for ring in piece.interiors]
