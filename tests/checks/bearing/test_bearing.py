"""The reference is a wall of 250 across a pier of 400 x 1000, through a strip of 475, under 5053 kN."""

import re
from functools import cache

import pytest
from pytest import approx

from loadpath import mechanics
from loadpath.checks.bearing import check, formulas
from loadpath.checks.bearing.joint import joint_of
from loadpath.checks.codes.ec2 import anchorage
from loadpath.checks.codes.national import load_code
from loadpath.checks.codes.vbc.deep_beams import l_v_compression
from loadpath.model.cage import Cage
from loadpath.model.grades import parse_concrete
from loadpath.model.members.bearing import Bearing, Dowel, DowelSet, Slab
from loadpath.model.section import Section

EC2 = load_code("EC2-NL")
PIER = Cage(bars=[(u, v, 12) for u in (-446, -268, -89, 89, 268, 446) for v in (-156, 156)])
BUNDLES = tuple(Dowel(u=0, v=v, diameter=40, count=3) for v in (-110, 110))


def bearing(N=5053, grade="C30/37", thickness=475, at=0, **changes):
    fields = {
        "column": Section(shape="rectangle", h=1000, b=400),
        "column_concrete": parse_concrete("C45/55"),
        "column_cage": PIER,
        "wall": [(at - 125, -800), (at + 125, -800), (at + 125, 3000), (at - 125, 3000)],
        "wall_concrete": parse_concrete("C45/55"),
        "slab": Slab(thickness=thickness, concrete=parse_concrete(grade)) if thickness else None,
    }
    return Bearing(N=N * 1e3, **fields | changes)


@cache
def _checked(member_json, code_name):
    return check(Bearing.model_validate_json(member_json), load_code(code_name)).checks


def checks(member, code=EC2):
    return {each.id.removeprefix("bearing."): each for each in _checked(member.model_dump_json(), code.name)}


def modelled(count=12, diameter=25, in_wall=1000, in_column=1500):
    places = [(u, -150 + 300 * row / (count // 2 - 1)) for u in (-75, 75) for row in range(count // 2)]
    return tuple(Dowel(u=u, v=v, diameter=diameter, in_wall=in_wall, in_column=in_column) for u, v in places)


def test_the_reference_concrete_and_its_concentric_dowels():
    found = checks(bearing())
    assert [found["concrete"].values[key] for key in ("Ac0_mm2", "Ac1_mm2", "FRdu_kN", "governing")] == [
        100_000, 290_000, approx(3406, abs=0.5), "slab",
    ]  # fmt: skip
    assert formulas.A_s_concentric(5053e3, 3400e3, 1e5, 200 / 33, 435) == approx(8022, abs=1)
    assert (found["dowels"].status, found["concrete"].values["lowest_slab_grade"]) == ("fail", "C45/55")


def test_the_reference_section_with_a_tenth_of_eccentricity():
    """The source gives no bar positions, so its figures are met loosely."""
    joint = joint_of(bearing(grade="C35/45", dowels=BUNDLES), EC2)
    assert mechanics.required_steel(joint.cross_section(), 5053e3, 5053e3 * 40, 1.5708) == approx(6292, rel=0.15)
    forces = next(each for each in joint.forces if each[0] > 1.1 * each[1])
    assert forces == approx((1368e3, 578e3), rel=0.2)
    assert joint.column_concrete_force == approx(4960e3, rel=1e-3)


def test_the_reference_lengths_with_the_sources_slip_corrected():
    area, handed = 3770, formulas.hand_over(829.4e3, 1090e3, 98e3)
    assert formulas.hand_over(1090e3, 1090e3, 98e3) == approx(992e3)
    assert handed / area == approx(200.2, abs=0.1)
    assert anchorage.l_b_rqd(55, handed / area, 3.49) == approx(789, abs=0.5)
    in_wall, lap = anchorage.l_bd(anchorage.l_b_rqd(55, 220, 3.12), 55, compression=True), anchorage.l_0(80, 55) + 446
    assert (in_wall, lap, in_wall + 755 + lap) == approx((970, 1271, 2996), abs=0.5)
    assert formulas.mass(area, 2996) == approx(88.7, abs=0.05)
    assert l_v_compression(25 * 40, 3, 186.1, 435) == approx(480, abs=1)


@pytest.mark.parametrize("grade", ["C35/45", "C53/65"])
def test_a_bundle_of_three_bars_of_40_is_flagged(grade):
    found = checks(bearing(grade=grade, dowels=DowelSet(count=6, diameter=40, per_bundle=3)))["dowels"]
    assert found.status == "fail"
    assert "counts as 69 mm" in found.message


def test_an_oversize_bundle_that_is_not_needed_says_how_far_off_it_is():
    found = checks(bearing(500, dowels=DowelSet(count=6, diameter=40, per_bundle=3)))["dowels"]
    assert found.utilisation == approx(40 * 3**0.5 / 55, rel=1e-4)


def test_each_layer_has_its_own_grade_and_can_govern():
    assert checks(bearing(1000, wall_concrete=parse_concrete("C20/25")))["concrete"].values["governing"] == "wall"
    weak = checks(bearing(1000, column_concrete=parse_concrete("C20/25")))["concrete"].values
    assert (weak["governing"], weak["FRdu_kN"]) == ("column", approx(100 * 20 / 1.5 * 3**0.5, rel=1e-5))


def test_at_the_piers_end_the_load_cannot_spread_in_the_pier():
    assert checks(bearing(1000, thickness=0, at=375))["concrete"].values["FRdu_kN"] == approx(3000)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("concrete", {"dowels": ()}),
        ("concrete", {"N": 5200}),
        ("dowels", {"dowels": modelled(4, 16)}),
        ("dowels", {"N": 4900}),
        ("anchorage", {"dowels": modelled(in_wall=300)}),
        ("anchorage", {"dowels": modelled(in_column=500)}),
        ("anchorage", {"thickness": 550}),
        ("splitting", {"column_ties": (1200, 0)}),
        ("splitting", {"column_ties": (1700, 0), "N": 4100}),
        ("uplift", {"dowels": modelled(4, 10)}),
        ("uplift", {"uplift": 3e6}),
    ],
)
def test_less_steel_or_more_load_turns_pass_to_fail(name, changes):
    sound = {
        "N": 3500,
        "thickness": 755,
        "dowels": modelled(),
        "column_ties": (1700, 0),
        "wall_ties": 1700,
        "uplift": 5e5,
    }
    sound |= {"wall_concrete": parse_concrete("C60/75")}
    assert {each.status for each in checks(bearing(**sound)).values()} == {"pass"}
    assert checks(bearing(**sound | changes))[name].status == "fail"


def test_sized_dowels_pass_when_given():
    found = checks(bearing(3450))
    assert [found[name].status for name in ("concrete", "dowels", "anchorage", "splitting")] == ["design"] * 4
    count, diameter = map(int, found["dowels"].values["dowels"].split("Ø"))
    length = found["anchorage"].values["l_total_mm"]
    for given, status in ((length + 1, "pass"), (length - 50, "fail")):
        again = checks(bearing(3450, dowels=DowelSet(count=count, diameter=diameter, length=given)))
        assert (again["dowels"].status, again["anchorage"].status) == ("pass", status)


def test_the_lowest_slab_grade_works_and_the_one_below_does_not():
    grade = re.search(r"C\d+/\d+", checks(bearing(4900))["anchorage"].remedies[0])[0]
    grades = ["C30/37", "C35/45", "C40/50", "C45/55"]
    assert joint_of(bearing(4900, grade), EC2).holds
    assert not joint_of(bearing(4900, grades[grades.index(grade) - 1]), EC2).holds


def test_where_no_slab_grade_helps_all_three_are_raised():
    assert "slab and the wall and the column" in checks(bearing(9000))["concrete"].remedies[0]


def test_vbc_adds_its_anchorage_as_a_second_opinion():
    assert checks(bearing(3450), load_code("VBC-1995"))["anchorage_vbc"].status == "info"


def test_a_wall_beside_its_column_is_refused_and_a_bearing_survives_json():
    with pytest.raises(ValueError, match="share no area"):
        bearing(at=900)
    for dowels in (None, (), modelled(), DowelSet(count=4, diameter=20)):
        assert Bearing.model_validate_json(bearing(dowels=dowels).model_dump_json()) == bearing(dowels=dowels)


def test_a_bearing_without_a_force_is_unchecked():
    assert [each.status for each in checks(bearing(0, column_ties=(3000, 3000))).values()] == ["unchecked"]


@pytest.mark.parametrize(("length", "status"), [(1750, "pass"), (1700, "fail")])
def test_the_stated_length_of_dowels_counts_under_uplift(length, status):
    basic = 20 / 4 * 398 / 3.985  # 500 kN on 4Ø20 in C45/55
    uplift = checks(bearing(1000, uplift=5e5, dowels=DowelSet(count=4, diameter=20, length=length)))["uplift"]
    assert uplift.values["l_total_mm"] == approx(basic + 475 + 1.5 * basic, rel=1e-3)
    assert uplift.status == status


def test_given_dowels_carry_the_load_at_which_the_concrete_reaches_its_limit():
    # With 4 x 16 the share by stiffness governs only if the section also holds a tenth off centre, and it does not.
    few = DowelSet(count=4, diameter=16)
    assert checks(bearing(N=1000, dowels=few))["dowels"].values["NRd_kN"] == approx(3406, abs=1)
    many = DowelSet(count=16, diameter=20)
    N_Rd = checks(bearing(N=1000, thickness=900, dowels=many))["dowels"].values["NRd_kN"]
    assert 3464 < N_Rd <= 3464 * (1 + 200 / 32.84 * 5027 / 1e5) + 1  # FRdu (1 + n rho)
    assert [joint_of(bearing(N=N_Rd * share, thickness=900, dowels=many), EC2).holds for share in (1, 1.005)] == [
        True,
        False,
    ]


def test_more_bars_in_the_column_shorten_the_hand_over_to_the_slab_that_there_is():
    member = bearing(N=3600, thickness=300, dowels=DowelSet(count=16, diameter=20))
    short = checks(member)["anchorage"]
    phi = 12 * (short.values["As_column_req_mm2"] / 1357.2) ** 0.5
    stronger = member.model_copy(update={"column_cage": Cage(bars=[(u, v, phi) for u, v, *_ in PIER.bars])})
    assert short.status == "fail"
    assert checks(stronger)["anchorage"].values["l_hand_over_mm"] == approx(300, rel=0.005)
