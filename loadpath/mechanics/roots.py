"""Finds one root for each section at once."""

from collections.abc import Callable

import numpy as np

from loadpath.mechanics.arrays import Floats, Rows

_MOST_STEPS = 120
_NARROWEST = 1e-12  # of the first bracket


def find_roots(
    residual_for: Callable[[Rows], Callable[[Floats], Floats]],
    low: Floats,
    high: Floats,
    guess: Floats,
    slope: Floats,
    tolerance: float,
) -> Floats:
    """Where a residual that is negative at `low` and positive at `high` is within `tolerance` of zero.

    `residual_for(rows)` gives the residual of those rows alone, so that the slow rows do not hold up the rest. It takes
    secant steps, starting from `guess` with `slope`, and halves the bracket where they stray or stall. A row stops
    once it has converged, which keeps its root independent of the others. A NaN residual ends its row.
    """
    roots = np.array(guess, float)
    rows: Rows = np.arange(len(roots))
    x = roots.copy()
    residual = residual_for(rows)
    narrowest = _NARROWEST * (high - low)
    last_x, last_f = x, np.full(len(x), np.inf)
    for step in range(_MOST_STEPS):
        f = residual(x)
        low, high = np.where(f < 0, x, low), np.where(f < 0, high, x)
        active = (np.abs(f) > tolerance) & (high - low > narrowest)
        roots[rows] = x
        if not active.any():
            break
        with np.errstate(divide="ignore", invalid="ignore"):
            if step:
                slope = (f - last_f) / (x - last_x)
            secant = x - f / slope
        progress = (np.abs(f) < 0.6 * np.abs(last_f)) | (step % 2 == 1)
        following = np.where((low < secant) & (secant < high) & progress, secant, (low + high) / 2)
        last_x, last_f, x = x, f, np.where(active, following, x)
        if len(rows) > 32 and np.count_nonzero(active) < 0.6 * len(rows):
            rows = rows[active]
            x, last_x, last_f, low, high, narrowest = np.array([x, last_x, last_f, low, high, narrowest])[:, active]
            residual = residual_for(rows)
    return roots
