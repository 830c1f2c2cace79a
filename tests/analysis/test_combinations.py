import pytest
from pydantic import ValidationError

from loadpath.analysis.loads.combinations import combinations
from loadpath.analysis.loads.ledger import actions
from loadpath.checks.codes.national import load_code
from loadpath.model.settings.loads import Loads


def values(code, situation, use="office", **loads):
    found = combinations(load_code(*code), Loads(**loads))
    return [actions(100, 10, use) @ each.factors for each in found if each.situation == situation]


@pytest.mark.parametrize(
    ("code", "use", "expected"),
    [
        (["EC2"], "office", [150, 100]),
        (["EC2", "CC3"], "office", [165, 100]),
        (["EC2-NL"], "dwelling", [135 + 1.5 * 0.4 * 10, 135, 90]),
        (["EC2-NL"], "roof", [135, 135, 90]),
        (["VBC-1995"], "office", [135, 135, 90]),
    ],
)
def test_ultimate_combinations_end_with_the_favourable_one(code, use, expected):
    assert values(code, "uls", use) == pytest.approx(expected)


@pytest.mark.parametrize(("code", "expected"), [("EC2", [110, 109, 108]), ("VBC-1995", [110, 110, 110])])
def test_service_combinations(code, expected):
    found = [values([code], situation, "storage")[0] for situation in ("characteristic", "frequent", "quasi-permanent")]
    assert found == pytest.approx(expected)


def test_two_factors_replace_the_ultimate_combinations():
    assert values(["EC2-NL"], "uls", gamma_G=1.1, gamma_Q=2) == pytest.approx([130])


@pytest.mark.parametrize("key", ["gamma_G", "gamma_Q"])
def test_one_factor_alone_is_refused(key):
    with pytest.raises(ValidationError, match="give both"):
        Loads(**{key: 1.2})
