"""Shares the load on a rigid cap over piles of equal stiffness."""

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
IN_LINE = 0.26  # piles that stray less than this many widths from a line resist no moment about it


def share(piles: _Floats, N: _Floats | float, moment: _Floats, width: float = 200.0) -> tuple[_Floats, _Floats]:
    """Vertical pile forces (piles, ...), and the moment (2, ...) that piles in one line cannot resist axially.

    `piles` is (piles, 2). `moment` (2, ...) is the load times its x and its y, from the origin of `piles`.
    `width` is that of a pile.
    """
    centre = piles.mean(axis=0)
    arms = piles - centre
    about_centre = moment - np.multiply.outer(centre, N)
    inertia, axes = np.linalg.eigh(arms.T @ arms)
    stiff = inertia > len(piles) * (IN_LINE * width) ** 2
    influence = arms @ (axes[:, stiff] / inertia[stiff]) @ axes[:, stiff].T
    forces = np.asarray(N) / len(piles) + np.tensordot(influence, about_centre, 1)
    return forces, about_centre - np.tensordot(arms.T, forces, 1)
