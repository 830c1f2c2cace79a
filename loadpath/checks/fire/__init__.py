"""What the checks of fire share. Each kind has its own in its module `fire`."""
