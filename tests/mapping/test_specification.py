"""What the settings and the model say of an element that has copies, pieces or layers."""

import pytest
from pytest import approx

from loadpath.model.errors import InputError
from samples.builder import Model, rectangle
from tests.analysis.takedowns import BARE, run
from tests.mapping.buildings import CORNERS, OUTLINE, carriers, mapped, part, table


def only_column(model, folder, *rules):
    (column,) = mapped(model, folder, member=rules).with_role("column")
    return column


def in_pieces():
    model = Model(concrete="C20/25")
    model.column("Low", (0, 0), 0, 1500)
    model.column("High", (0, 0), 1500, 3000)
    return model


@pytest.mark.parametrize(("ignored", "checked"), ["AB", "BA"])
def test_ignoring_a_copy_leaves_the_other_checked(tmp_path, ignored, checked):
    model = Model()
    for name in "AB":
        model.column(name, (0, 0), 0, 3000)
    column = only_column(model, tmp_path, {"match": ignored, "ignore": True})
    assert (column.name, column.is_checked) == (checked, True)


@pytest.mark.parametrize(("match", "checked"), [("Low", True), ("High", True), ("*", False)])
def test_a_column_in_pieces_is_ignored_only_as_a_whole(tmp_path, match, checked):
    assert only_column(in_pieces(), tmp_path, {"match": match, "ignore": True}).is_checked == checked


@pytest.mark.parametrize("piece", ["Low", "High"])
def test_a_grade_on_one_piece_can_only_weaken_the_whole(tmp_path, piece):
    rule = {"match": piece, "concrete": "C50/60", "steel": "FeB 400", "l0_mm": 4000}
    spec = only_column(in_pieces(), tmp_path, rule).spec
    assert (spec.concrete.f_ck, spec.steel.f_yk, spec.keys.l0_mm) == (20, 400, 4000)


def test_an_input_key_in_any_case_keeps_its_unit(tmp_path):
    model = Model(unit="m")
    model.column("C", (0, 0), 0, 3000, properties={"Loadpath_Input": {"L0_MM": ("IfcLengthMeasure", 9.0)}})
    assert only_column(model, tmp_path).spec.keys.l0_mm == 9000


def test_unreadable_bars_name_their_key_and_element(tmp_path):
    with pytest.raises(InputError, match='dowels of "Low": "some"'):
        only_column(in_pieces(), tmp_path, {"match": "Low", "dowels": "some"})


def test_the_load_on_a_screed_reaches_the_slab_under_it(tmp_path):
    model = table()
    model.slab("Screed", rectangle(-200, -200, 3000, 6200), 3320, 70, material="Screed")
    rules = [{"match": "Screed", "imposed_kN_m2": 10}, {"match": "S1", "imposed_kN_m2": 2, "finishes_kN_m2": 1}]
    result = run(model, tmp_path, loads=BARE, member=rules, analysis={"method": "tributary"})
    assert result.takedown.equilibrium.applied_kN == approx(3.2 * 6.4 * (11 + 3))


def test_on_ground_holds_from_a_screed_but_a_small_slab_beside_the_floor_has_it_alone(tmp_path):
    model = table()
    model.slab("Screed", OUTLINE, 3320, 70, material="Screed")
    model.slab("Porch", rectangle(6200, 0, 7200, 2000), 3250, 250)
    assert carriers(mapped(model, tmp_path, member=[{"match": "Screed", "on_ground": True}]), "S1") == ["ground"]
    structure = mapped(model, tmp_path, member=[{"match": "Porch", "on_ground": True}])
    assert carriers(structure, "S1") == sorted(CORNERS)
    assert carriers(structure, "Porch") == ["ground"]


def test_a_light_floor_takes_no_more_weight_from_a_beam_than_it_has_itself(tmp_path):
    model = Model()
    model.beam("B", (0, 0), (6000, 0), 3600, 600, 600)
    model.slab("S", rectangle(0, -400, 6000, 400), 3600, 400, material="Timber")
    assert part(mapped(model, tmp_path), "B").weight / 1e3 == approx(6 * 0.6 * (0.6 * 25 - 0.4 * 5))
