"""Shares the load on a cap over piles of equal stiffness."""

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


def bending_change(rows: _Floats, springs: _Floats, loads: _Floats, EI: float, GA: float) -> _Floats:
    """(rows, loads): what each row of piles takes more of a unit load when the cap bends than when it is rigid.

    The cap is a Timoshenko beam on springs. `rows` and `loads` are positions along it, and `GA` is its shear stiffness.
    """

    def reactions(flexible: float) -> _Floats:
        def lift(at: _Floats) -> _Floats:  # of the beam at each row, under an upward unit force at each place
            distance = np.abs(rows[:, None] - at)
            return flexible * (distance**3 / (12 * EI) - distance / (2 * GA)) * springs.mean()

        motions = np.vstack([np.ones(len(rows)), rows / np.ptp(rows)])
        system = np.block([[lift(rows) + np.diag(springs.mean() / springs), motions.T], [motions, np.zeros((2, 2))]])
        return np.linalg.solve(system, np.vstack([lift(loads), np.ones(len(loads)), loads / np.ptp(rows)]))[:-2]

    return reactions(1.0) - reactions(0.0)
