"""What a wall member takes from the model: its storeys, its openings and its bars."""
