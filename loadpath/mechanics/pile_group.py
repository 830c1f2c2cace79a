"""Shares the load on a rigid cap over piles of equal stiffness."""

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
IN_LINE = 50.0  # piles whose root-mean-square distance from a line is less than this resist no moment about it


def share(piles: _Floats, N: _Floats | float, moment: _Floats) -> tuple[_Floats, _Floats]:
    """Vertical pile forces (piles, ...), and the moment (2, ...) that piles in one line cannot resist axially.

    `piles` is (piles, 2). `moment` (2, ...) is the load times its x and its y, from the origin of `piles`.
    """
    centre = piles.mean(axis=0)
    arms = piles - centre
    about_centre = moment - np.multiply.outer(centre, N)
    inertia, axes = np.linalg.eigh(arms.T @ arms)
    stiff = inertia > len(piles) * IN_LINE**2
    influence = arms @ (axes[:, stiff] / inertia[stiff]) @ axes[:, stiff].T
    forces = np.asarray(N) / len(piles) + np.tensordot(influence, about_centre, 1)
    return forces, about_centre - np.tensordot(arms.T, forces, 1)
