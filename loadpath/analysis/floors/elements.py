"""Finite elements. A node has a deflection w, downward positive, and the slopes dw/dx and dw/dy."""

import numpy as np

from loadpath.analysis.floors.elasticity import COUPLING, POISSON
from loadpath.model.base import Floats
from loadpath.model.plans import signed_areas

_MIDSIDES = np.array([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
_HINGE_FIXITY = 1e-3  # what a hinge keeps, so that a cantilever still stands


def rigidity(modulus: float, thickness: float) -> float:
    """D = E h^3 / (12 (1 - nu^2)), Nmm."""
    return modulus * thickness**3 / (12 * (1 - POISSON**2))


def coordinate_gradients(corners: Floats) -> Floats:
    """(triangles, 3, 2): the gradient of each area coordinate."""
    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    return np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1) / (2 * signed_areas(corners))[:, None, None]


def corner_curvatures(corners: Floats) -> Floats:
    """(triangles, 3 corners, 3, 9): w_xx, w_yy and 2 w_xy of the discrete Kirchhoff triangle. They vary linearly.

    The slopes are quadratic. At the middle of a side, the slope along it is that of a cubic, and the slope across it
    is the mean of those at its ends.
    """
    count = len(corners)  # the triangles are the last axis here, which is the quick way round for numpy
    points, gradients = corners.transpose(1, 2, 0).copy(), coordinate_gradients(corners).transpose(1, 2, 0).copy()
    change = np.zeros((3, 2, 2, 9, count))  # by corner: the gradient of each slope
    for i in range(3):
        j = (i + 1) % 3
        side = points[j] - points[i]
        per_length = side / (side**2).sum(axis=0)
        blend = 0.5 * np.eye(2)[:, :, None] - 0.75 * side[:, None] * per_length
        for corner, other, sign in ((i, j, -1.5), (j, i, 1.5)):
            # The shape function of a side's middle has a gradient at the side's two ends alone.
            middle = 4 * gradients[other][:, None]
            from_deflection, from_slopes = sign * middle * per_length, middle[:, None] * blend
            change[corner, :, :, 3 * corner] += from_deflection
            change[corner, :, :, 3 * other] -= from_deflection
            for node in (i, j):
                change[corner, :, :, 3 * node + 1 : 3 * node + 3] += from_slopes
        for corner, slope in np.ndindex(3, 2):
            change[corner, :, slope, 3 * i + 1 + slope] += (3 if corner == i else -1) * gradients[i]
    curvatures = np.stack([change[:, 0, 0], change[:, 1, 1], change[:, 0, 1] + change[:, 1, 0]], axis=1)
    return np.ascontiguousarray(curvatures.transpose(3, 0, 1, 2))


def triangle_stiffness(corners: Floats, curvatures: Floats, rigidities: Floats) -> Floats:
    """(triangles, 9, 9), integrated exactly at the middles of the sides."""
    root = np.kron(_MIDSIDES, np.linalg.cholesky(COUPLING).T)
    strains = root @ curvatures.reshape(-1, 9, 9)
    scale = rigidities * np.abs(signed_areas(corners)) / 3
    return (strains.transpose(0, 2, 1) * scale[:, None, None]) @ strains


def beam_stiffness(runs: Floats, EI: Floats, GJ: Floats, hinges: np.ndarray) -> Floats:
    """(elements, 6, 6) for elements that run so far in plan. `hinges` is (elements, 2)."""
    length = np.hypot(*runs.T)
    along = runs / length[:, None]
    turns = np.zeros((len(runs), 2, 6))  # of each end against the chord
    turns[:, :, 0], turns[:, :, 3] = 1 / length[:, None], -1 / length[:, None]
    turns[:, 0, 1:3] = turns[:, 1, 4:6] = along
    fixed = np.array([[4.0, 2.0], [2.0, 4.0]])
    hinged = 3 * np.eye(2) * ~hinges[:, None, :] + _HINGE_FIXITY * fixed
    bending = np.where(hinges.sum(axis=1)[:, None, None] > 0, hinged, fixed) * (EI / length)[:, None, None]
    twist = np.zeros((len(runs), 1, 6))
    twist[:, 0, 4:6] = along[:, ::-1] * [-1, 1]
    twist[:, 0, 1:3] = -twist[:, 0, 4:6]
    return turns.transpose(0, 2, 1) @ bending @ turns + twist.transpose(0, 2, 1) * twist * (GJ / length)[:, None, None]
