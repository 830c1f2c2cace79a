import numpy as np

from loadpath.reports.bcf.raster import nearest


def test_the_nearest_triangle_agrees_with_a_test_of_every_pixel():
    triangles = np.random.default_rng(3).uniform((-10, -10, 1), (50, 40, 2), (25, 3, 3))
    column, row = np.meshgrid(np.arange(40) + 0.5, np.arange(30) + 0.5)
    centres = np.stack([column.ravel(), row.ravel(), np.ones(1200)])
    nearness = []
    for triangle in triangles:
        weights = np.linalg.solve(np.vstack([triangle[:, :2].T, np.ones(3)]), centres)
        nearness.append(np.where((weights >= 0).all(axis=0), triangle[:, 2] @ weights, 0))
    expected = np.where(np.max(nearness, axis=0) > 0, np.argmax(nearness, axis=0), -1)
    assert (nearest(triangles, np.arange(25), 40, 30).ravel() == expected).all()
