"""Load that hangs from a wall, gathered into lengths of about a metre."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from loadpath.checks.deep_members.truss import Hanger
from loadpath.checks.deep_members.web_steel import ALONG_X
from loadpath.checks.transfer_wall.elevation import solid_stretches
from loadpath.model.members.deep_member import LoadCase
from loadpath.model.members.transfer_wall import TransferWall

_LENGTH = 1000.0
_CELL = 25.0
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
    edges = np.linspace(0, wall.length, round(wall.length / _CELL) + 2)
    cells, forces = (edges[1:] + edges[:-1]) / 2, np.zeros(len(windows))
    free = np.all([np.abs(cells - patch.x) > patch.length / 2 for patch in wall.supports], axis=0)
    nearest = (np.abs(cells[:, None] - centres) - halves).argmin(axis=1)
    for case in cases:
        hung = [(load.x, max(load.length, 1.0), load.force) for load in case.loads if load.level is not None]
        x, length, force = np.array(hung).reshape(-1, 3).T
        passed = np.clip((edges[1:-1, None] - x) / length + 0.5, 0, 1) @ force
        in_cells = np.diff(passed, prepend=0.0, append=force.sum())
        forces = np.maximum(forces, np.bincount(nearest, in_cells * free, len(windows)))
    return [
        Hanger(f"the load that hangs from {low / 1e3:.2f} to {high / 1e3:.2f} m", force, ALONG_X, (low, high), level)
        for (low, high), force in zip(windows, forces.tolist(), strict=True)
        if force > 0
    ]
