"""What the checks of beams and slabs share: cracked sections, crack widths, deflection and shear without links."""
