"""The order in which the building is cast: each floor with the columns and walls under it."""

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.model.structure import GREATEST_GAP, Structure, Support

_LOWEST_STOREY = 2000.0  # floors that are closer in level than this are cast together


class Stages:
    """They count from 0. Nothing is cast before what carries it, and a wall of several storeys rises with them."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._tops: list[float] = []  # the highest floor of each stage
        lowest = -np.inf
        for level in sorted(floor.top for floor in structure.floors.values()):
            if level > lowest + _LOWEST_STOREY:
                self._tops.append(level)
                lowest = level
            self._tops[-1] = level
        self.first: dict[str, int] = {}  # by floor, and by part outside the floors
        for name in reversed(structure.order):
            if name in structure.floors:
                level = structure.floors[name].top
            else:
                carried = [each.level for each in structure.over(name) if not each.hung]
                level = min([structure.parts[name].top, *carried]) - GREATEST_GAP
            self.first[name] = max([self._at(level), *map(self._under, structure.under(name))])

    def of_rows(self, wall: str, z_edges: Floats, joints: dict[Support, float]) -> Ints:
        """For each row of a wall's cells. A row stands before anything that rests on it, at the levels `joints`."""
        rows = np.maximum(np.searchsorted(self._tops, z_edges[:-1] + GREATEST_GAP), self.first[wall])
        for support, level in joints.items():
            is_under = z_edges[:-1] < level - 1
            rows[is_under] = np.minimum(rows[is_under], self.first[support.upper])
        rows[0] = self.first[wall]
        return np.minimum(rows, max(self._at(z_edges[-1] - GREATEST_GAP), self.first[wall]))

    def _at(self, level: float) -> int:
        return int(np.searchsorted(self._tops, level))

    def _under(self, support: Support) -> int:
        return self.first.get(support.lower, 0)
