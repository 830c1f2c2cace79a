"""Walls that act together: the storeys that stand on a transfer wall, and the walls that meet on one column."""

import numpy as np
import shapely

from loadpath.model.base import Floats
from loadpath.model.frame import wall_frame
from loadpath.model.structure import GREATEST_GAP, TOUCH, Part, Structure, Support

_IN_LINE = 0.9995  # cosine
_MOSTLY = 0.85  # of its contacts: a wall with more on the stack has no other way down


def storeys_on(wall: Part, structure: Structure) -> list[list[Part]]:
    """Storey by storey upward, the walls in its plane whose load has no way down but through it."""
    storeys, below = list[list[Part]](), [wall]
    while True:
        ids = {part.id for part in below}
        uppers = {structure.parts.get(each.upper) for part in below for each in structure.over(part.id)}
        below = sorted(
            (upper for upper in uppers if upper and _continues(upper, wall, ids, structure)), key=lambda part: part.id
        )
        if not below:
            return storeys
        storeys.append(below)


def ends_along(upper: Part, wall: Part) -> Floats:
    """The x of a wall's start and end, in the axes of another."""
    return wall_frame(wall).plan(np.array([upper.start, upper.end]))[:, 0]


def sharing(support: Support, structure: Structure) -> list[Support]:
    """The supports of the concrete transfer walls that are cast together on the head of this column, itself first."""
    column, group = structure.parts.get(support.lower), [support]
    if column is None or column.role != "column":
        return group
    others = [
        other
        for other in structure.over(column.id)
        if other is not support
        and other.upper in structure.transfer_walls
        and abs(other.level - support.level) <= GREATEST_GAP
    ]
    for known in group:  # it grows
        joined = [other for other in others if shapely.dwithin(other.contact, known.contact, TOUCH)]
        others = [other for other in others if other not in joined]
        group += joined
    return group


def _continues(upper: Part, wall: Part, below: set[str], structure: Structure) -> bool:
    if upper.role != "wall" or upper.elevation is None or upper.id in structure.transfer_walls:
        return False
    frame, supports = wall_frame(wall), structure.under(upper.id)
    offset = np.abs(frame.plan(np.array([upper.start, upper.end]))[:, 1]).max()
    if abs(upper.direction @ wall.direction) < _IN_LINE or offset > abs(upper.width - wall.width) / 2 + TOUCH:
        return False
    on_stack = sum(each.contact.area for each in supports if each.lower in below)
    return bool(on_stack >= _MOSTLY * sum(each.contact.area for each in supports))
