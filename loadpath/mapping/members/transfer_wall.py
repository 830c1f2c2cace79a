"""Transfer walls: their outline, supports and bars in the wall's own axes."""

import numpy as np
import shapely

from loadpath.mapping import tolerances as tol
from loadpath.mapping.members.deep_member import shared_fields
from loadpath.mapping.members.identity import identity
from loadpath.mapping.rebar.bar_runs import is_own, runs_of
from loadpath.mapping.rebar.bearing_bars import keyed_dowels
from loadpath.model.base import Point2
from loadpath.model.frame import Frame, wall_frame
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import Patch, Starters
from loadpath.model.members.transfer_wall import TransferWall
from loadpath.model.settings import Settings
from loadpath.model.structure import TOUCH, Part, Structure

_SLIVER = 10.0  # a void thinner than twice this is rounding
_NOT_STRAIGHT = (
    "The wall is not straight in plan, and so it also twists. Check it by hand, or model it as straight walls."
)


def find(structure: Structure, settings: Settings) -> list[TransferWall]:
    walls = (structure.parts[key] for key in sorted(structure.transfer_walls))
    return [_member(wall, structure) for wall in walls if wall.is_checked]


def _member(wall: Part, structure: Structure) -> TransferWall:
    frame = wall_frame(wall)
    length, height, thickness = (round(size, 1) for size in (wall.length, wall.top - wall.bottom, wall.width))
    runs = runs_of(structure.bars_of(wall), frame.origin, frame.axes)
    low, high = np.array([0, -thickness / 2, 0]), np.array([length, thickness / 2, height])
    fields, inputs = shared_fields(structure, wall, frame, runs, bool(is_own(runs, low, high).any()))
    supports = _supports(wall, frame, structure)
    spans = np.diff([support.x for support in supports])
    inputs |= sourced("model", length_mm=length, height_mm=height, thickness_mm=thickness, support_count=len(supports))
    inputs |= sourced("model", span_mm=float(spans.max())) if len(spans) else {}
    return TransferWall(
        **identity("transfer_wall", structure, [wall]),
        **fields,
        inputs=inputs,
        length=length,
        height=height,
        thickness=thickness,
        supports=supports,
        voids=_voids(wall),
        obstacle=_NOT_STRAIGHT if wall.elevation is None else "",
    )


def _supports(wall: Part, frame: Frame, structure: Structure) -> tuple[Patch, ...]:
    """Supports that touch along the wall, such as a column in a crossing wall, are one."""
    found = []
    for support in structure.under(wall.id):
        lower = structure.parts.get(support.lower)
        for piece in shapely.get_parts(support.contact):
            if piece.area > tol.GRAZING * support.contact.area:
                found.append((*frame.patch(piece, wall.width), lower.name if lower else "the floor", piece, lower))
    groups: list[list[tuple]] = []
    for one in sorted(found, key=lambda one: (one[0] - one[2] / 2, one[4])):
        if groups and one[0] - one[2] / 2 <= max(x + length / 2 for x, _, length, *_ in groups[-1]) + TOUCH:
            groups[-1].append(one)
        else:
            groups.append([one])
    patches = []
    for group in groups:
        x, _, length, width = frame.patch(shapely.union_all([one[5] for one in group]), wall.width)
        name = " + ".join(dict.fromkeys(one[4] for one in group))
        dowels = next(filter(None, (_dowels(one[6], wall) for one in group if one[6])), None)
        patches.append(Patch(name=name, x=x, length=length, width=width, dowels=dowels))
    return tuple(patches)


def _dowels(lower: Part, wall: Part) -> Starters | None:
    """Those of a column's `dowels` key. They reach as far into the wall as into the column."""
    dowels = keyed_dowels(lower) if lower.role == "column" else None
    if dowels is None:
        return None
    joint = max(wall.bottom - lower.top, 0.0)
    embedded = None if dowels.length is None else round(max(dowels.length - joint, 0.0) / 2, 1)
    return Starters(diameter=dowels.diameter, count=dowels.count, per_bundle=dowels.per_bundle, embedded=embedded)


def _voids(wall: Part) -> tuple[tuple[Point2, ...], ...]:
    if wall.elevation is None:
        return ()
    missing = shapely.get_parts(shapely.box(0, wall.bottom, wall.length, wall.top) - wall.elevation)
    real = [void for void in missing if not void.buffer(-_SLIVER).is_empty]
    outlines = [shapely.get_coordinates(void.simplify(_SLIVER).exterior)[:-1] - (0, wall.bottom) for void in real]
    return tuple(sorted(tuple(map(tuple, (outline.round(1) + 0.0).tolist())) for outline in outlines))
