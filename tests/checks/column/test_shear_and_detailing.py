import pytest
from pytest import approx

from loadpath.checks.codes.national import load_code
from loadpath.model.cage import Cage, Links
from tests.checks.column.columns import LINKS, column, forces, result, status, values

CORNERS = [(u, v, 20) for u in (-150, 150) for v in (-100, 100)]


def test_shear_by_hand():
    found = values(column(forces(600, Vz=200), bars=(4, 20)), "shear")
    d, k = 352, 1 + (200 / 352) ** 0.5
    assert found["VRdc_kN"] == approx((0.12 * k * (62_832 / 300 / d * 30) ** (1 / 3) + 0.6) * 300 * d / 1e3, rel=1e-4)
    assert found["VRds_kN"] == approx(100.53 / 150 * 0.9 * d * 434.78 * 2.5 / 1e3, rel=1e-4)


@pytest.mark.parametrize("size", [(400, 300), 400])
def test_fewer_links_or_more_shear_turn_pass_to_fail(size):
    links = Links(diameter=8, spacing=100, form="links" if isinstance(size, tuple) else "hoops")
    assert status(column(forces(300, Vz=190), size=size, links=links), "shear") == "pass"
    assert status(column(forces(300, Vz=400), size=size, links=links), "shear") == "fail"
    thinned = result(column(forces(300, Vz=190), size=size, links=links.model_copy(update={"spacing": 220})))
    spacing = int(thinned.check("column.shear").remedies[0].split("-")[1].split()[0])
    mended = column(forces(300, Vz=190), size=size, links=links.model_copy(update={"spacing": spacing}))
    assert status(mended, "shear") == "pass"


def test_tension_and_shear_across_both_lower_the_resistance():
    assert (
        values(column(forces(-300, Vz=10)), "shear")["VRdc_kN"] < values(column(forces(0, Vz=10)), "shear")["VRdc_kN"]
    )
    assert [status(column(forces(300, Vz=Vz, Vy=Vy)), "shear") for Vz, Vy in ((180, 0), (0, 130), (180, 130))] == [
        "pass", "pass", "fail",
    ]  # fmt: skip


def test_shear_follows_from_the_end_moments_where_none_is_given():
    member = column(forces(500, 90, end="top"), forces(500, -60, end="bottom"))
    assert values(member, "shear")["VEd_kN"] == approx(50)


def test_links_are_sized_until_the_struts_crush():
    assert "Provide links" in result(column(forces(300, Vz=300), bars=None)).check("column.shear").message
    crushed = result(column(forces(300, Vz=600), bars=None)).check("column.shear")
    assert (crushed.status, len(crushed.remedies)) == ("fail", 1)


def test_bars_without_links_do_not_pass():
    assert result(column(forces(500), links=None)).status == "design"
    assert result(column(forces(500))).status == "pass"


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"bars": (4, 8)}, "EC2", "must have 240 mm²"),
        ({"bars": (8, 32)}, "EC2", "may have 4800 mm²"),
        ({"bars": (8, 10)}, "EC2-BE", "must be 12 mm"),
        ({"bars": (8, 8)}, "VBC-1995", "must be 10 mm"),
        ({"bars": (3, 20)}, "EC2", "corners has no bar"),
        ({"bars": (40, 12)}, "EC2", "apart and need 21 mm"),
        ({"size": 400, "bars": (4, 20)}, "EC2-NL", "needs 6 bars"),
        ({"size": (400, 180), "bars": (4, 16)}, "EC2-NL", "must be 200 mm"),
        ({"links": Links(diameter=8, spacing=320)}, "EC2", "may be 300 mm"),
        ({"links": Links(diameter=5, spacing=150)}, "EC2", "must be 6 mm"),
        ({"links": Links(diameter=4, spacing=150)}, "VBC-1995", "must be 5 mm"),
        ({"cage": Cage(bars=CORNERS, links=LINKS, bare=600)}, "EC2", "no main bars"),
        ({"cage": Cage(bars=[(u * 1.2, v, 20) for u, v, _ in CORNERS], links=LINKS)}, "EC2", "less cover"),
        ({"size": (700, 350), "links": Links(diameter=8, spacing=150, counted=True)}, "EC2", "within 150 mm"),
    ],
)
def test_each_detailing_rule_can_fail(changes, code, words):
    check = result(column(forces(300), **changes), load_code(code)).check("column.detailing")
    assert check.status == "fail"
    assert words in check.message
    assert check.remedies or "200 mm" in words


def test_a_cross_tie_and_a_bundle_are_accepted():
    tied = Links(diameter=8, spacing=150, legs_v=4, counted=True)
    assert status(column(forces(300), size=(700, 350), links=tied), "detailing") == "pass"
    pairs = [*CORNERS, *((u * 130 / 150, v, 20) for u, v, _ in CORNERS)]
    assert status(column(forces(300), cage=Cage(bars=pairs, links=LINKS)), "detailing") == "pass"


@pytest.mark.parametrize(
    "others", [[forces(700, -60, end="bottom")], [forces(500, -60, end="bottom"), forces(400, 10, end="top")]]
)
def test_end_rows_that_do_not_pair_keep_their_shear(others):
    assert values(column(forces(500, 90, end="top"), *others), "shear")["VEd_kN"] == approx((90 + 60) / 3)


@pytest.mark.parametrize(("apart", "expected"), [(20, "pass"), (8, "fail")])
def test_bars_may_touch_but_not_overlap(apart, expected):
    doubled = [*CORNERS, *((u - apart * u / 150, v, size) for u, v, size in CORNERS)]
    assert status(column(forces(500), cage=Cage(bars=doubled, links=LINKS)), "detailing") == expected
