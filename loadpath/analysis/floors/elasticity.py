"""Uncracked concrete in plane stress, for plates and walls."""

import numpy as np

POISSON = 0.2
COUPLING = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
