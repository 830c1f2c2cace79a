import math

import pytest

from samples.builder import Model, rectangle
from tests.mapping.buildings import carriers, mapped, part, parts, table


@pytest.mark.parametrize("pile_class", ["IfcPile", "IfcColumn", "IfcSlab", "IfcBeam", "IfcBuildingElementProxy"])
@pytest.mark.parametrize(
    "cap_class", ["IfcFooting", "IfcSlab", "IfcPile", "IfcBeam", "IfcBuildingElementProxy", "IfcColumn"]
)
def test_piles_and_caps_are_found_whatever_their_class(tmp_path, pile_class, cap_class):
    model = Model(turn_deg=17)
    model.column("C", (0, 0), 0, 3000, size=(400, 400))
    model.cap("X", (0, 0), 0, (1800, 700, 800), ifc_class=cap_class, predefined_type="NOTDEFINED")
    for name, x in (("Y1", -500), ("Y2", 500)):
        model.pile(name, (x, 0), -9000, -750, diameter=350, ifc_class=pile_class, predefined_type="NOTDEFINED")
    structure = mapped(model, tmp_path)
    assert [part(structure, name).role for name in ("C", "X", "Y1", "Y2")] == ["column", "cap", "pile", "pile"]
    assert carriers(structure, "C") == ["X"]
    assert carriers(structure, "X") == ["Y1", "Y2"]


def test_a_long_footing_on_piles_is_a_ground_beam_and_its_wall_no_transfer_wall(tmp_path):
    model = Model()
    model.footing("G", (4000, 0), 0, (9000, 400, 600))
    for number in range(4):
        model.pile(f"P{number}", (number * 2600, 0), -9000, -600, size=(250, 250))
    model.wall("W", (0, 0), (8000, 0), 0, 3000, 200)
    structure = mapped(model, tmp_path)
    assert part(structure, "G").role == "beam"
    assert carriers(structure, "G") == ["P0", "P1", "P2", "P3"]
    assert carriers(structure, "W") == ["G"]
    assert not structure.transfer_walls


def test_a_column_under_a_thick_head_is_no_pile(tmp_path):
    model = Model()
    model.column("C", (0, 0), 0, 3000, size=(400, 400))
    model.slab("head", rectangle(-900, -900, 900, 900), top=3500, thickness=500)
    model.slab("S", rectangle(-3000, -3000, 3000, 3000), top=3750, thickness=250)
    structure = mapped(model, tmp_path)
    assert [part(structure, name).role for name in ("C", "head")] == ["column", "slab"]


def test_a_raking_pile_has_its_true_axis_and_section(tmp_path):
    model = Model(meshes=True)
    model.cap("X", (0, 0), 0, (1200, 1200, 800))
    model.pile("P", (-2000, 0), -8800, -800, diameter=400, top_at=(0, 0))
    pile = part(mapped(model, tmp_path), "P")
    assert pile.direction == pytest.approx([1 / math.sqrt(17), 0, 4 / math.sqrt(17)], abs=1e-3)
    assert pile.section.h == pytest.approx(400, rel=0.01)


def test_without_a_material_the_section_decides(tmp_path):
    model = Model(concrete=None)
    model.column("solid", (0, 0), 0, 3000, size=(300, 300))
    half = [(100, -100), (100, -88), (4, -88), (4, 88), (100, 88), (100, 100)]
    model.column("rolled", (3000, 0), 0, 3000, outline=[*half, *((-x, -y) for x, y in half)])
    structure = mapped(model, tmp_path)
    assert (part(structure, "solid").family, part(structure, "rolled").family) == ("concrete", "steel")
    assert "no material" in part(structure, "solid").assumptions[0]


def test_a_column_is_cut_into_its_clear_lengths(tmp_path):
    model = table(without="A")
    model.column("A", (0, 0), -300, 6500, size=(400, 400))
    model.slab("S2", rectangle(-200, -200, 6200, 6200), top=6500, thickness=250)
    lower, upper = parts(mapped(model, tmp_path), "A")
    assert [(each.bottom, each.top) for each in (lower, upper)] == [(0, 3000), (3250, 6250)]
    assert upper.id == f"{lower.id}.2"
    assert upper.weight == lower.weight == pytest.approx(0.16 * 3 * 25e3)


def test_pieces_with_no_floor_between_them_are_one_column(tmp_path):
    model = table(without="A")
    model.column("A", (0, 0), 0, 2000, size=(400, 400))
    model.column("A top", (0, 0), 2000, 3000, size=(400, 400), material="C20/25")
    column = part(mapped(model, tmp_path), "A")
    assert (column.bottom, column.top, len(column.elements), column.spec.concrete.name) == (0, 3000, 2, "C20/25")


def test_a_free_standing_pier_drawn_as_a_wall_is_a_column(tmp_path):
    model = table(without="A")
    model.wall("A", (-300, 0), (300, 0), 0, 3000, 250)
    pier = part(mapped(model, tmp_path), "A")
    assert (pier.role, pier.section.h, pier.section.b) == ("column", 600, 250)


def test_the_settings_outrank_the_shape_and_the_model(tmp_path):
    model = table()
    model.column(
        "E",
        (3000, 3000),
        0,
        3000,
        size=(300, 300),
        properties={"Loadpath_Input": {"concrete": "C20/25", "l0_mm": 2000.0}},
    )
    structure = mapped(model, tmp_path, member=[{"match": "E", "concrete": "B45"}, {"match": "A", "kind": "weight"}])
    spec = part(structure, "E").spec
    assert (spec.concrete.name, spec.keys.l0_mm) == ("B45", 2000)
    assert [spec.sources[key] for key in ("concrete", "l0_mm", "exposure")] == ["settings", "model", "default"]
    assert part(structure, "A").role == "weight"
