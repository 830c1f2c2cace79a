"""The loads on the structure, and their combinations."""
