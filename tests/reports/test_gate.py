import pytest

from loadpath.model.errors import InputError
from loadpath.model.settings.waivers import WaiverRule
from loadpath.reports.gate import FAIL_ON, gate
from loadpath.reports.verdict import verdict
from loadpath.reports.waivers import apply_waivers
from tests.reports.records import check, member, results

SOUND = member("C1", check("pass", 0.5))


def beside_a_sound_one(*checks):
    return results(SOUND, member("C2", *checks, x=6))


@pytest.mark.parametrize(
    ("status", "stopped_by"),
    [("pass", []), ("design", []), ("unchecked", ["unchecked", "new"]), ("fail", ["fail", "unchecked", "new"])],
)
def test_what_stops_each_gate_without_a_baseline(status, stopped_by):
    found = beside_a_sound_one(check(status))
    assert [mode for mode in FAIL_ON if not gate(found, mode).holds] == stopped_by


@pytest.mark.parametrize("mode", FAIL_ON)
def test_nothing_to_check_never_holds(mode):
    assert not gate(results(), mode, results(SOUND)).holds
    assert verdict(results()).status == "unchecked"


def test_a_member_with_advice_alone_counts_as_unchecked():
    assert not gate(beside_a_sound_one(check("info", 0.3)), "unchecked").holds


def test_a_model_of_which_nothing_could_be_checked_is_no_sound_baseline():
    found = results(member("C1", check("unchecked")))
    assert not gate(found, "new", found).holds
    assert "No member could be checked" in gate(found, "fail").reason


def test_only_regressions_stop_the_gate_on_new():
    before = beside_a_sound_one(check("fail", 1.2))
    assert gate(before, "new", before).holds
    assert not gate(before, "fail", before).holds
    assert gate(beside_a_sound_one(check("fail", 1.1)), "new", before).holds
    assert not gate(beside_a_sound_one(check("fail", 1.3)), "new", before).holds


def test_a_waiver_covers_its_own_check_alone():
    rule = WaiverRule(match="C2", check="column.shear", reason="Tested", utilisation=1.1)
    assert gate(apply_waivers(beside_a_sound_one(check("fail", 1.1)), [rule])).holds
    both = beside_a_sound_one(check("fail", 1.1), check("fail", 1.05, "column.biaxial"))
    assert not gate(apply_waivers(both, [rule])).holds


def test_a_misspelt_gate_is_refused():
    with pytest.raises(InputError, match="failure"):
        gate(results(SOUND), "failure")
