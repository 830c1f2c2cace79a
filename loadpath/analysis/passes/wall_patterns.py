"""A support of a transfer wall takes no less than statics gives it, with no imposed load on the spans that lift it."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from loadpath.analysis.takedown.wall_spans import WallStatics
from loadpath.model.base import Floats
from loadpath.model.cases import IMPOSED, PERMANENT
from loadpath.model.loads import Reaction, Takedown
from loadpath.model.structure import Structure


def with_wall_patterns(takedown: Takedown, structure: Structure, *, patterned: bool) -> Takedown:
    """With the difference as surplus, down to the foundations. For the whole-building model."""
    loads = dict(takedown.loads)
    arriving = defaultdict[str, Floats](lambda: np.zeros(len(takedown.cases)))
    for node in structure.order:
        own, part = loads[node], structure.parts.get(node)
        if part is None or not own.reactions or not (node in arriving or node in structure.transfer_walls):
            continue
        carried = np.array([max(reaction.force[0, PERMANENT], 1.0) for reaction in own.reactions])
        passed = np.outer(carried / carried.sum(), arriving[node])
        if node in structure.transfer_walls and part.elevation is not None:
            statics = WallStatics(part, structure, takedown)
            gained = -np.minimum(statics.imposed_by_stretch, 0).sum(axis=1) * patterned
            for more, reaction in zip(gained, own.reactions, strict=True):
                more[IMPOSED] -= (reaction.force - reaction.force[0])[:, IMPOSED].max(axis=0)  # the floors' patterns
            passed += gained.clip(0) + statics.shortfall.clip(0)
        for reaction, more in zip(own.reactions, passed, strict=True):
            if more.any() and reaction.support.lower not in structure.transfer_walls:  # those count it themselves
                arriving[reaction.support.lower] += more
    for node in arriving.keys() & loads.keys():
        loads[node] = replace(loads[node], surplus=loads[node].surplus + arriving[node])
    return replace(takedown, loads=loads)


def with_lifted_columns(takedown: Takedown, structure: Structure) -> Takedown:
    """With one more pattern in each reaction of a transfer wall on a column that imposed load can pull up."""
    loads = dict(takedown.loads)
    for wall in (structure.parts[name] for name in structure.transfer_walls):
        if wall.elevation is None:
            continue
        lifting = np.minimum(WallStatics(wall, structure, takedown).imposed_by_stretch, 0).sum(axis=1)
        pairs = zip(loads[wall.id].reactions, lifting, strict=True)
        reactions = tuple(
            _lifted(reaction, pull) if _is_column(reaction, structure) else reaction for reaction, pull in pairs
        )
        loads[wall.id] = replace(loads[wall.id], reactions=reactions)
    return replace(takedown, loads=loads)


def _is_column(reaction: Reaction, structure: Structure) -> bool:
    lower = structure.parts.get(reaction.support.lower)
    return lower is not None and lower.role == "column"


def _lifted(reaction: Reaction, pull: Floats) -> Reaction:
    """The new pattern keeps the moments of the first."""
    if not pull.any():
        return reaction
    force = reaction.force[:1].copy()
    force[:, IMPOSED] = pull[IMPOSED]
    moment, shear = (
        None if each is None else np.vstack([each, each[:1]]) for each in (reaction.moment, reaction.shear)
    )
    return replace(reaction, force=np.vstack([reaction.force, force]), moment=moment, shear=shear)
