"""`report.html`: the calculation report, as one file that needs no network."""

from loadpath.reports.html.page import render

__all__ = ["render"]
