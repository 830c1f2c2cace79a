import numpy as np
import pytest

from loadpath.reports.bcf.clipping import Triangles
from tests.reports.records import box_mesh


def test_a_clipped_solid_is_closed_and_has_the_volume_within_the_box():
    diamond = box_mesh((-1000, -1000, 0), (1000, 1000, 3000), turn_deg=45)
    whole = Triangles(diamond.vertices[diamond.faces], np.zeros(12, int), np.zeros(12, int))
    clipped = whole.within(np.array([[[100, 200, 500], [5000, 5000, 2000]]], float))
    leg = 1000 * 2**0.5 - 300
    for shift in (0, 777):  # only a closed surface has the same volume about any point
        assert np.linalg.det(clipped.corners + shift).sum() / 6 == pytest.approx(leg**2 / 2 * 1500, rel=1e-4)
