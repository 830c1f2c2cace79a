"""The order in which the building is cast: each floor with the columns and walls under it."""

import numpy as np

from loadpath.model.structure import GREATEST_GAP, Structure

_LOWEST_STOREY = 2000.0  # floors that are closer in level than this are cast together


def casting_stages(structure: Structure) -> dict[str, int]:
    """From 0, for each floor and each part outside the floors. Nothing is cast before what carries it."""
    tops: list[float] = []  # the highest floor of each stage
    lowest = -np.inf
    for level in sorted(floor.top for floor in structure.floors.values()):
        if level > lowest + _LOWEST_STOREY:
            tops.append(level)
            lowest = level
        tops[-1] = level
    stages: dict[str, int] = {}
    for node in reversed(structure.order):
        top = structure.floors[node].top if node in structure.floors else structure.parts[node].top - GREATEST_GAP
        below = (stages.get(support.lower, 0) for support in structure.under(node))
        stages[node] = max([int(np.searchsorted(tops, top)), *below])
    return stages
