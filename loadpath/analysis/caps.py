"""A rigid cap shares its load linearly between equal piles."""

from collections.abc import Sequence

import numpy as np

from loadpath.analysis.ledger import Load, Share, moment_about
from loadpath.analysis.sampling import centre_of
from loadpath.model.structure import Support

_IN_LINE = 0.26  # piles that stray less than this many widths from a line stand in it


def share_rigidly(loads: Sequence[Load], supports: Sequence[Support]) -> list[Share]:
    """R = N / n + M x / sum(x^2) on each principal axis. What no couple can take stays a moment on every pile."""
    heads = np.array([centre_of(support.contact) for support in supports])
    centre, count = heads.mean(axis=0), len(heads)
    offsets = heads - centre
    moment = moment_about(centre, loads)
    forces = np.tile(sum(load.forces.sum(axis=0) for load in loads) / count, (count, 1))
    width = np.sqrt(np.mean([support.contact.area for support in supports]))
    for inertia, axis in zip(*_principal_axes(offsets), strict=True):
        if inertia > count * (_IN_LINE * width) ** 2:
            forces += np.outer(offsets @ axis / inertia, axis @ moment)
            moment = moment - np.outer(axis, axis @ moment)
    return [Share(head[None], force[None], moment=moment / count) for head, force in zip(heads, forces, strict=True)]


def _principal_axes(offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    inertias, axes = np.linalg.eigh(offsets.T @ offsets)
    return inertias, axes.T
