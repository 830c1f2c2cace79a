"""Elements to members and the support graph."""
