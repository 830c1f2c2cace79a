"""One record per member kind. A member with its actions serialises to JSON, so any worker can check it."""
