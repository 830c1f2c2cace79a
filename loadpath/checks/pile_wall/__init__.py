"""The checks of a pile wall as a whole. `sheet.check_wall` runs them."""
