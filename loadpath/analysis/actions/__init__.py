"""Gives each kind of member its design actions, from the takedown or from the forces file."""
