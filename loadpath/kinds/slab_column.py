"""Punching of a slab at a column or a pile."""

from loadpath.analysis.actions.slab_column import load
from loadpath.checks.slab_column import check
from loadpath.kinds import Kind
from loadpath.mapping.members.slab_column import find
from loadpath.model.members.slab_column import SlabColumn

KIND = Kind("slab_column", SlabColumn, find, load, check)
