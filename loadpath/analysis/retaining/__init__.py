"""A strip of retaining wall in the ground: earth pressures, Blum's embedment, and the beam on soil springs."""
