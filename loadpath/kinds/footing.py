"""Pads, strips and rafts on the soil."""

from loadpath.analysis.actions.footing import load
from loadpath.checks.footing import check
from loadpath.checks.runner import one_by_one
from loadpath.kinds import Kind
from loadpath.mapping.members.footing import find
from loadpath.model.members.footing import Footing

KIND = Kind("footing", Footing, find, load, one_by_one(check), needs_building=True)
