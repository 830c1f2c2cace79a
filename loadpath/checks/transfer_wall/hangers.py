"""Load that hangs from a wall, gathered into lengths of about a metre."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from loadpath.checks.deep_members.truss import Hanger, Range
from loadpath.checks.deep_members.web_steel import ALONG_X
from loadpath.model.members.deep_member import LoadCase
from loadpath.model.members.transfer_wall import TransferWall

_LENGTH = 1000.0
_PIECES = 8  # of each load
_FOOT = 100.0  # the level at which the wall must be solid to hold what hangs under it


def hangers_of(wall: TransferWall, cases: Sequence[LoadCase]) -> list[Hanger]:
    """What hangs in a doorway goes to the nearest concrete. What acts over a support needs no hanger."""
    levels = [load.level for case in cases for load in case.loads if load.level is not None]
    if not levels:
        return []
    level = min(levels)
    windows = [
        (low, high)
        for start, end in solid_stretches(wall, [(0, max(level, _FOOT)), (wall.length, max(level, _FOOT))])
        for low, high in pairwise(np.linspace(start, end, max(round((end - start) / _LENGTH), 1) + 1).tolist())
    ]
    if not windows:
        return []
    centres, halves = np.mean(windows, axis=1), np.ptp(windows, axis=1) / 2
    forces = np.zeros(len(windows))
    for case in cases:
        hung = [(load.x, load.length, load.force) for load in case.loads if load.level is not None]
        x, length, force = np.array(hung).reshape(-1, 3).T
        at = (x[:, None] + length[:, None] * ((np.arange(_PIECES) + 0.5) / _PIECES - 0.5)).ravel()
        free = np.all([np.abs(at - patch.x) > patch.length / 2 for patch in wall.supports], axis=0)
        nearest = (np.abs(at[:, None] - centres) - halves).argmin(axis=1)
        forces = np.maximum(forces, np.bincount(nearest, np.repeat(force, _PIECES) / _PIECES * free, len(windows)))
    return [
        Hanger(f"the load that hangs from {low / 1e3:.2f} to {high / 1e3:.2f} m", force, ALONG_X, (low, high), level)
        for (low, high), force in zip(windows, forces.tolist(), strict=True)
        if force > 0
    ]


def solid_stretches(wall: TransferWall, line: Sequence[tuple[float, float]]) -> list[Range]:
    """Where a level or an upright line in the elevation runs through concrete."""
    axis = int(line[0][0] == line[1][0])
    if not wall.voids:
        return [(line[0][axis], line[1][axis])]
    voids = shapely.union_all([shapely.make_valid(shapely.Polygon(void)) for void in wall.voids])
    pieces = shapely.get_parts(shapely.LineString(line) - voids)
    return sorted((piece.bounds[axis], piece.bounds[axis + 2]) for piece in pieces if piece.length > 1)
