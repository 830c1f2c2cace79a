"""Checks the structure against the raw solids: every weight and every floor area is applied, or listed."""
