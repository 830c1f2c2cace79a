"""Placements, curves and solids."""
