"""Finds each element and member of one revision in the next: by id, and by geometry where the ids were renewed."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

import numpy as np
import shapely

from loadpath.model.results import Box, MemberResult, Results

Key = TypeVar("Key", bound=Hashable)

_MARGIN = 0.05  # m; gives flat boxes a volume, and lets a slender member shift a little
# The least shared volume over joint volume: of strangers, and of members that are known to be of one element.
_STRANGERS, _KIN = 0.2, 0.05


def pair_elements(old: Mapping[str, Box], new: Mapping[str, Box]) -> dict[str, str]:
    """The new GlobalId of each old element that is still there."""
    kept = {key: key for key in old if key in new}
    gone = {key: box for key, box in old.items() if key not in kept}
    return kept | _pair_boxes(gone, {key: box for key, box in new.items() if key not in kept}, _STRANGERS)


def pair_members(old: Sequence[MemberResult], new: Sequence[MemberResult], now: Mapping[str, str]) -> dict[int, int]:
    """Old index to new index. A member only ever pairs with one of its own kind. `now` is from `pair_elements`."""
    new_index = {member.id: j for j, member in enumerate(new)}
    same_id = {i: new_index[member.id] for i, member in enumerate(old) if member.id in new_index}
    # Ids number the pieces of an element, so a piece more or less can hand an id to its neighbour: place goes first.
    pairs = {i: j for i, j in same_id.items() if _coincide(old[i].bounds_m, new[j].bounds_m)}
    for same_element in (True, False):
        groups: dict[tuple[str, ...], tuple[dict[int, Box], dict[int, Box]]] = defaultdict(lambda: ({}, {}))
        for side, (members, taken) in enumerate(((old, set(pairs)), (new, set(pairs.values())))):
            for index, member in enumerate(members):
                if index not in taken and member.bounds_m:
                    element = [now.get(key, key) for key in member.global_ids[:1] if same_element]
                    groups[member.kind, *element][side][index] = member.bounds_m
        for old_boxes, new_boxes in groups.values():
            pairs |= _pair_boxes(old_boxes, new_boxes, _KIN if same_element else _STRANGERS)
        taken = set(pairs.values())
        pairs |= {i: j for i, j in same_id.items() if i not in pairs and j not in taken}
    return pairs


def successors(old: Results, new: Results) -> dict[str, MemberResult]:
    """Each old member's id, with what that member is in the new revision."""
    pairs = pair_members(old.members, new.members, pair_elements(old.elements, new.elements))
    return {old.members[i].id: new.members[j] for i, j in pairs.items()}


def _pair_boxes(old: Mapping[Key, Box], new: Mapping[Key, Box], least_overlap: float) -> dict[Key, Key]:
    """One to one, the best overlap first."""
    if not old or not new:
        return {}
    grow = np.array([[-_MARGIN], [_MARGIN]])
    a, b = np.array(list(old.values())) + grow, np.array(list(new.values())) + grow
    plans = [shapely.box(*boxes[:, :, :2].reshape(-1, 4).T) for boxes in (a, b)]
    i, j = shapely.STRtree(plans[1]).query(plans[0])
    shared = np.clip(np.minimum(a[i, 1], b[j, 1]) - np.maximum(a[i, 0], b[j, 0]), 0, None).prod(axis=1)
    overlap = shared / ((a[i, 1] - a[i, 0]).prod(axis=1) + (b[j, 1] - b[j, 0]).prod(axis=1) - shared)
    best_first = np.lexsort((j, i, -overlap))[: np.count_nonzero(overlap >= least_overlap)]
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
