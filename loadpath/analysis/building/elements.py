"""Bars and wall cells. Each is a set of strains that do no work on each other, with a stiffness for each strain.

The stiffness matrix is then `strains.T @ diag(stiffness) @ strains`, and `stiffness * strain` is a section force.
"""

from enum import IntEnum

import numpy as np

from loadpath.model.base import Floats

SHEAR_MODULUS = 1 / 2.4  # G / E, for a Poisson's ratio of 0.2
SHEAR_AREA = 5 / 6


class BarStrain(IntEnum):
    """u and v are the principal directions of the section."""

    AXIAL = 0  # gives N, tension positive
    TWIST = 1
    BEND_U = 2  # gives the moment at mid-length
    BEND_V = 3
    SHEAR_U = 4  # gives the shear times the length
    SHEAR_V = 5


class CellStrain(IntEnum):
    """s runs along the wall and z up it. Each of the first three gives a force per length times the cell's area."""

    ALONG = 0
    UPRIGHT = 1
    SHEAR = 2
    BEND_ALONG = 3  # in its plane
    BEND_UPRIGHT = 4
    TWIST = 5
    # Across its plane each edge is a beam: the foot, the head, the first side and the second.
    EDGE_BEND = 6
    EDGE_SHEAR = 10


CELL_STRAINS = 14
# A wall's node moves along, up and across the wall, and has the slopes of the last along and up it.
ALONG, UP, ACROSS, SLOPE_ALONG, SLOPE_UP = range(5)
CORNER_S, CORNER_Z = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])  # of a cell's four nodes
_EDGES = ((0, 1, SLOPE_ALONG), (3, 2, SLOPE_ALONG), (0, 3, SLOPE_UP), (1, 2, SLOPE_UP))


def rigid_arms(arms: Floats) -> Floats:
    """(n, 6, 6): the motion at the far end of each arm, from that at its near end."""
    matrices = np.tile(np.eye(6), (len(arms), 1, 1))
    x, y, z = arms.T
    matrices[:, 0, 4], matrices[:, 0, 5] = z, -y
    matrices[:, 1, 3], matrices[:, 1, 5] = -z, x
    matrices[:, 2, 3], matrices[:, 2, 4] = y, -x
    return matrices


def bar_axes(runs: Floats, plan_axes: Floats) -> Floats:
    """(bars, 3, 3): u, v and the axis. The section is tilted with the axis, by the least rotation."""
    axis = runs / np.linalg.norm(runs, axis=1, keepdims=True)
    flat = np.pad(plan_axes, ((0, 0), (0, 0), (0, 1)))
    lean = np.einsum("bij,bj->bi", flat, axis) / (1 + axis[:, 2:])
    tilted = flat - lean[:, :, None] * (axis + np.array([0, 0, 1]))[:, None]
    return np.concatenate([tilted, axis[:, None]], axis=1)


def bar_chords(axes: Floats, length: Floats) -> Floats:
    """(bars, 2, 12): the turn of the chord towards u and v, from the motions of the foot and the head."""
    chords = np.zeros((len(axes), 2, 2, 6))
    chords[:, :, 1, :3] = axes[:, :2] / length[:, None, None]
    chords[:, :, 0] = -chords[:, :, 1]
    return chords.reshape(-1, 2, 12)


def bar_strains(axes: Floats, length: Floats) -> Floats:
    """(bars, 6, 12), in the order of `BarStrain`."""
    strains = np.zeros((len(axes), 6, 2, 6))
    axis = axes[:, 2]
    slopes = np.cross(axis[:, None], axes[:, :2])
    for end, sign in enumerate((-1, 1)):
        strains[:, BarStrain.AXIAL, end, :3] = strains[:, BarStrain.TWIST, end, 3:] = sign * axis
        strains[:, BarStrain.BEND_U : BarStrain.SHEAR_U, end, 3:] = sign * slopes
        strains[:, BarStrain.SHEAR_U :, end, 3:] = -slopes / 2
    flat = strains.reshape(-1, 6, 12)
    flat[:, BarStrain.SHEAR_U :] += bar_chords(axes, length)
    return flat


def bar_stiffness(length: Floats, EA: Floats, EI: Floats, GA: Floats, GJ: Floats) -> Floats:
    """(bars, 6) of a Timoshenko beam. `EI` is (bars, 2)."""
    shear = _shear_stiffness(length[:, None], EI, GA[:, None])
    return np.column_stack([EA / length, GJ / length, EI / length[:, None], shear])


def cell_strains(width: Floats, height: Floats) -> Floats:
    """(cells, CELL_STRAINS, 4 nodes, 5). In its plane it is Wilson's rectangle, which is exact in pure bending."""
    strains = np.zeros((len(width), CELL_STRAINS, 4, 5))
    xi, eta = 2.0 * CORNER_S - 1, 2.0 * CORNER_Z - 1
    by_s, by_z = xi / (2 * width[:, None]), eta / (2 * height[:, None])
    by_both = xi * eta / (width * height)[:, None]
    strains[:, CellStrain.ALONG, :, ALONG] = by_s
    strains[:, CellStrain.UPRIGHT, :, UP] = by_z
    strains[:, CellStrain.SHEAR, :, ALONG], strains[:, CellStrain.SHEAR, :, UP] = by_z, by_s
    strains[:, CellStrain.BEND_ALONG, :, ALONG] = strains[:, CellStrain.BEND_UPRIGHT, :, UP] = by_both
    strains[:, CellStrain.TWIST, :, SLOPE_ALONG], strains[:, CellStrain.TWIST, :, SLOPE_UP] = by_z, by_s
    for edge, (start, end, slope) in enumerate(_EDGES):
        length = width if slope == SLOPE_ALONG else height
        strains[:, CellStrain.EDGE_BEND + edge, [start, end], slope] = -1, 1
        strains[:, CellStrain.EDGE_SHEAR + edge, [start, end], slope] = -0.5
        strains[:, CellStrain.EDGE_SHEAR + edge, [start, end], ACROSS] = np.outer(1 / length, [-1, 1])
    return strains


def cell_stiffness(width: Floats, height: Floats, thickness: Floats, modulus: Floats) -> Floats:
    """(cells, CELL_STRAINS). The two directions are not coupled by Poisson's ratio."""
    Et, D, area = modulus * thickness, modulus * thickness**3 / 12, width * height
    in_plane = [Et * area, Et * area, SHEAR_MODULUS * Et * area, Et * area * height**2 / 12, Et * area * width**2 / 12]
    edges = [(width, height / 2)] * 2 + [(height, width / 2)] * 2
    bending = [D * strip / length for length, strip in edges]
    shear = [_shear_stiffness(length, D * strip, SHEAR_AREA * SHEAR_MODULUS * Et * strip) for length, strip in edges]
    return np.column_stack([*in_plane, SHEAR_MODULUS * D * area, *bending, *shear])


def _shear_stiffness(length: Floats, EI: Floats, GA: Floats) -> Floats:
    return length / (length**2 / (12 * EI) + 1 / GA)
