import numpy as np
import pytest
import shapely

from loadpath.analysis.building.wall_mesh import grid_of


def test_the_grid_follows_a_door_and_keeps_the_area():
    elevation = shapely.box(0, 0, 5000, 3000) - shapely.box(1300, 0, 2200, 2100)
    grid = grid_of(elevation, 1013.0)
    assert {1300, 2200} <= set(grid.s_edges) and 2100 in grid.z_edges
    assert max(np.diff(grid.s_edges).max(), np.diff(grid.z_edges).max()) <= 1013
    assert np.diff(grid.s_edges) @ grid.solid @ np.diff(grid.z_edges) == pytest.approx(5000 * 3000 - 900 * 2100)


def test_the_grid_is_the_same_from_either_end():
    elevation = shapely.box(0, 0, 6100, 3000) - shapely.box(900, 800, 2000, 2100) - shapely.box(2100, 0, 3000, 2200)
    grid, mirrored = (
        grid_of(elevation, 1013.0),
        grid_of(shapely.transform(elevation, lambda p: [6100, 0] + p * [-1, 1]), 1013.0),
    )
    assert 6100 - mirrored.s_edges[::-1] == pytest.approx(grid.s_edges)
    assert mirrored.solid[::-1] == pytest.approx(grid.solid)
