import pytest

from samples.builder import Model, rectangle
from tests.mapping.buildings import CORNERS, OUTLINE, carriers, finding, mapped, part, parts, table


@pytest.mark.parametrize(("gap", "status"), [(40, "pass"), (60, "fail"), (480, "fail")])
def test_load_crosses_a_gap_and_the_gap_fails(tmp_path, gap, status):
    model = table(without="A")
    model.column("A", (0, 0), gap, 3000, size=(400, 400))
    structure = mapped(model, tmp_path)
    assert carriers(structure, "A") == ["FA"]
    assert finding(structure, "A", "support").status == status


def test_a_column_that_stops_short_of_its_slab_still_carries_it(tmp_path):
    model = table(without="A")
    model.column("A", (0, 0), 0, 2800, size=(400, 400))
    structure = mapped(model, tmp_path)
    assert carriers(structure, "S1") == ["A", "B", "C", "D"]
    assert finding(structure, "A", "support").values == {"gap_mm": 200}


def test_a_column_without_its_pad_floats(tmp_path):
    structure = mapped(table(without=["FA"]), tmp_path)
    assert carriers(structure, "A") == []
    assert finding(structure, "A", "support").status == "fail"


def test_without_any_foundation_the_lowest_level_stands_on_the_ground(tmp_path):
    structure = mapped(table(without=["FA", "FB", "FC", "FD"]), tmp_path)
    assert carriers(structure, "A") == ["ground"]
    assert "no foundations" in structure.assumptions[0]


def test_what_would_have_carried_a_floating_column_is_in_doubt(tmp_path):
    model = table()
    model.column("X", (0, 0), 4000, 7000, size=(400, 400))
    model.slab("S2", rectangle(-1000, -1000, 1000, 1000), top=7250, thickness=250)
    structure = mapped(model, tmp_path)
    assert [structure.parts[node].name for node in structure.doubts] == ["A"]


def test_the_copy_that_connects_best_is_kept(tmp_path):
    model = table()
    model.column("short", (0, 0), 0, 2800, size=(400, 400))
    model.column("through", (5, 0), 0, 3250, size=(400, 400))
    structure = mapped(model, tmp_path, member=[{"match": "short", "l0_mm": 1234}])
    assert carriers(structure, "S1") == ["A", "B", "C", "D"]
    assert sorted(each.name for each in structure.skipped) == ["short", "through"]
    assert finding(structure, "A", "duplicate").values["copy_count"] == 2
    assert part(structure, "A").spec.keys.l0_mm == 1234


def test_a_column_on_a_slab_is_a_transfer_and_one_on_a_column_is_not(tmp_path):
    model = table()
    model.column("X", (3000, 3000), 3250, 6000, size=(300, 300))
    model.column("Y", (0, 0), 3250, 6000, size=(300, 300))
    structure = mapped(model, tmp_path)
    assert (carriers(structure, "X"), carriers(structure, "Y")) == (["S1"], ["A"])
    assert finding(structure, "X", "transfer").status == "info"
    assert structure.under(part(structure, "Y").id)[0].through.name == "S1"


@pytest.mark.parametrize(
    "pieces",
    [
        [(-200, 6200, 3250, 6000)],
        [(-200, 2500, 3250, 6000), (2500, 6200, 3250, 6000)],
        [(-200, 6200, 3250, 4200), (-200, 6200, 4200, 6000)],
    ],
)
def test_a_wall_on_two_columns_is_one_transfer_wall_however_it_is_drawn(tmp_path, pieces):
    model = table(turn_deg=40)
    for number, (start, end, bottom, top) in enumerate(pieces):
        ends = [(start, 0), (end, 0)]
        model.wall("W", *(ends[::-1] if number else ends), bottom, top, 250, global_id=f"{number:022d}")
    structure = mapped(model, tmp_path)
    wall = part(structure, "W")
    assert structure.transfer_walls == {wall.id}
    assert wall.elevation.area == pytest.approx(6400 * 2750, rel=1e-4)
    assert carriers(structure, "W") == ["A", "B"]
    assert [support.hung for support in structure.over(wall.id)] == [True]


@pytest.mark.parametrize("under", ["wall", "beam"])
def test_a_wall_that_is_supported_along_its_length_is_no_transfer_wall(tmp_path, under):
    model = table()
    model.wall("W", (-200, 0), (6200, 0), 3250, 6000, 250)
    if under == "wall":
        model.wall("below", (200, 0), (5800, 0), 0, 3000, 250)
        model.footing("strip", (3000, 0), 0, (4500, 800, 500))
    else:
        model.beam("below", (200, 0), (5800, 0), 3250, 400, 1600)  # half as stiff as the wall
    assert not mapped(model, tmp_path).transfer_walls


def test_a_wall_on_crossing_walls_is_a_transfer_wall(tmp_path):
    model = Model()
    for name, x in (("L", 0), ("R", 5000)):
        model.wall(name, (x, -2000), (x, 2000), 0, 3000, 250)
    model.wall("W", (-125, 0), (5125, 0), 3000, 6000, 250)
    structure = mapped(model, tmp_path)
    assert structure.transfer_walls == {part(structure, "W").id}
    assert carriers(structure, "W") == ["L", "R"]


def test_a_partition_loads_the_floor_and_takes_nothing_from_the_columns(tmp_path):
    model = table()
    model.slab("S0", OUTLINE, top=0, thickness=200)
    model.wall("partition", (3000, 0), (3000, 6000), 0, 3000, 150, material="Brick")
    structure = mapped(model, tmp_path)
    assert carriers(structure, "S1") == ["A", "B", "C", "D"]
    assert (carriers(structure, "partition"), carriers(structure, "S0")) == (["S0"], ["ground"])


def test_masonry_bears_where_nothing_else_does(tmp_path):
    model = Model()
    for name, x in (("L", 0), ("R", 6000)):
        model.wall(name, (x, -200), (x, 6200), 0, 3000, 200, material="Brick")
    model.slab("S1", OUTLINE, top=3250, thickness=250)
    assert carriers(mapped(model, tmp_path), "S1") == ["L", "R"]


def test_slabs_with_joints_are_one_floor_and_a_drop_panel_adds_its_depth(tmp_path):
    model = Model()
    for name, at in CORNERS.items():
        model.column(name, at, 0, 2850 if name == "A" else 3000, size=(400, 400))
    model.slab("left", rectangle(-1000, -1000, 2990, 7000), top=3250, thickness=250)
    model.slab("right", rectangle(3010, -1000, 7000, 7000), top=3250, thickness=250)
    model.slab("drop", rectangle(-1000, -1000, 1000, 1000), top=3250, thickness=400)
    (floor,) = mapped(model, tmp_path).floors.values()
    assert floor.outline.geom_type == "Polygon"
    assert floor.outline.area == pytest.approx(64e6)
    assert sum(zone.plan.area for zone in floor.zones if zone.thickness == 400) == pytest.approx(4e6)
    assert sum(zone.plan.area * zone.weight for zone in floor.zones) == pytest.approx((64 * 0.25 + 4 * 0.15) * 25e3)


def test_only_slab_with_none_above_it_is_roof(tmp_path):
    model = table()
    model.wall("W", (0, 0), (0, 6000), 3250, 6000, 200)
    model.slab("S2", rectangle(-200, -200, 1800, 6200), top=6250, thickness=250)
    structure = mapped(model, tmp_path)
    (zone,) = structure.floor_of[part(structure, "S1").id].zones
    assert zone.exposed.area == pytest.approx(4400 * 6400)


def test_a_wall_through_two_storeys_is_cut_at_the_soffit_and_weighed_once(tmp_path):
    model = Model()
    for name, x in (("L", 0), ("R", 6000)):
        model.wall(name, (x, -200), (x, 6200), 0, 6500, 200)
    for name, top in (("S1", 3250), ("S2", 6500)):
        model.slab(name, OUTLINE, top=top, thickness=250)
    structure = mapped(model, tmp_path)
    pieces = parts(structure, "L")
    assert [(piece.bottom, piece.top) for piece in pieces] == [(0, 3000), (3000, 6500)]
    assert sum(piece.weight for piece in pieces) == pytest.approx(6.4 * 0.2 * 6.0 * 25e3)
    assert carriers(structure, "S1") == carriers(structure, "S2") == ["L", "R"]


def test_a_hollow_core_floor_spans_between_its_walls(tmp_path):
    model = Model()
    for name, x in (("L", 0), ("M", 5000), ("R", 10_000)):
        model.wall(name, (x, 0), (x, 7000), 0, 3000, 200)
    model.slab("Hollow core 200", rectangle(-100, 0, 10_100, 7000), top=3200, thickness=200)
    (floor,) = mapped(model, tmp_path).floors.values()
    assert abs(floor.zones[0].span) == pytest.approx([1, 0])
