"""Decides what each element is, what it is made of and what it weighs."""
