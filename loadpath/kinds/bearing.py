"""Bearings: one member for each place where a transfer wall rests on a column."""

from loadpath.analysis.actions.bearing import load
from loadpath.checks.bearing import check
from loadpath.checks.runner import one_by_one
from loadpath.kinds import Kind
from loadpath.mapping.members.bearing import find
from loadpath.model.members.bearing import Bearing

KIND = Kind("bearing", Bearing, find, load, one_by_one(check))
