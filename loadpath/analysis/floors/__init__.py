"""Shares the load on a floor between its supports."""
