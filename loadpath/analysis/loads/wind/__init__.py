"""Wind by EN 1991-1-4, from the outline of each block."""

from loadpath.analysis.loads.wind.forces import WindLoads

__all__ = ["WindLoads"]
