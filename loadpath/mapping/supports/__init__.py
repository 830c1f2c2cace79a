"""Finds what rests on what, and what is wrong with that."""
