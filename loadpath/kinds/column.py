"""Columns: one member for each storey-high piece."""

from loadpath.analysis.actions.column import load
from loadpath.checks.column import check
from loadpath.kinds import Kind
from loadpath.mapping.members.column import find
from loadpath.model.members.column import Column

KIND = Kind("column", Column, find, load, check)
