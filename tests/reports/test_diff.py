import random

import pytest

from loadpath.model.results import Skipped
from loadpath.model.settings.waivers import WaiverRule
from loadpath.reports.diff import compare
from loadpath.reports.waivers import apply_waivers
from samples.builder import global_id
from tests.reports.records import check, member, results

SOUND = member("C0", check("pass", 0.5), x=-6)


def only_change(old, new):
    (change,) = compare(old, new).changes
    return change.change, change.regression


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (check("pass", 0.9), check("fail", 1.1), ("new", True)),
        (check("design", 0.9), check("unchecked"), ("new", True)),
        (check("fail", 1.1), check("unchecked"), ("worse", True)),
        (check("unchecked"), check("fail", 1.1), ("worse", True)),
        (check("fail", 1.1), check("fail", 1.11), ("worse", True)),
        (check("fail", 1.1), check("fail"), ("worse", True)),
        (check("fail", 1.3), check("fail", 1.1, "column.biaxial"), ("new", True)),
        (check("pass", 0.9), check("design", 0.5), ("worse", True)),
        (check("pass", 0.5), check("pass", 0.9), ("worse", False)),
        (check("fail", 1.3), check("fail", 1.1), ("better", False)),
        (check("design", 0.9), check("pass", 0.9), ("better", False)),
        (check("fail", 1.1), check("pass", 0.9), ("mended", False)),
        (check("fail", 1.1), check("design", 0.9), ("mended", False)),
    ],
)
def test_each_change_of_a_check(old, new, expected):
    assert only_change(results(member("C1", old)), results(member("C1", new))) == expected


def test_a_failure_is_not_mended_by_exporting_without_the_bars():
    old = member("C1", check("fail", 1.2), inputs={"bars": ("4Ø12", "model")})
    assert only_change(results(old), results(member("C1", check("design", 0.8)))) == ("worse", True)


def test_a_new_failure_behind_an_old_one_is_a_regression():
    old = member("C1", check("fail", 1.5), check("pass", 0.9, "column.biaxial"))
    new = member("C1", check("fail", 1.5), check("fail", 1.1, "column.biaxial"))
    assert only_change(results(old), results(new)) == ("new", True)


def test_added_and_removed_members():
    sound, failing = member("C1", check("pass", 0.5)), member("C1", check("fail", 1.5))
    assert only_change(results(SOUND), results(SOUND, sound)) == ("added", False)
    assert only_change(results(SOUND), results(SOUND, failing)) == ("new", True)
    assert only_change(results(SOUND, failing), results(SOUND)) == ("removed", False)


@pytest.mark.parametrize("element", ["C1", "renewed"])
def test_a_member_that_leaves_the_checks_while_its_element_stays_is_a_regression(element):
    old, staying = results(SOUND, member("C1", check("pass", 0.5))), member("C1", element=element)
    assert only_change(old, results(SOUND, also=[staying])) == ("dropped", True)


def test_a_member_whose_geometry_can_no_longer_be_read_is_a_regression():
    skipped = Skipped(global_id=global_id("C1"), ifc_class="IfcColumn", reason="its geometry cannot be read")
    (change,) = compare(results(SOUND, member("C1", check("pass", 0.5))), results(SOUND, skipped=(skipped,))).changes
    assert change.regression
    assert "cannot be read" in change.reasons[0]


def test_a_mended_fault_of_the_model_takes_its_member_with_it():
    floating = member("B1", check("fail", check_id="load_path.support"), kind="load_path")
    assert only_change(results(SOUND, floating), results(SOUND, also=[floating])) == ("mended", False)


def test_members_with_renewed_ids_are_found_by_their_place():
    places = [(x, z) for x in range(0, 30, 6) for z in (0, 3, 6)]
    old = [member(f"C{x}-{z}", check("fail", 1.1 + x + z / 10), x=x, z=z) for x, z in places]
    new = [member("", check("fail", 1.1 + x + z / 10), x=x + 0.03, z=z, element=f"{x} {z}") for x, z in places]
    random.Random(1).shuffle(new)
    diff = compare(results(*old), results(*new))
    assert (diff.changes, diff.unchanged, len(diff.renamed)) == ((), 15, 15)


def test_a_moved_member_keeps_its_history_by_its_id():
    old, new = (member("C1", check("fail", 1.1), x=x) for x in (0, 4))
    assert compare(results(old), results(new)).unchanged == 1


def test_a_segment_is_not_confused_with_the_one_that_took_its_number():
    def segment(number, z, outcome):
        return member("C1", outcome, z=z, id=f"column:C1:{number}")

    old = results(segment(1, 3, check("fail", 1.2)))
    new = results(segment(1, 0, check("fail", 1.2)), segment(2, 3, check("fail", 1.2)))
    assert [change.id for change in compare(old, new).regressions()] == ["column:C1:1"]


def test_changed_inputs_are_put_in_words_with_the_causes_first():
    def connection(force, thickness, grade, outcome):
        inputs = {
            "VEd_kN": (force, "analysis"),
            "slab_thickness_mm": (thickness, "model"),
            "concrete": (grade, "model"),
        }
        return results(member("C1", outcome, inputs=inputs))

    diff = compare(
        connection(900, 280, "C35/45", check("pass", 0.9)), connection(870, 250, "C30/37", check("fail", 1.1))
    )
    assert diff.changes[0].inputs == ("slab 280 -> 250 mm", "concrete C35/45 -> C30/37", "VEd 900 -> 870 kN")


def test_waivers_hold_back_a_regression_until_they_lapse_or_are_withdrawn():
    def revision(utilisation, *accepted):
        rules = [WaiverRule(match="C1", check="*", reason="Tested", utilisation=level) for level in accepted]
        return apply_waivers(results(member("C1", check("fail" if utilisation > 1 else "pass", utilisation))), rules)

    assert only_change(revision(0.9), revision(1.05, 1.1)) == ("new", False)
    assert only_change(revision(1.05, 1.1), revision(1.2, 1.1)) == ("worse", True)
    assert only_change(revision(1.05, 1.1), revision(1.05)) == ("worse", True)


def test_a_cause_that_no_input_holds_is_found_among_the_sizes_of_the_check():
    old = member("C1", check("pass", 0.9, values={"u1_mm": 4540.0, "VRd_kN": 900.0}))
    new = member("C1", check("fail", 1.2, values={"u1_mm": 3400.0, "VRd_kN": 680.0}))
    assert compare(results(old), results(new)).changes[0].inputs == ("u1 4540 -> 3400 mm",)


def test_a_failure_does_not_borrow_the_utilisation_of_a_check_that_passes():
    old, new = (
        member("C1", check("pass", 0.9)),
        member("C1", check("pass", 0.8), check("fail", None, "column.detailing")),
    )
    assert compare(results(old), results(new)).changes[0].transition() == "pass 0.90 -> fail"


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ({"bars", "links"}, {"bars"}, ("worse", True)),
        ({"bars", "vertical_bars"}, {"vertical_bars"}, ("worse", True)),
        ({"shear_reinforcement"}, set(), ("worse", True)),
        ({"bars"}, {"bars"}, ("mended", False)),
        ({"bottom_bars"}, {"bars"}, ("mended", False)),
    ],
)
def test_a_failure_is_not_mended_by_deleting_some_of_the_steel(before, after, expected):
    old = member("C1", check("fail", 1.9), inputs=dict.fromkeys(before, ("Ø8", "model")))
    new = member("C1", check("design", 0.9), inputs=dict.fromkeys(after, ("Ø8", "model")))
    assert only_change(results(old), results(new)) == expected


@pytest.mark.parametrize(("sized", "expected"), [((), ("worse", True)), (("P1",), ("mended", False))])
def test_a_node_is_not_mended_by_deleting_its_dowels(sized, expected):
    old = member("C1", check("fail", 2.2, places={"P1": 2.2}, sized_places=sized))
    new = member("C1", check("design", 0.9, sized_places=("P1",)))
    assert only_change(results(old), results(new)) == expected


def failing_at(**places):
    return results(member("W", check("fail", max(places.values()), "wall.tie", places=places)))


@pytest.mark.parametrize(
    ("old", "new", "regresses"),
    [
        ({"a": 2.4, "b": 0.9}, {"a": 2.4, "b": 2.0}, True),
        ({"a": 2.4, "b": 0.9}, {"a": 0.9, "b": 2.0}, True),
        ({"a": 2.4, "b": 1.2}, {"a": 2.4, "b": 2.0}, True),
        ({"a": 2.4}, {"a": 2.4, "b": 1.1}, True),
        ({"a": 2.4, "b": 0.9}, {"c": 2.4, "d": 1.1}, True),
        ({"a": 2.4, "b": 1.2}, {"c": 1.2, "d": 2.4}, False),
        ({"a": 2.4, "b": 0.5}, {"a": 2.4, "b": 0.9}, False),
    ],
)
def test_one_failing_place_does_not_hide_another(old, new, regresses):
    assert bool(compare(failing_at(**old), failing_at(**new)).regressions()) == regresses


def test_a_waiver_does_not_cover_a_place_that_begins_to_fail():
    rules = [WaiverRule(match="W", check="wall.tie", reason="Tested", utilisation=2.4)]
    old, new = (apply_waivers(failing_at(a=2.4, b=b), rules) for b in (0.9, 2.0))
    assert only_change(old, new) == ("new", True)
    assert (old.warnings, new.warnings) == ((), ("The waiver of wall.tie on W covers 2 failures: a; b.",))


@pytest.mark.parametrize("stored", [2.4, None])
def test_a_failure_stored_without_its_places_or_utilisation_is_no_worse_with_them(stored):
    old = results(member("W", check("fail", stored, "wall.tie")))
    assert not compare(old, failing_at(a=2.4, b=1.2)).regressions()


def test_a_kind_that_release_0_1_did_not_check_is_shown_and_is_no_regression():
    beam = member("B1", check("fail", 1.2, "beam.bending"), kind="beam")
    assert only_change(results(SOUND), results(SOUND, beam)) == ("newly checked", False)
    assert only_change(results(SOUND, kinds=("column", "beam")), results(SOUND, beam)) == ("new", True)


def test_a_copy_is_a_regression_of_a_newly_checked_member_only_if_it_is_fresh():
    copy = check("fail", check_id="load_path.duplicate")
    before, after = (results(SOUND, member("B1", copy, kind=kind)) for kind in ("load_path", "beam"))
    assert only_change(results(SOUND), after) == ("new", True)
    assert only_change(before, after) == ("newly checked", False)
