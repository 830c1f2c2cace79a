"""Design moments for bars along x and y, from a plate's moments with twist."""

import numpy as np

from loadpath.model.base import Floats

_AT_ONCE = 32  # places, so that their combinations stay in the processor's cache


def wood_armer(m_x: Floats, m_y: Floats, m_xy: Floats) -> Floats:
    """(4, ...): the moments for the bottom bars along x and y, and for the top bars. None is negative."""
    return np.maximum(_before_zero(m_x, m_y, m_xy), 0.0)


def _before_zero(m_x: Floats, m_y: Floats, m_xy: Floats) -> list[Floats]:
    """m + |mxy|; or m + mxy² / |m across|, where the moment across presses that face harder than the twist."""
    twist, square = np.maximum(np.abs(m_xy), 1e-9), m_xy * m_xy
    faces = ((m_x, -m_y), (m_y, -m_x), (-m_x, m_y), (-m_y, m_x))
    return [m + square / np.maximum(twist, pressing) for m, pressing in faces]


def envelope(moments: Floats, factors: Floats) -> Floats:
    """(4, places), from moments (places, 3, patterns, cases) and factors (cases, combinations)."""
    acting = np.abs(moments).max(axis=(0, 1, 2), initial=0.0) > 0
    found = np.zeros((4, len(moments)))
    if not acting.any():
        return found
    distinct = np.unique(factors[acting], axis=1).astype(np.float32)
    for first in range(0, len(moments), _AT_ONCE):
        some = moments[first : first + _AT_ONCE].transpose(1, 0, 2, 3)[..., acting].astype(np.float32)
        combined = (some.reshape(-1, some.shape[3]) @ distinct).reshape(3, some.shape[1], -1)
        found[:, first : first + _AT_ONCE] = [layer.max(axis=1) for layer in _before_zero(*combined)]
    return np.maximum(found, 0.0)
