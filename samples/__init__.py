"""Sample buildings, and the small IFC writer that makes them."""
