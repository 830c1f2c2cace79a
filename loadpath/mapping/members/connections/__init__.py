"""Reads a slab where it meets a column, a pile or a wall end: its edges, its depth and its bars."""
