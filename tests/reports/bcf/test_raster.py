import numpy as np
import pytest

from loadpath.reports.bcf.raster import clip, nearest


def area(triangles):
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 2].sum() / 2


def test_clipping_keeps_the_area_within_the_box_and_the_winding():
    triangle = np.array([[[0, 0, 0], [4, 0, 0], [0, 4, 0]]], float)
    pieces, source = clip(triangle, np.array([[[1, 0.5, -1], [3, 2, 1]]]))
    assert area(pieces) == pytest.approx(2 * 1.5 - 0.5)
    assert set(source) == {0}


def test_the_nearest_triangle_agrees_with_a_test_of_every_pixel():
    triangles = np.random.default_rng(3).uniform((-10, -10, 1), (50, 40, 2), (25, 3, 3))
    column, row = np.meshgrid(np.arange(40) + 0.5, np.arange(30) + 0.5)
    centres = np.stack([column.ravel(), row.ravel(), np.ones(1200)])
    nearness = []
    for triangle in triangles:
        weights = np.linalg.solve(np.vstack([triangle[:, :2].T, np.ones(3)]), centres)
        nearness.append(np.where((weights >= 0).all(axis=0), triangle[:, 2] @ weights, 0))
    expected = np.where(np.max(nearness, axis=0) > 0, np.argmax(nearness, axis=0), -1)
    assert (nearest(triangles, 40, 30).ravel() == expected).all()
