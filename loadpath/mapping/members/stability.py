"""Makes a member of each block of the building, or one for a model that has no floors to sway."""

from collections.abc import Mapping, Sequence

import numpy as np

from loadpath.mapping.members.identity import part_bounds
from loadpath.model.fields import Block
from loadpath.model.members.stability import Stability
from loadpath.model.structure import Part, Structure


def members_of(structure: Structure, buildings: Mapping[str, Block], blocks: Sequence[Block]) -> list[Stability]:
    """`buildings` holds the blocks with real floors, by the id of their member."""
    file = next((file for file in structure.building.files if file.building_id), None)
    name, global_ids = (file.building_name or "Building", (file.building_id,)) if file else ("Building", ())
    if not buildings:
        parts = [structure.parts[part] for block in blocks for part in block.parts]
        if not any(part.is_checked for part in parts):
            return []
        return [
            Stability(id="stability:building", name=name, global_ids=global_ids, bounds_m=_bounds(structure, parts))
        ]
    members = []
    for number, (member_id, block) in enumerate(buildings.items(), 1):
        floors = [structure.floors[floor] for floor in block.floors]
        parts = [structure.parts[part] for part in block.parts] + [p for f in floors for p in f.slabs + f.beams]
        members.append(
            Stability(
                id=member_id,
                name=f"{name}, block {number}" if len(buildings) > 1 else name,
                global_ids=global_ids,
                bounds_m=_bounds(structure, parts),
                block=block.id,
            )
        )
    return members


def _bounds(structure: Structure, parts: Sequence[Part]) -> list[list[float]]:
    corners = np.vstack([part_bounds(part) for part in parts]) + structure.building.origin
    return (np.round([corners.min(axis=0), corners.max(axis=0)]) / 1000 + 0.0).tolist()
