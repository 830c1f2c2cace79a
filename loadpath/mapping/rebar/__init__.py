"""Finds the host and the role of each bar."""
