"""`issues.bcf`: the findings as topics for a BIM viewer."""

from loadpath.reports.bcf.archive import render

__all__ = ["render"]
