"""Design moments for bars along x and y, from a plate's moments with twist."""

import numpy as np

from loadpath.model.base import Floats

_AT_ONCE = 128  # places, so that their combinations stay in the processor's cache


def wood_armer(m_x: Floats, m_y: Floats, m_xy: Floats) -> Floats:
    """(4, ...): the moments for the bottom bars along x and y, and for the top bars. None is negative."""
    return np.array([*_one_face(m_x, m_y, m_xy), *_one_face(-m_x, -m_y, m_xy)])


def _one_face(m_x: Floats, m_y: Floats, m_xy: Floats) -> tuple[Floats, Floats]:
    twist = np.abs(m_xy)
    x = np.where(m_y + twist < 0, m_x + twist**2 / np.maximum(np.abs(m_y), 1e-9), m_x + twist)
    y = np.where(m_x + twist < 0, m_y + twist**2 / np.maximum(np.abs(m_x), 1e-9), m_y + twist)
    return np.maximum(x, 0.0), np.maximum(y, 0.0)


def envelope(moments: Floats, factors: Floats) -> Floats:
    """(4, places), from moments (places, 3, patterns, cases) and factors (cases, combinations).

    A design moment lies between m and m ± |mxy|, so it tries the patterns and combinations in which those peak.
    """
    acting = np.abs(moments).max(axis=(0, 1, 2), initial=0.0) > 0
    distinct = np.unique(factors[acting], axis=1).astype(np.float32) if acting.any() else np.zeros((0, 1), np.float32)
    found = []
    for first in range(0, len(moments), _AT_ONCE):
        some = moments[first : first + _AT_ONCE][..., acting].astype(np.float32)
        combined = (some.reshape(int(np.prod(some.shape[:3])), -1) @ distinct).reshape(len(some), 3, -1)
        twist = np.abs(combined[:, 2:])
        m = combined[:, :2]
        worst = np.hstack([(m + twist).argmax(axis=2), (m - twist).argmin(axis=2), m.argmax(axis=2), m.argmin(axis=2)])
        found.append(np.take_along_axis(combined, worst[:, None], axis=2))
    governing = np.concatenate(found).astype(float)
    return np.asarray(wood_armer(governing[:, 0], governing[:, 1], governing[:, 2]).max(axis=2))
