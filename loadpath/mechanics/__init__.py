"""A code-neutral solver for reinforced sections."""
