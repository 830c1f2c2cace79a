from itertools import pairwise

import pytest

from samples.builder import Model, rectangle
from tests.mapping.buildings import CORNERS, OUTLINE, carriers, finding, mapped, part, table


def walls_round(model, outline, bottom, top):
    for number, (start, end) in enumerate(pairwise([*outline, outline[0]])):
        model.wall(f"W{number}", start, end, bottom, top, 200)


def lift_pit(model, top):
    walls_round(model, rectangle(2000, 2000, 4000, 4000), -1600, top)
    model.slab("Pit", rectangle(1800, 1800, 4200, 4200), -1600, 300)


def test_a_column_carries_both_floors_at_a_step(tmp_path):
    model = Model()
    for name, at in CORNERS.items():
        model.column(name, at, 0, 3350)
    model.column("E", (12000, 3000), 0, 3350)
    model.slab("Low", OUTLINE, 3000, 250)
    model.slab("High", rectangle(5800, -200, 12200, 6200), 3600, 250)
    assert carriers(mapped(model, tmp_path), "High") == ["B", "C", "E"]


def test_a_raft_does_not_balance_on_its_lift_pit(tmp_path):
    model = Model()
    model.slab("Raft", rectangle(-6000, -1000, 13000, 7000), 0, 400, openings=[rectangle(2100, 2100, 3900, 3900)])
    lift_pit(model, -400)
    assert carriers(mapped(model, tmp_path), "Raft") == ["ground"]


def test_a_lift_pit_does_not_make_a_model_without_foundations_float(tmp_path):
    model = table(without=[f"F{name}" for name in CORNERS])
    model.column("E", (3000, 0), 0, 3000)
    lift_pit(model, 3000)
    assert carriers(mapped(model, tmp_path), "A") == ["ground"]


def test_columns_that_pass_a_ground_slab_do_not_carry_it(tmp_path):
    model = table()
    model.slab("S0", OUTLINE, 900, 150)
    assert carriers(mapped(model, tmp_path), "S0") == ["ground"]


def test_a_ground_slab_does_not_hide_a_missing_pad(tmp_path):
    model = table(without=["FA"])
    model.slab("S0", OUTLINE, 200, 200)
    structure = mapped(model, tmp_path)
    assert [finding(structure, name, "support").status for name in "AB"] == ["unchecked", "pass"]


def test_a_cap_without_its_piles_is_no_pad(tmp_path):
    model = Model()
    for name, x in (("K1", 0), ("K2", 6000)):
        model.cap(name, (x, 0), 0, (900, 900, 800))
    model.pile("P", (0, 0), -9000, -800)
    structure = mapped(model, tmp_path)
    assert [finding(structure, name, "support").status for name in ("K1", "K2")] == ["pass", "unchecked"]


def test_a_roof_does_not_hang_from_its_parapet(tmp_path):
    model = table()
    walls_round(model, list(CORNERS.values()), 3250, 4250)
    structure = mapped(model, tmp_path)
    assert not structure.transfer_walls
    assert carriers(structure, "W0") == ["S1"]


def test_a_screed_on_insulation_that_is_not_drawn_is_no_second_floor(tmp_path):
    model = table()
    model.slab("Screed", rectangle(300, 300, 5700, 5700), 3420, 70)
    structure = mapped(model, tmp_path)
    assert len(structure.floors) == 1
    assert {zone.thickness for zone in structure.floor_of[part(structure, "S1").id].zones} == {250}


@pytest.mark.parametrize(("under", "expected"), [("facade", ["S1"]), ("posts", ["P1", "P2", "S1"])])
def test_a_balcony_loads_its_floor(tmp_path, under, expected):
    model = table()
    model.slab("Balcony", rectangle(2000, 6280, 5000, 8000), 3230, 200)
    if under == "facade":
        model.wall("Facade", (200, 6350), (5800, 6350), 0, 3030, 100, material="Masonry")
    else:
        model.column("P1", (2100, 7850), 0, 3030)
        model.column("P2", (4900, 7850), 0, 3030)
    assert carriers(mapped(model, tmp_path), "Balcony") == expected


@pytest.mark.parametrize(("west", "east"), [(3450, 6000), (6000, 3450)])
def test_a_pitched_slab_finds_the_floor_at_its_eaves(tmp_path, west, east):
    model = table()
    top = [(x, y, east if x else west) for x, y in CORNERS.values()]
    sides = [face for i in range(4) for j in [(i + 1) % 4] for face in ((i, j, j + 4), (i, j + 4, i + 4))]
    faces = [(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7), *sides]
    model.mesh("Roof", [(x, y, z - 200) for x, y, z in top] + top, faces, ifc_class="IfcSlab")
    assert "S1" in carriers(mapped(model, tmp_path), "Roof")
