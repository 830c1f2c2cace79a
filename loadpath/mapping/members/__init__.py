"""Makes the members of each kind from the structure."""
