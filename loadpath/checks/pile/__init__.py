"""The checks of a pile. `sheet.check_piles` runs them."""
