"""What follows the load down, worked out once the loads are known. Every method of analysis ends with these."""

from loadpath.analysis.passes.finishing import finish
from loadpath.analysis.passes.raising import lacking_loads, raised_to_rows

__all__ = ["finish", "lacking_loads", "raised_to_rows"]
