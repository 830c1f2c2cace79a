"""The stability of the building: one member for each block that stands free."""

from loadpath.analysis.actions.stability import load
from loadpath.analysis.loads.blocks import blocks_of, buildings_among
from loadpath.checks.runner import one_by_one
from loadpath.checks.stability import check
from loadpath.kinds import Kind
from loadpath.mapping.members.stability import members_of
from loadpath.model.members.stability import Stability
from loadpath.model.settings import Settings
from loadpath.model.structure import Structure


def find(structure: Structure, settings: Settings) -> list[Stability]:
    """None where the settings say that something else holds the building."""
    if settings.analysis.lateral == "held":
        return []
    blocks = blocks_of(structure)
    return members_of(structure, buildings_among(blocks, structure), blocks)


KIND = Kind("stability", Stability, find, load, one_by_one(check), needs_building=True)
