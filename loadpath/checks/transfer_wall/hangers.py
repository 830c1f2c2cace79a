"""Load that hangs from a wall: floors in lengths of about a metre, and crossing walls each at its place."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from loadpath.checks.deep_members.truss import Hanger, Range
from loadpath.checks.deep_members.web_steel import ALONG_X
from loadpath.checks.transfer_wall.elevation import solid_stretches
from loadpath.model.base import Floats
from loadpath.model.members.deep_member import Load, LoadCase
from loadpath.model.members.transfer_wall import TransferWall

_LENGTH = 1000.0
_CELL = 25.0
_FOOT = 100.0  # above a load, the level at which the wall must be solid to hold it
_SAME_LEVEL = 1000.0
_BESIDE = 2.0  # thicknesses on either side of a crossing wall within which hangers count, and h / 3: figure 9.7


def hangers_of(wall: TransferWall, cases: Sequence[LoadCase]) -> list[Hanger]:
    """What hangs in a doorway goes to the nearest concrete. What acts over a support needs no hanger."""
    hung = [[load for load in case.loads if load.level is not None] for case in cases]
    spread = [[load for load in loads if not load.width] for loads in hung]
    return [
        *_of_floors(wall, spread),
        *_of_walls(wall, [load for loads in hung for load in loads if load.width], spread),
    ]


def _of_floors(wall: TransferWall, cases: Sequence[Sequence[Load]]) -> Iterator[Hanger]:
    levels: list[float] = []
    for level in sorted({load.level or 0.0 for loads in cases for load in loads}):
        if not levels or level > levels[-1] + _SAME_LEVEL:
            levels.append(level)
    for level in levels:
        windows = _windows(wall, level)
        below = _lifted(wall, cases, windows, level)
        forces = _lifted(wall, cases, windows, level + _SAME_LEVEL + 1) - below
        height = f" at a height of {level / 1e3:.2f} m" * (level > levels[0])
        for (low, high), force, lower in zip(windows, forces.tolist(), below.tolist(), strict=True):
            if force > 0:
                name = f"the load that hangs from {low / 1e3:.2f} to {high / 1e3:.2f} m{height}"
                yield Hanger(name, force, ALONG_X, (low, high), level, lower)


def _of_walls(wall: TransferWall, loads: Sequence[Load], floors: Sequence[Sequence[Load]]) -> Iterator[Hanger]:
    heaviest = {(load.name, load.x): load for load in sorted(loads, key=lambda load: load.force)}
    for load in heaviest.values():
        if load.force <= 0 or any(abs(load.x - patch.x) <= patch.length / 2 for patch in wall.supports):
            continue
        half = load.length / 2 + min(_BESIDE * wall.thickness, wall.height / 3)
        window = (max(load.x - half, 0.0), min(load.x + half, wall.length))
        level = max(load.level or 0.0, 0.0) + _FOOT
        others = _in_cells(wall, floors, level + _SAME_LEVEL)
        within = (_cells(wall) >= window[0]) & (_cells(wall) <= window[1])
        name = load.name or f"the load at {load.x / 1e3:.2f} m"
        yield Hanger(name, load.force, ALONG_X, window, level, float((others @ within).max()), is_local=True)


def _windows(wall: TransferWall, level: float) -> list[Range]:
    """Lengths of concrete just above the floor that brings a load at this level."""
    floors = [wall.sole.depth if wall.sole else 0.0, *wall.joints]
    above = max([level, *(floor for floor in floors if abs(floor - level) < _SAME_LEVEL)]) + _FOOT
    return [
        (low, high)
        for start, end in solid_stretches(wall, [(0, above), (wall.length, above)])
        for low, high in pairwise(np.linspace(start, end, max(round((end - start) / _LENGTH), 1) + 1).tolist())
    ]


def _lifted(wall: TransferWall, cases: Sequence[Sequence[Load]], windows: Sequence[Range], level: float) -> Floats:
    """For each window, the most that hangs below a level in any case."""
    if not windows:
        return np.zeros(0)
    centres, halves = np.mean(windows, axis=1), np.ptp(windows, axis=1) / 2
    nearest = (np.abs(_cells(wall)[:, None] - centres) - halves).argmin(axis=1)
    forces = _in_cells(wall, cases, level) @ (nearest[:, None] == np.arange(len(windows)))
    return forces.max(axis=0, initial=0.0)


def _edges(wall: TransferWall) -> Floats:
    return np.linspace(0, wall.length, round(wall.length / _CELL) + 2)


def _cells(wall: TransferWall) -> Floats:
    return (_edges(wall)[1:] + _edges(wall)[:-1]) / 2


def _in_cells(wall: TransferWall, cases: Sequence[Sequence[Load]], level: float) -> Floats:
    """(cases, cells): what hangs below a level, clear of the supports."""
    edges, cells, rows = _edges(wall), _cells(wall), []
    is_free = np.all([np.abs(cells - patch.x) > patch.length / 2 for patch in wall.supports], axis=0)
    for loads in cases:
        hung = [(load.x, max(load.length, 1.0), load.force) for load in loads if (load.level or 0.0) < level]
        x, length, force = np.array(hung).reshape(-1, 3).T
        passed = np.clip((edges[1:-1, None] - x) / length + 0.5, 0, 1) @ force
        rows.append(np.diff(passed, prepend=0.0, append=force.sum()) * is_free)
    return np.array(rows)
