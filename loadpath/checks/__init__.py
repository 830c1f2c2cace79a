"""Members with their actions to results."""
