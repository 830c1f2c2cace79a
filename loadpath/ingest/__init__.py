"""Files to elements: solids, bar centre lines, materials and given forces."""
