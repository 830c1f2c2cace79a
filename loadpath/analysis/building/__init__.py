"""One model of the whole building: `idealisation` makes it, `assembly` and `frontal` solve it, `whole` reads it."""

from loadpath.analysis.building.whole import solve_building

__all__ = ["solve_building"]
