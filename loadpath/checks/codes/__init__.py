"""Pure formulas per standard, and national parameters as data."""
