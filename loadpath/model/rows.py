"""Floors that stand on one row of columns. Across the row, nothing but the columns' feet keeps them upright."""

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.structure import Part, Structure

PARALLEL = 0.751  # the least squared cosine: just under 30 degrees, so that rounding does not decide that common angle
_WIDEST_ROW = 500.0  # columns that are staggered by more form couples


def are_parallel(first: Floats, second: Floats) -> bool:
    """Of two unit vectors in plan."""
    return float(first @ second) ** 2 >= PARALLEL


class ColumnRows:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._across: dict[str, Floats | None] = {}
        self._alone: dict[str, bool] = {}

    def across(self, column: Part) -> Floats | None:
        """The direction across the row, where all that holds this column's head stands on that row."""
        found = None
        for support in self._structure.holders(column):
            floor = self._structure.floor_of[support.through.id].id if support.through else support.upper
            across = self._across_floor(floor)
            if across is None or (found is not None and not are_parallel(found, across)):
                return None
            found = across
        return found

    def tipping(self, column: Part) -> Floats | None:
        """The direction in which no floor, here or higher up, can take a moment off it."""
        highest = self._structure.highest_piece(column)
        if (across := self.across(highest)) is None or column.spec.keys.braced:
            return None
        for upper in self._structure.columns_on(highest):
            above = across if self._structure.is_cantilever(upper) else self.tipping(upper)
            if above is None or not are_parallel(above, across):
                return None
        return across

    def sway(self, column: Part) -> Floats | None:
        """The direction in which a slab on its head is free to move. A bare frame counts as braced."""
        if (across := self.across(column)) is None:
            return None
        floors = [self._structure.floors.get(support.upper) for support in self._structure.holders(column)]
        return across if any(floor and floor.slabs and self._stands_alone(floor.id) for floor in floors) else None

    def _across_floor(self, node: str) -> Floats | None:
        if node not in self._across:
            lower = [self._structure.parts.get(support.lower) for support in self._structure.under(node)]
            columns = [part for part in lower if part and part.role == "column"]
            on_columns = node in self._structure.floors and len(columns) == len(lower) > 1
            self._across[node] = _across_line(columns) if on_columns else None
        return self._across[node]

    def _stands_alone(self, floor: str) -> bool:
        """Whether all that its columns carry, up to the roof, rests on nothing else."""
        if floor not in self._alone:
            structure = self._structure
            row = {support.lower for support in structure.under(floor)}
            reached, waiting = set(row), list(row)
            while waiting:
                for support in structure.over(waiting.pop()):
                    part = structure.parts.get(support.upper)
                    if support.upper not in reached and not (part and part.role == "weight"):
                        reached.add(support.upper)
                        waiting.append(support.upper)
            self._alone[floor] = all(each.lower in reached for node in reached - row for each in structure.under(node))
        return self._alone[floor]


def _across_line(columns: list[Part]) -> Floats | None:
    """The feet count too: columns that splay hold each other."""
    heads, feet = np.array([(column.end[:2], column.start[:2]) for column in columns]).transpose(1, 0, 2)
    arms = heads - heads.mean(axis=0)
    across = np.linalg.eigh(arms.T @ arms)[1][:, 0]
    return across if max(np.ptp(heads @ across), np.ptp(feet @ across)) <= _WIDEST_ROW else None
