"""Clips triangles and finds the nearest at each pixel, with numpy alone."""

import numpy as np

from loadpath.model.base import Floats, Ints

_INDEX_BITS = 26
_DEPTH_STEPS = 2**22


def clip(triangles: Floats, boxes: Floats) -> tuple[Floats, Ints]:
    """What lies of each triangle (n, 3, 3) within its box (n, 2, 3), and the triangle that each piece came from."""
    source = np.arange(len(triangles))
    for side, sign in enumerate((1, -1)):
        for axis in range(3):
            inside = sign * (triangles[:, :, axis] - boxes[source, side, axis, None])
            triangles, kept = cut(triangles, inside)
            source = source[kept]
    return triangles, source


def cut(triangles: Floats, inside: Floats) -> tuple[Floats, Ints]:
    """`inside` is each corner's distance from the plane, positive on the side that stays."""
    count = (inside >= 0).sum(axis=1)
    whole = np.flatnonzero(count == 3)
    if len(whole) == len(triangles):
        return triangles, whole
    crossing = np.flatnonzero((count == 1) | (count == 2))
    tip = count[crossing] == 1
    alone = ((inside[crossing] >= 0) == tip[:, None]).argmax(axis=1)
    order = (alone[:, None] + np.arange(3)) % 3
    a, b, c = triangles[crossing[:, None], order].transpose(1, 0, 2)
    at_a, at_b, at_c = inside[crossing[:, None], order].T[:, :, None]
    ab, ac = a + (b - a) * at_a / (at_a - at_b), a + (c - a) * at_a / (at_a - at_c)
    pieces = [
        np.stack(piece, axis=1)[rows] for piece, rows in (((a, ab, ac), tip), ((ab, b, c), ~tip), ((ab, c, ac), ~tip))
    ]
    sources = [crossing[tip], crossing[~tip], crossing[~tip]]
    return np.concatenate([triangles[whole], *pieces]), np.concatenate([whole, *sources])


def nearest(projected: Floats, width: int, height: int) -> Ints:
    """The index of the nearest triangle at each pixel, or -1. `projected` (n, 3, 3) is from `Camera.project`."""
    pixels = np.zeros(width * height, np.int64)
    if len(projected):
        index, row, first, length = _spans(projected, width, height)
        by_column, by_row, constant = _depth_planes(projected)[index].T
        # A fragment is its nearness above its triangle's number, so that one maximum settles both.
        start = (by_column * (first + 0.5) + by_row * (row + 0.5) + constant).clip(0, 2 * _DEPTH_STEPS)
        offset = np.cumsum(length) - length
        running = np.arange(length.sum())
        depth = np.repeat(start - by_column * offset, length) + np.repeat(by_column, length) * running
        fragments = (depth.astype(np.int64) << _INDEX_BITS) + np.repeat(index + 1, length)
        np.maximum.at(pixels, np.repeat(row * width + first - offset, length) + running, fragments)
    return (pixels & (2**_INDEX_BITS - 1)).reshape(height, width) - 1


def facing(projected: Floats) -> Floats:
    """Twice the area of each triangle's image: positive where its outer side is seen."""
    u, v = projected[:, 1] - projected[:, 0], projected[:, 2] - projected[:, 0]
    return u[:, 1] * v[:, 0] - u[:, 0] * v[:, 1]


def _spans(projected: Floats, width: int, height: int) -> tuple[Ints, Ints, Ints, Ints]:
    """Runs of pixels whose centres a triangle covers: its index, the row, the first column and the length."""
    top_down = np.take_along_axis(projected, projected[:, :, 1].argsort(axis=1)[:, :, None], axis=1)
    top, bottom = (np.ceil(top_down[:, corner, 1] - 0.5).clip(0, height).astype(np.int64) for corner in (0, 2))
    rows = bottom - top
    index = np.repeat(np.arange(len(projected)), rows)
    row = np.arange(rows.sum()) + np.repeat(top - (np.cumsum(rows) - rows), rows)
    (x0, y0), (x1, y1), (x2, y2) = top_down[index, :, :2].transpose(1, 2, 0)
    y = row + 0.5
    long_edge = x0 + (x2 - x0) * (y - y0) / np.maximum(y2 - y0, 1e-9)
    upper = x0 + (x1 - x0) * (y - y0) / np.maximum(y1 - y0, 1e-9)
    lower = x1 + (x2 - x1) * (y - y1) / np.maximum(y2 - y1, 1e-9)
    ends = np.ceil(np.stack([long_edge, np.where(y < y1, upper, lower)]) - 0.5).clip(0, width).astype(np.int64)
    first, length = ends.min(axis=0), abs(ends[1] - ends[0])
    covers = length > 0
    return index[covers], row[covers], first[covers], length[covers]


def _depth_planes(projected: Floats) -> Floats:
    """(n, 3): each triangle's nearness, in steps, as a * column + b * row + c."""
    points = projected * (1, 1, _DEPTH_STEPS / projected[:, :, 2].max())
    normal = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
    slopes = -normal[:, :2] / np.where(abs(normal[:, 2:]) < 1e-6, np.inf, normal[:, 2:])
    return np.column_stack([slopes, points[:, 0, 2] - (slopes * points[:, 0, :2]).sum(axis=1)])
