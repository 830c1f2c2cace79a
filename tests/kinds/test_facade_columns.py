"""Wind on the cladding of a tall storey, in kN and m."""

import pytest

from samples.builder import Model, rectangle
from tests.analysis.test_wind import DUTCH, Q_10
from tests.kinds.test_design_forces import Loaded


def hall(height):
    model = Model(turn_deg=25)
    model.slab("Roof", rectangle(-300, -300, 12_300, 10_300), height, 200)
    for i in range(3):
        for j in range(3):
            model.column(f"C{i}{j}", (6000 * i, 5000 * j), 0, height - 200, size=(600, 400))
    return model


def test_the_cladding_of_a_hall_bends_the_columns_in_its_facades(tmp_path):
    """Each takes half the way to its neighbours' faces: 5.7 m along x, and 4.8 m along y."""
    loaded = Loaded(hall(10_000), tmp_path, **DUTCH)
    moment = 1.5 * 1.1 * Q_10 * 9.8**2 / 8
    for name, widths in {"C10": (0, 5.7), "C01": (4.8, 0), "C00": (2.4, 2.85), "C11": (0, 0)}.items():
        (column,) = loaded.all("column", name)
        assert [each / 1e6 for each in column.span_moment] == pytest.approx([moment * b for b in widths], 0.01, 0.01)


def test_the_cladding_of_an_ordinary_storey_spans_between_the_floors(tmp_path):
    (column,) = Loaded(hall(3500), tmp_path, **DUTCH).all("column", "C10")
    assert column.span_moment == (0, 0)
