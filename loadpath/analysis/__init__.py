"""Members to actions."""
