import pytest

from loadpath.ingest.settings_file import parse_settings
from loadpath.model.errors import InputError
from loadpath.model.settings.waivers import WaiverRule
from loadpath.reports.gate import gate
from loadpath.reports.waivers import apply_waivers
from samples.builder import global_id
from tests.reports.records import check, member, results


def waived(finding, name="C1", **rule):
    rule = WaiverRule(**{"match": name, "check": "column.*", "reason": "Load test of 3 May"} | rule)
    return apply_waivers(results(member(name, finding), member("D1", check("pass", 0.5), x=6)), [rule])


@pytest.mark.parametrize(
    ("finding", "rule", "holds"),
    [
        (check("fail", 1.084), {"utilisation": 1.08}, True),
        (check("fail", 1.09), {"utilisation": 1.08}, False),
        (check("fail", 1.01), {}, False),
        (check("fail", 9.0), {"status": "fail"}, False),
        (check("fail"), {"status": "fail"}, True),
        (check("fail"), {"utilisation": 1.08}, False),
        (check("fail"), {}, False),
        (check("unchecked"), {}, True),
        (check("unchecked"), {"utilisation": 1.08}, False),
        (check("fail", 1.01), {"status": "unchecked", "utilisation": 1.08}, False),
    ],
)
def test_a_waiver_lapses_when_the_finding_is_worse_than_it_states(finding, rule, holds):
    found = waived(finding, **rule)
    assert found.members[0].status == finding.status
    assert found.members[0].waivers[0].lapsed is not holds
    assert gate(found, "unchecked").holds is holds
    assert any("lapsed" in warning for warning in found.warnings) is not holds


def test_a_rule_of_layout_may_be_waived_with_or_without_its_utilisation():
    finding = check("fail", 1.2).model_copy(update={"id": "punching.detailing"})
    assert gate(waived(finding, check="*", status="fail")).holds
    assert not gate(waived(finding, check="*", status="fail", utilisation=1.1)).holds


@pytest.mark.parametrize("match", ["C[1]", "C*", global_id("C[1]"), f"column:{global_id('C[1]')}"])
def test_a_waiver_matches_by_name_wildcard_global_id_or_member_id(match):
    assert gate(waived(check("fail", 1.05), "C[1]", match=match, utilisation=1.05)).holds


def test_a_match_that_matches_nothing_is_an_error():
    with pytest.raises(InputError, match=r'"C11" matches no .* Did you mean "C1"'):
        waived(check("fail", 1.05), match="C11")


def test_a_waiver_of_a_mended_finding_is_pointed_out():
    found = waived(check("pass", 0.9))
    assert not found.members[0].waivers
    assert "can be removed" in found.warnings[0]


def test_a_waiver_needs_a_reason():
    with pytest.raises(InputError, match="reason"):
        parse_settings(b'[[waiver]]\nmatch = "C1"\ncheck = "*"\nreason = " "\n', "loadpath.toml")
