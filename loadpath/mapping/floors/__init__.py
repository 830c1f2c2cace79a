"""Gathers slabs and beams into floors, and divides those into zones."""
