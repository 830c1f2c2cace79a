"""Finds each element and member of one revision in the next: by id, and by geometry where the ids were renewed."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

import numpy as np
import shapely

from loadpath.model.results import Box, MemberResult

Key = TypeVar("Key", bound=Hashable)

_MARGIN = 0.05  # m; gives flat boxes a volume, and lets a slender member shift a little
_LEAST_OVERLAP = 0.4  # shared volume over joint volume


def pair_elements(old: Mapping[str, Box], new: Mapping[str, Box]) -> dict[str, str]:
    """The new GlobalId of each old element that is still there."""
    kept = {key: key for key in old if key in new}
    gone = {key: box for key, box in old.items() if key not in kept}
    return kept | pair_boxes(gone, {key: box for key, box in new.items() if key not in kept})


def pair_members(old: Sequence[MemberResult], new: Sequence[MemberResult]) -> dict[int, int]:
    """Old index to new index. A member only ever pairs with one of its own kind."""
    new_index = {member.id: j for j, member in enumerate(new)}
    same_id = {i: new_index[member.id] for i, member in enumerate(old) if member.id in new_index}
    # Ids number the pieces of an element, so a piece more or less can hand an id to its neighbour: place goes first.
    pairs = {i: j for i, j in same_id.items() if _coincide(old[i].bounds_m, new[j].bounds_m)}
    for same_element in (True, False):
        groups: dict[tuple[str, ...], tuple[dict[int, Box], dict[int, Box]]] = defaultdict(lambda: ({}, {}))
        for side, (members, taken) in enumerate(((old, set(pairs)), (new, set(pairs.values())))):
            for index, member in enumerate(members):
                if index not in taken and member.bounds_m:
                    groups[member.kind, *member.global_ids[:same_element]][side][index] = member.bounds_m
        for old_boxes, new_boxes in groups.values():
            pairs |= pair_boxes(old_boxes, new_boxes)
        taken = set(pairs.values())
        pairs |= {i: j for i, j in same_id.items() if i not in pairs and j not in taken}
    return pairs


def pair_boxes(old: Mapping[Key, Box], new: Mapping[Key, Box]) -> dict[Key, Key]:
    """One to one, the best overlap first."""
    if not old or not new:
        return {}
    grow = np.array([[-_MARGIN], [_MARGIN]])
    a, b = np.array(list(old.values())) + grow, np.array(list(new.values())) + grow
    plans = [shapely.box(*boxes[:, :, :2].reshape(-1, 4).T) for boxes in (a, b)]
    i, j = shapely.STRtree(plans[1]).query(plans[0])
    shared = np.clip(np.minimum(a[i, 1], b[j, 1]) - np.maximum(a[i, 0], b[j, 0]), 0, None).prod(axis=1)
    overlap = shared / ((a[i, 1] - a[i, 0]).prod(axis=1) + (b[j, 1] - b[j, 0]).prod(axis=1) - shared)
    best_first = np.lexsort((j, i, -overlap))[: np.count_nonzero(overlap >= _LEAST_OVERLAP)]
    old_keys, new_keys = list(old), list(new)
    pairs: dict[Key, Key] = {}
    taken = set()
    for at, to in zip(i[best_first].tolist(), j[best_first].tolist(), strict=True):
        if old_keys[at] not in pairs and to not in taken:
            pairs[old_keys[at]] = new_keys[to]
            taken.add(to)
    return pairs


def _coincide(old: Box | None, new: Box | None) -> bool:
    if old is None or new is None:
        return True
    return all(abs(a - b) <= _MARGIN for corner in (0, 1) for a, b in zip(old[corner], new[corner], strict=True))
