"""Walls that stand on their whole length: one member for each storey."""

from loadpath.analysis.actions.wall import load
from loadpath.checks.runner import one_by_one
from loadpath.checks.wall import check
from loadpath.kinds import Kind
from loadpath.mapping.members.wall import find
from loadpath.model.members.wall import Wall

KIND = Kind("wall", Wall, find, load, one_by_one(check), needs_building=True)
