import pytest

from samples.builder import Model, rectangle
from tests.analysis.takedowns import BARE, PINNED, TEN, flat_slab, run, strip_on_walls

ALONG_X = [{"match": "S*", "span_deg": 0}]


@pytest.mark.parametrize("method", ["plate", "tributary"])
def test_planks_span_simply_and_spare_the_wall_beside_them(tmp_path, method):
    model = strip_on_walls([0, 6000, 10000])
    model.wall("side", (100, -100), (5900, -100), 0, 3000, 200)
    result = run(model, tmp_path, loads=TEN, member=ALONG_X, analysis={"method": method})
    assert result.forces("W0", "W1", "W2", "side") == pytest.approx([93, 150, 63, 0], rel=0.01)


def test_a_point_load_on_planks_follows_the_lever_rule(tmp_path):
    loads = BARE | {"point": [{"on": "S", "permanent_kN": 60, "at_m": [1, 2]}]}
    result = run(strip_on_walls([0, 6000]), tmp_path, loads=loads, member=ALONG_X)
    assert result.forces("W0", "W1") == pytest.approx([50, 10])


def test_planks_load_continuous_beams(tmp_path):
    model = Model()
    for number in range(10):
        model.slab(f"hollow core {number}", rectangle(0, 1200 * number, 7000, 1200 * number + 1195), 3200, 200)
    for name, x in (("A", 0), ("B", 7000)):
        model.beam(name, (x, 0), (x, 12000), 3000, 300, 500)
        for number in range(3):
            model.column(f"{name}{number}", (x, 6000 * number), 0, 2500)
    result = run(model, tmp_path, loads=TEN, analysis=PINNED)
    assert result.forces("A0", "B1") == pytest.approx([0.375 * 35 * 6, 1.25 * 35 * 6], rel=0.015)


def test_a_one_way_slab_without_bearing_lines_spans_two_ways(tmp_path):
    result = run(flat_slab(), tmp_path, loads=TEN, member=ALONG_X)
    assert result.force("C11") > 1.3 * 360
    assert "spans two ways" in result.takedown.warnings[0]
