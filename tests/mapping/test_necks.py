import numpy as np
import pytest
from pytest import approx

from loadpath.mapping.geometry.solids import cut_areas
from loadpath.model.elements import Mesh
from samples.builder import Model, rectangle
from tests.mapping.buildings import mapped, part


def cut_column(outline, low, high):
    model = Model()
    model.opening(model.column("C", (0, 0), 0, 3000, size=(400, 400)), outline, low, high)
    return model


def area(model, folder):
    return part(mapped(model, folder), "C").section.area


@pytest.mark.parametrize("low", [0, 900, 2600])
def test_a_notch_counts_at_any_height(tmp_path, low):
    assert area(cut_column(rectangle(-300, -100, 300, 300), low, low + 300), tmp_path) == approx(400 * 100)


def test_a_shallow_chase_counts_too(tmp_path):
    assert area(cut_column(rectangle(-300, 160, 300, 300), 900, 1200), tmp_path) == approx(400 * 360)


def test_a_sleeve_a_shoe_and_a_recess_that_a_wall_fills_are_let_pass(tmp_path):
    sleeve = cut_column(rectangle(-300, -25, 300, 25), 900, 950)
    shoe = cut_column(rectangle(100, -300, 300, 300), 0, 80)
    filled = cut_column(rectangle(0, -100, 300, 100), 0, 500)
    filled.wall("W", (0, 0), (3000, 0), 0, 500, 200)
    assert [area(model, tmp_path) for model in (sleeve, shoe, filled)] == approx([400 * 400] * 3)


def test_the_cuts_of_a_tetrahedron_shrink_with_the_square_of_the_height():
    corners = np.array([[0, 0, 0], [6, 0, 0], [0, 6, 0], [1, 1, 3.0]])
    mesh = Mesh(corners, np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]))
    assert cut_areas(mesh, np.array([1.0, 2.0])) == approx([8, 2])
