"""Measures elements, and cuts and joins them into bodies."""
