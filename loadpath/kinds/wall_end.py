"""Punching of a slab at the free end of a wall under it."""

from loadpath.analysis.actions.slab_column import load_wall_end
from loadpath.checks.slab_column import check
from loadpath.kinds import Kind
from loadpath.mapping.members.wall_end import find
from loadpath.model.members.slab_column import WallEnd

KIND = Kind("wall_end", WallEnd, find, load_wall_end, check)
