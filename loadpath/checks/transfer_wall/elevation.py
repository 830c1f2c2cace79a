"""Where a wall has concrete."""

from collections.abc import Sequence

import shapely

from loadpath.checks.deep_members.truss import Range
from loadpath.model.members.transfer_wall import TransferWall


def solid_stretches(wall: TransferWall, line: Sequence[tuple[float, float]]) -> list[Range]:
    """Where a level or an upright line in the elevation runs through concrete."""
    axis = int(line[0][0] == line[1][0])
    if not wall.voids:
        return [(line[0][axis], line[1][axis])]
    voids = shapely.union_all([shapely.make_valid(shapely.Polygon(void)) for void in wall.voids])
    pieces = shapely.get_parts(shapely.LineString(line) - voids)
    return sorted((piece.bounds[axis], piece.bounds[axis + 2]) for piece in pieces if piece.length > 1)


def soffit_level(wall: TransferWall, x: float) -> float:
    return next((low for low, _ in solid_stretches(wall, [(x, 0.0), (x, wall.height)])), 0.0)
