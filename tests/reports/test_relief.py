"""A finding that vanishes because less is asked is not mended."""

import pytest

from loadpath.model.guesses import answer
from loadpath.model.results import Drawing, Equilibrium, Question, Shape, Skipped
from loadpath.reports.diff import compare
from loadpath.reports.topics import topics_since
from tests.reports.records import check, member, results

SOUND = member("C0", check("pass", 0.5), x=-6)


def column(utilisation, force=1000, **inputs):
    outcome = check("fail" if utilisation > 1 else "pass", utilisation)
    return member("C1", outcome, inputs={"NEd_kN": (force, "analysis"), **inputs})


def verdict_on(old, new):
    """Whether the topic of the failure closes, and the alert."""
    diff = compare(old, new)
    topic = topics_since(old, new, diff)[0]
    assert topic.closed != bool(diff.alert)
    assert topic.closed != bool(diff.regressions())
    return topic.closed, diff.alert


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({"loads": {"imposed_kN_m2": 5}}, {}, "Imposed load 5 -> 2.5 kN/m²"),
        ({}, {"loads": {"self_weight": False}}, "Self weight yes -> no"),
        ({"loads": {"point": [{"on": "C9", "imposed_kN": 90}]}}, {}, "Point imposed load of C9 (90 kN) removed"),
        ({}, {"loads": {"storey": [{"match": "01", "imposed_kN_m2": 1}]}}, "of 01 set to 1 kN/m²"),
        ({"consequence_class": "CC3"}, {}, "CC3 -> CC2"),
        ({}, {"analysis": {"lateral": "held"}}, "frame -> held"),
        ({"member": [{"match": "C*", "concrete": "C20/25"}]}, {}, "Concrete of C* (C20/25) removed"),
        ({}, {"member": [{"match": "C1", "l0_mm": 500}]}, "500 mm"),
    ],
)
def test_milder_settings_keep_the_topic_open(before, after, words):
    closed, alert = verdict_on(results(column(1.2), settings=before), results(column(0.9, 750), settings=after))
    assert not closed
    assert words in alert


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({}, {"member": [{"match": "C1", "concrete": "C50/60"}]}),
        ({}, {"defaults": {"concrete": "C50/60"}}),
        ({}, {"loads": {"imposed_kN_m2": 5, "point": [{"on": "C1", "imposed_kN": 9}]}, "consequence_class": "CC3"}),
        ({"member": [{"match": "C7", "concrete": "C20/25"}]}, {}),
    ],
)
def test_a_remedy_or_a_change_that_is_no_relief_closes_it(before, after):
    assert verdict_on(results(column(1.2), settings=before), results(column(0.9), settings=after))[0]


@pytest.mark.parametrize(("utilisation", "closed"), [(0.7, True), (0.9, False)])
def test_a_member_made_strong_enough_for_the_old_load_is_mended(utilisation, closed):
    old = results(column(1.2, h_mm=(300, "model")), settings={"loads": {"imposed_kN_m2": 5}})
    assert verdict_on(old, results(column(utilisation, 750, h_mm=(400, "model")), settings={}))[0] == closed


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"code": "EC2-NL"}, "EC2 -> EC2-NL"),
        ({"equilibrium": Equilibrium(applied_kN=900)}, "Total load 1,000 -> 900 kN"),
        ({"assumptions": ("Ultimate combinations: 1.35 G + 1.5 Q.",)}, "Load factor on Q 1.65 -> 1.5"),
        ({"settings": {}}, "do not record their settings"),
    ],
)
def test_a_baseline_without_settings_is_judged_by_what_it_does_record(change, words):
    basis = {"equilibrium": Equilibrium(applied_kN=1000), "assumptions": ("Ultimate combinations: 1.35 G + 1.65 Q.",)}
    closed, alert = verdict_on(results(column(1.2), **basis), results(column(0.9), **basis).model_copy(update=change))
    assert not closed
    assert words in alert


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"exposure": ("XD3", "model")}, {"exposure": ("XC1", "default")}),
        ({"NEd_kN": (2000, "forces")}, {}),
        ({"NEd_kN": (2000, "forces")}, {"NEd_kN": (1000, "forces")}),
    ],
)
def test_an_input_that_is_withdrawn_keeps_it_open(before, after):
    assert not verdict_on(results(column(1.2, **before)), results(column(0.9, **after)))[0]


def test_steel_that_is_sized_anew_is_no_repair():
    def sized(outcome, force, load):
        inputs = {"NEd_kN": (force, "analysis")}
        return results(member("C1", outcome, inputs=inputs), settings={"loads": {"imposed_kN_m2": load}})

    old = sized(check("fail", 1.1, values={"As_prov_mm2": 6400.0}), 1000, 5)
    assert not verdict_on(old, sized(check("design", 0.7, values={"As_prov_mm2": 5000.0}), 800, 2))[0]


def test_a_check_that_is_no_longer_made_keeps_it_open():
    old = member("C1", check("fail", 1.2, "column.fire"))
    assert "no longer made" in verdict_on(results(old), results(member("C1", check("pass", 0.5))))[1]


def test_an_export_of_part_of_the_building_mends_nothing():
    upstairs = member("C2", check("pass", 0.5), z=3)
    assert "2 of 3 elements are missing" in verdict_on(results(SOUND, column(1.2), upstairs), results(SOUND))[1]


def test_a_gap_is_mended_under_any_loads_but_not_by_ignoring_its_element():
    gap = member("B1", check("fail", check_id="load_path.support"), kind="load_path")
    old = results(SOUND, gap, settings={"loads": {"imposed_kN_m2": 5}})
    assert verdict_on(old, results(SOUND, also=[gap], settings={}))[0]
    skipped = (Skipped(global_id=gap.global_ids[0], ifc_class="IfcBeam", reason="ignored"),)
    ignored = results(SOUND, also=[gap], skipped=skipped, settings={"member": [{"match": "B1", "ignore": True}]})
    assert not verdict_on(old, ignored)[0]


def test_the_diff_names_a_new_opening():
    def connection(utilisation, *holes):
        shapes = tuple(Shape(form="polygon", role="void", points=hole) for hole in holes)
        outcome = check("fail" if utilisation > 1 else "pass", utilisation, "punching.concrete")
        return results(member("B1", outcome, drawings=(Drawing(title="Plan", shapes=shapes),)))

    riser = ((-300, 400), (-300, 800), (300, 800), (300, 400))
    (change,) = compare(connection(0.9), connection(1.2, riser)).changes
    assert change.inputs == ("new opening of 600 × 400 mm beside it, 400 mm from its centre",)


def test_the_diff_names_the_neighbour_that_went():
    change = compare(results(SOUND, column(0.8)), results(column(1.2, 1500))).changes[0]
    assert change.inputs == ("Column C0 (00) removed", "NEd 1000 -> 1500 kN")


def test_an_answer_to_a_question_is_called_so_and_still_asks_for_a_look():
    site = Question(id="wind.site", text="Where?", answers=(answer("In a town", "wind", terrain="built-up"),))
    old, town = results(column(1.2), settings={}, questions=(site,)), {"wind": {"terrain": "built-up"}}
    closed, alert = verdict_on(old, results(column(0.9, 750), settings=town))
    assert not closed
    assert alert.startswith("1 member lost a finding after a question was answered. Wind terrain open -> built-up.")
    _, alert = verdict_on(old, results(column(0.9, 750), settings=town | {"loads": {"self_weight": False}}))
    assert "asks less" in alert
    assert "built-up, which answers a question" in alert
