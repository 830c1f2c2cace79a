from dataclasses import replace

import pytest
from pydantic import ValidationError

from loadpath.analysis.loads.combinations import combinations
from loadpath.analysis.loads.lateral import IMPERFECTIONS
from loadpath.analysis.loads.ledger import actions
from loadpath.analysis.loads.wind.forces import SQUARE_ON, TORSION
from loadpath.checks.codes.national import load_code
from loadpath.model.cases import GRAVITY, STAGED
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


CASES = (*GRAVITY, *SQUARE_ON, *TORSION, *IMPERFECTIONS, *(replace(case, state=STAGED) for case in GRAVITY))


def factors(code, label, amplification=1.0):
    """Of the one combination with this label, by the name of each case that it holds."""
    (found,) = (c for c in combinations(load_code(code), Loads(), CASES, amplification) if c.label == label)
    pairs = zip(CASES, found.factors.tolist(), strict=True)
    named = {f"{case.use or case.name}{'*' * (case.state == STAGED)}": factor for case, factor in pairs if factor}
    return {name: factor for name, factor in named.items() if case_is_shown(name)}


def case_is_shown(name):
    return name.rstrip("*") not in ("dwelling", "assembly", "shop", "storage", "parking")


@pytest.mark.parametrize(
    ("code", "label", "expected"),
    [
        ("EC2", "6.10: 1.35 G + 1.5 Q + I-y", {"G": 1.35, "office": 1.5, "roof": 1.5, "Iy G": -1.35, "Iy Q": -1.5}),
        (
            "EC2",
            "6.10: 1.35 G + 1.5 Q + 0.75 S + 0.9 W+xT- + I+x",
            {"G": 1.35, "office": 1.5, "S": 0.75, "W+xT-": 0.9, "Ix G": 1.35, "Ix Q": 1.5},
        ),
        (
            "EC2",
            "6.10: 1.35 G + 1.5 psi_0 Q + 1.5 S + 0.9 W+y + I+y",
            {"G": 1.35, "office": 1.05, "S": 1.5, "W+y": 0.9, "Iy G": 1.35, "Iy Q": 1.5},
        ),
        (
            "EC2-NL",
            "6.10b: 1.2 G + 1.5 psi_0 Q + 1.5 W-x + I-x, with shortening",
            {"G": 1.2, "G*": 1.2, "office": 0.75, "office*": 0.75, "W-x": 1.5, "Ix G": -1.2, "Ix Q": -1.5},
        ),
        ("EC2-NL", "favourable: 0.9 G + 1.5 W+y + I+y", {"G": 0.9, "W+y": 1.5, "Iy G": 0.9}),
        ("EC2-NL", "frequent: G + psi_2 Q + 0.2 W-y", {"G": 1, "office": 0.3, "W-y": 0.2}),
        ("VBC-1995", "characteristic: G + psi_0 Q + W+x", {"G": 1, "office": 0.5, "W+x": 1}),
    ],
)
def test_leading_and_accompanying_actions(code, label, expected):
    assert factors(code, label) == pytest.approx(expected)


def test_second_order_amplifies_only_ultimate_horizontal_load():
    ultimate = factors("EC2", "favourable: 1 G + 1.5 W+x + I+x", 1.2)
    assert ultimate == pytest.approx({"G": 1, "W+x": 1.8, "Ix G": 1.2})
    assert factors("EC2", "frequent: G + psi_2 Q + 0.2 W+x", 1.2)["W+x"] == 0.2


@pytest.mark.parametrize("code", ["EC2", "EC2-NL", "VBC-1995"])
def test_every_wind_leads_in_every_state_with_the_greatest_and_the_least_weight(code):
    found = combinations(load_code(code), Loads(), CASES)
    led = [each for each in found if each.situation == "uls" and each.leading_action == "wind"]
    assert len({(each.state, each.favourable, each.label) for each in led}) == 2 * 2 * 12
    assert len({each.label for each in found}) == len(found) < 140
