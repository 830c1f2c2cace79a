import pytest

from samples.builder import Model, rectangle
from tests.analysis.takedowns import TEN, flat_slab, run, strip_on_walls

TRIBUTARY = {"method": "tributary"}


def test_columns_take_their_share_of_the_bays(tmp_path):
    result = run(flat_slab(), tmp_path, loads=TEN, analysis=TRIBUTARY)
    assert result.forces("C00", "C01", "C11") == pytest.approx([10 * 3.15**2, 10 * 3.15 * 6, 360], rel=1e-3)
    assert result.reaction("S1", "C11").moment is None


def test_walls_take_half_of_each_span(tmp_path):
    result = run(strip_on_walls([0, 6000, 10000]), tmp_path, loads=TEN, analysis=TRIBUTARY)
    assert result.forces("W0", "W1", "W2") == pytest.approx([93, 150, 63], rel=1e-3)


def test_a_slab_loads_its_beams_and_they_their_columns(tmp_path):
    model = Model()
    model.slab("S", rectangle(-150, 0, 6150, 8000), 3000, 200)
    for name, x in (("A", 0), ("B", 6000)):
        model.beam(name, (x, 0), (x, 8000), 3000, 300, 600)
        model.column(f"{name}1", (x, 0), 0, 2400)
        model.column(f"{name}2", (x, 6000), 0, 2400)
    result = run(model, tmp_path, loads=TEN, analysis=TRIBUTARY)
    assert result.forces("A1", "A2") == pytest.approx([10 * 3.15 * 8 / 3, 10 * 3.15 * 8 * 2 / 3], rel=0.01)
