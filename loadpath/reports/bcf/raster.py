"""Finds the nearest triangle at each pixel, with numpy alone."""

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.reports.solids import normals

_INDEX_BITS = 26
_DEPTH_STEPS = 2**34
_BATCH = 12_000  # fragments at a time, which then stay in the cache


def nearest(projected: Floats, labels: Ints, width: int, height: int) -> Ints:
    """The label of the nearest triangle at each pixel, or -1. `projected` (n, 3, 3) is from `Camera.project`."""
    pixels = np.zeros(width * height, np.int64)
    if len(labels):
        index, row, first, length = _spans(projected, width, height)
        by_column, by_row, constant = _depth_planes(projected).T.take(index, axis=1)
        # A fragment is its nearness above its triangle's number, so that one maximum settles both.
        start = (by_column * (first + 0.5) + by_row * (row + 0.5) + constant).clip(1, _DEPTH_STEPS).astype(np.int64)
        slope = by_column.clip(-_DEPTH_STEPS / length, _DEPTH_STEPS / length).astype(np.int64) << _INDEX_BITS
        start, pixel = (start << _INDEX_BITS) + labels[index] + 1, row * width + first
        ends = np.cumsum(length)
        limits = [0, *ends.searchsorted(np.arange(_BATCH, length.sum(), _BATCH)), len(length)]
        for spans in map(slice, limits, limits[1:]):
            counts = length[spans]
            along = np.arange(counts.sum()) - (np.cumsum(counts) - counts).repeat(counts)
            fragments = start[spans].repeat(counts) + slope[spans].repeat(counts) * along
            np.maximum.at(pixels, pixel[spans].repeat(counts) + along, fragments)
    pixels &= 2**_INDEX_BITS - 1
    pixels -= 1
    return pixels.reshape(height, width)


def _spans(projected: Floats, width: int, height: int) -> tuple[Ints, Ints, Ints, Ints]:
    """Runs of pixels whose centres a triangle covers: its index, the row, the first column and the length."""
    top, middle, bottom = np.take_along_axis(projected, projected[:, :, 1:2].argsort(axis=1), axis=1).transpose(1, 2, 0)
    # The middle corner parts a triangle into two halves, each between a short edge and the long one.
    upper, lower = np.hstack([top, middle]), np.hstack([middle, bottom])
    first_row, end_row = (np.ceil(corner[1] - 0.5).clip(0, height).astype(np.int64) for corner in (upper, lower))
    rows = end_row - first_row
    row = np.arange(rows.sum()) + (first_row - (np.cumsum(rows) - rows)).repeat(rows)

    def columns(start: Floats, end: Floats) -> Ints:
        slope = (end[0] - start[0]) / np.maximum(end[1] - start[1], 1e-9)
        at_row_0 = start[0] + slope * (0.5 - start[1]) - 0.5
        return np.asarray(np.ceil(at_row_0.repeat(rows) + slope.repeat(rows) * row).clip(0, width), np.int64)

    short, long = columns(upper, lower), columns(np.tile(top, 2), np.tile(bottom, 2))
    covers = np.flatnonzero(short != long)
    short, long, index = short[covers], long[covers], np.tile(np.arange(len(projected)), 2).repeat(rows)
    return index[covers], row[covers], np.minimum(short, long), abs(long - short)


def _depth_planes(projected: Floats) -> Floats:
    """(n, 3): each triangle's nearness, in steps, as a * column + b * row + c."""
    points = projected * (1, 1, _DEPTH_STEPS / projected[:, :, 2].max())
    normal = normals(points)
    slopes = -normal[:, :2] / np.where(abs(normal[:, 2:]) < 1e-6, np.inf, normal[:, 2:])
    return np.column_stack([slopes, points[:, 0, 2] - (slopes * points[:, 0, :2]).sum(axis=1)])
