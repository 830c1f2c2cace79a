"""Carries the load down floor by floor, with the building held sideways."""

from loadpath.analysis.takedown.descent import take_down

__all__ = ["take_down"]
