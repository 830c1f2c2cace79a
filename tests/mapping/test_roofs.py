import pytest

from samples.builder import rectangle
from tests.mapping.buildings import mapped, part, table

STEEL = {"material": "Steel S355"}


def roof_m2(model, folder):
    structure = mapped(model, folder)
    return structure.floor_of[part(structure, "S1").id].zones[0].exposed.area / 1e6


@pytest.mark.parametrize(("top", "expected"), [(6300, 6.4 * 2.9), (4300, 6.4 * 6.4)])
def test_a_storey_of_beams_shelters_the_slab_between_them(tmp_path, top, expected):
    model = table()
    for y in (-150, 3250):
        model.beam(f"B{y}", (-200, y), (6200, y), top, 100, 300, **STEEL)
    assert roof_m2(model, tmp_path) == pytest.approx(expected)


def test_a_roof_sheet_shelters(tmp_path):
    model = table()
    model.slab("Sheet", rectangle(-200, -200, 6200, 3200), 6300, 2, ifc_class="IfcPlate", **STEEL)
    assert roof_m2(model, tmp_path) == pytest.approx(6.4 * 3)


def test_the_beams_of_two_penthouses_do_not_roof_the_terrace_between_them(tmp_path):
    model = table()
    for y in (-200, 5200):
        model.slab(f"P{y}", rectangle(-200, y, 6200, y + 1000), 6300, 200)
        model.beam(f"B{y}", (-200, y + 500), (6200, y + 500), 5600, 100, 300, **STEEL)
    assert roof_m2(model, tmp_path) == pytest.approx(6.4 * 4.4)
