import math
import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from loadpath import mechanics
from loadpath.checks.codes.ec2 import piles
from loadpath.checks.codes.national import load_code
from loadpath.checks.pile import resistance
from loadpath.checks.pile.detailing import ring_efficiency
from loadpath.checks.pile.section import profile_turns
from loadpath.checks.pile.shear import shear, webs
from loadpath.checks.pile.sheet import check_piles, check_shaft
from loadpath.checks.pile.sizing import holds
from loadpath.checks.pile.ultimate import bending
from loadpath.model.cage import Links
from loadpath.model.grades import parse_concrete
from loadpath.model.members.pile import Pile
from loadpath.model.profiles import parse_profile
from loadpath.model.section import Section
from tests.checks.pile.shafts import BELGIAN, EC2, HOOPS, ROUND, cage, checked, service, shaft, uls

SQUARE = Section(shape="rectangle", h=400, b=400)
SPIRAL = Links(diameter=8, spacing=100, form="spiral", radius=149)


def value(result, check, key):
    return result.check(f"pile.{check}").values[key]


def status(result, check):
    return result.check(f"pile.{check}").status


def test_the_design_resistance_of_the_laboratory_pile():
    as_published = resistance.envelope(shaft(eccentricity=0), BELGIAN).M_Rd(0)[-1]  # two bars on the neutral axis
    assert as_published == pytest.approx(104.5e6, rel=0.005)
    assert value(checked(shaft(eccentricity=0), uls(M=50)), "bending", "MRd_kNm") < 0.97 * 104.5
    assert value(checked(shaft(), uls(M=50)), "bending", "MRd_kNm") == pytest.approx(87.107, rel=0.005)


@pytest.mark.parametrize(("nominal", "design"), [(300, 280), (400, 380), (600, 570), (1000, 950), (1500, 1450)])
def test_the_diameter_without_a_casing(nominal, design):
    assert piles.d_design(nominal) == design


def test_without_a_casing_the_pile_is_thinner_and_weaker():
    result = checked(shaft(permanent_casing=False), uls(N=100), EC2)
    concrete = (math.pi * 399**2 / 4 - 1885) * 25 / (1.5 * 1.1)
    assert value(result, "axial", "N_squash_kN") == pytest.approx((concrete + 1885 * 400) / 1e3, rel=0.001)
    assert value(result, "axial", "NRd_kN") < 0.9 * value(result, "axial", "N_squash_kN")


def test_a_centred_cage_yields_wholly_in_tension_and_a_displaced_one_does_not():
    centred, displaced = (checked(shaft(eccentricity=e), uls(N=-700)) for e in (0, 0.1))
    assert value(centred, "axial", "NtRd_kN") == pytest.approx(1885 * 500 / 1.15 / 1e3, rel=0.001)
    assert (status(centred, "axial"), status(displaced, "axial")) == ("pass", "fail")


def test_shear_by_hand():
    # d1 295.9, Av 104,334 and kb 0.842; cot theta is 2 in Belgium.
    result = checked(shaft(), uls(V=60))
    assert value(result, "shear", "Av_mm2") == pytest.approx(104_334, rel=0.001)
    hoops = 0.9 * 295.9 * 0.842 * 100.5 * 434.8 / 200 / 1e3
    assert value(result, "shear", "VRds_kN") == pytest.approx(2 * hoops, rel=0.002)
    assert value(result, "shear", "VRdmax_kN") == pytest.approx(0.9 * 104.334 * 0.54 * 16.67 / 2.5, rel=0.002)
    concrete = 0.12 * (1 + (200 / 295.9) ** 0.5) * (100 * 942.5 / 104_334 * 25) ** (1 / 3) * 104.334
    assert value(result, "shear_standard", "VRd_kN") == pytest.approx(concrete + hoops, rel=0.002)
    assert status(result, "shear_standard") == status(result, "shear_rectangle") == "info"


def test_a_spiral_counts_only_with_a_close_pitch():
    close = checked(shaft(cage=cage(links=SPIRAL)), uls(V=120))
    by_hand = 0.9 * 104_334 * 50.27 * 434.8 * 2 * (1 - 0.225 * 100 / 210) / (210 * 100) / 1e3
    assert value(close, "shear", "VRd_kN") == pytest.approx(by_hand, rel=0.002)
    wide = checked(shaft(cage=cage(links=SPIRAL.model_copy(update={"spacing": 160, "diameter": 12}))), uls(V=120))
    assert "only up to a pitch of 148 mm" in wide.check("pile.shear").message


def test_service_stresses_against_the_cracked_section_by_hand():
    # Summed over thin strips with a modular ratio of 15, x is 135.0 and I2 is 5.842e8.
    result = checked(shaft(eccentricity=0), uls(M=70) + service(M=50))
    assert value(result, "stresses", "sigma_c_MPa") == pytest.approx(50e6 * 135.0 / 5.842e8, rel=0.005)
    assert value(result, "stresses", "sigma_s_MPa") == pytest.approx(15 * 50e6 * (345 - 135.0) / 5.842e8, rel=0.005)


def test_the_tenth_fibre_allows_the_moment_of_the_published_chart():
    result = checked(shaft(eccentricity=0, stress_limit="tenth"), uls(M=90) + service(M=69.3))
    assert result.check("pile.stresses").utilisation == pytest.approx(1, abs=0.06)


def test_the_older_crack_formula_reaches_the_limit_at_the_published_moment():
    result = checked(shaft(eccentricity=0), uls(M=70) + service(M=40.8))
    assert value(result, "cracking", "wk_env_mm") == pytest.approx(0.25, rel=0.03)


def test_crack_width_by_hand():
    result = checked(shaft(eccentricity=0, retains_water=True), uls(M=70) + service(M=40.8))
    # (D - x) / 3 = 95 cuts off 23,510 mm2, with 1885 * acos(115 / 135) / pi = 331 mm2 of the ring.
    spacing = 3.4 * 65 + 0.17 * 20 / (331 / 23_510)
    assert value(result, "cracking", "wk_mm") == pytest.approx(spacing * (220 - 72.9 * 1.089) / 2e5, rel=0.005)
    assert (value(result, "cracking", "wmax_mm"), status(result, "cracking")) == (0.25, "fail")


def test_the_share_of_a_ring_that_resists_the_first_crack():
    assert (ring_efficiency(0.4, 0), ring_efficiency(0.4, 0.1)) == pytest.approx((0.318, 0.271), abs=0.001)


@pytest.mark.parametrize(
    ("check", "holding", "failing"),
    [
        ("axial", uls(N=2000), uls(N=2300)),
        ("axial", uls(N=-500), uls(N=-700)),
        ("bending", uls(M=80), uls(M=96)),
        ("bending", uls(M=60, Mz=60), uls(M=65, Mz=65)),
        ("bending", uls(N=500, M=110), uls(N=-200, M=80)),
        ("shear", uls(V=90), uls(V=110)),
        ("stresses", uls(M=80) + service(M=55), uls(M=80) + service(M=70)),
        ("cracking", uls(M=80) + service(M=30), uls(M=80) + service(M=55)),
    ],
)
def test_more_load_turns_a_pass_into_a_failure_with_a_remedy(check, holding, failing):
    assert status(checked(shaft(), holding), check) == "pass"
    failure = checked(shaft(), failing).check(f"pile.{check}")
    assert failure.status == "fail"
    assert failure.remedies


def test_a_remedy_holds_when_it_is_built():
    remedy = checked(shaft(), uls(M=96)).check("pile.bending").remedies[0]
    count, size = map(int, re.search(r"(\d+)Ø(\d+)", remedy).groups())
    assert status(checked(shaft(cage=cage(count, size, inset=58 + size / 2)), uls(M=96)), "bending") == "pass"


@pytest.mark.parametrize(
    ("bars", "words"),
    [
        (cage(4, 20), "4 bars and needs 6"),
        (cage(8, 12), "need to be 16 mm"),
        (cage(12, 32), "at most 4 %"),
        (cage(inset=5), "wider than its pile"),
        (cage(links=HOOPS.model_copy(update={"spacing": 300})), "300 mm apart"),
        (cage(links=HOOPS.model_copy(update={"diameter": 6})), "need to make 0.080%"),
    ],
)
def test_detailing(bars, words):
    result = checked(shaft(cage=bars), uls(V=10), EC2)
    assert status(result, "detailing") == "fail"
    assert words in result.check("pile.detailing").message


def test_without_bars_the_lightest_cage_that_holds_is_sized_and_nothing_passes():
    forces = uls(N=300, M=130, V=130) + service(N=200, M=40)
    result, sized = checked(shaft(cage=None), forces), check_shaft(shaft(cage=None), forces, BELGIAN).shaft
    assert {check.status for check in result.checks} == {"design", "info"}
    assert checked(sized, forces).status == "pass"
    assert result.check("pile.bending").utilisation > 0.9


def test_a_moment_beyond_any_cage_fails_and_names_a_diameter():
    bending = checked(shaft(cage=None), uls(M=400)).check("pile.bending")
    assert bending.status == "fail"
    assert re.search(r"use a pile of \d+ mm", bending.message)


def test_bars_without_links_are_not_verified():
    result = checked(shaft(cage=cage(links=None)), uls(V=40))
    assert (status(result, "shear"), status(result, "detailing"), result.status) == ("pass", "design", "design")
    assert status(checked(shaft(cage=cage(links=None)), uls(V=90)), "shear") == "design"


def test_a_pile_without_load_is_unchecked_and_reports_its_resistance():
    result = checked(shaft(), [])
    assert (result.status, result.utilisation) == ("unchecked", None)
    assert value(result, "bending", "MRd_kNm") == pytest.approx(87.1, rel=0.01)


def test_ultimate_forces_bound_the_service_ones_but_cannot_fail_them():
    assert checked(shaft(), uls(M=20)).status == "pass"
    assert status(checked(shaft(), uls(M=80)), "cracking") == "unchecked"


@pytest.mark.parametrize(
    ("axis", "method", "M_Rd"),
    [("strong", "elasto", 128.11), ("weak", "elasto", 83.2), ("strong", "rigid", 128.87), ("weak", "rigid", 90.65)],
)
def test_a_profile_is_taken_about_its_weak_axis_unless_assured(axis, method, M_Rd):
    profile = parse_profile("IPE270").model_copy(update={"strong_axis": axis == "strong"})
    pile = shaft(cage=None, profile=profile, eccentricity=0, profile_method=f"{method}-plastic")
    assert value(checked(pile, uls(M=10), EC2), "bending", "MRd_kNm") == pytest.approx(M_Rd, rel=0.005)


def test_a_profile_fails_in_shear_and_where_it_does_not_fit():
    assert status(checked(shaft(cage=None, profile=parse_profile("IPE200")), uls(V=130)), "shear") == "fail"
    assert checked(shaft(cage=None, profile=parse_profile("HEB400")), uls(N=10)).status == "fail"


def test_a_square_pile_by_hand():
    square = shaft(section=SQUARE, cage=cage(4, 20, None, section=SQUARE, inset=50), cast_in_ground=False)
    result = checked(square, uls(M=50), EC2)
    assert value(result, "bending", "MRd_kNm") == pytest.approx(628 * 434.8 * (350 - 0.416 * 50) / 1e6, rel=0.02)


def test_plain_concrete_carries_compression_only():
    plain = shaft(cage=None, plain=True)
    assert checked(plain, uls(N=1000)).status == "pass"
    assert checked(plain, uls(N=-1)).status == checked(plain, uls(M=5)).status == "fail"


def test_a_short_cage_is_enough_only_where_plain_concrete_is():
    short = {"length": 15_000, "steel_to": 5000}
    assert checked(shaft(), uls(N=900), **short).status == "pass"
    for forces in (uls(N=1900), uls(N=-100), uls(M=15)):
        assert checked(shaft(), forces, **short).status == "unchecked"
    assert status(checked(shaft(), uls(M=15), steel_from=3000), "plain_length") == "fail"


def test_the_ground_is_compared_only_where_its_capacity_is_given():
    assert all(check.id != "pile.geotechnical" for check in checked(shaft(), uls(N=900)).checks)
    for N, expected in ((700, "pass"), (900, "fail"), (-50, "unchecked")):
        assert status(checked(shaft(), uls(N=N), capacity=800e3), "geotechnical") == expected


def test_equal_piles_cost_one_section_solution():
    many = [Pile(shaft=shaft(concrete=parse_concrete("C40/50")), forces=uls(N=500 + n)) for n in range(100)]
    resistance._envelope.cache_clear()
    check_piles(many, EC2)
    assert resistance._envelope.cache_info().misses == 1


OCTAGON = tuple((220 * math.cos(n * math.pi / 4), 220 * math.sin(n * math.pi / 4)) for n in range(8))


@pytest.mark.parametrize(
    "odd",
    [
        {"section": Section(shape="circle", h=110, b=110), "cage": None},
        {"section": Section(shape="polygon", h=407, b=407, outline=OCTAGON), "cage": None, "cast_in_ground": False},
        {"section": Section(shape="rectangle", h=1200, b=500), "cage": None},
        {"cage": cage(1, 32, None, inset=209)},
        {"profile": parse_profile("IPE120")},
        {"cage": None, "profile": parse_profile("HEA140 S355"), "stress_limit": "tenth"},
    ],
)
def test_odd_piles_get_an_answer(odd):
    for code, (N, M) in product([load_code("EC2-NL")], [(-250, 0), (100, 45)]):
        result = checked(shaft(**odd), uls(N, M, 20) + service(N / 1.4, M / 1.4), code)
        assert [check.message for check in result.checks if check.id == "pile.error"] == []


@pytest.mark.parametrize("N", [0, 10e6])
def test_an_oblong_pile_resists_no_more_than_its_true_contour(N):
    section = Section(shape="rectangle", h=2800, b=600)
    barrette = shaft(section=section, cage=cage(36, section=section), cast_in_ground=False)
    diagram, f = resistance.envelope(barrette, EC2), resistance.strengths(barrette, EC2)
    laws = {"concrete": mechanics.parabola_rectangle(f.f_cd, 25), "steel": mechanics.ElasticPlastic(f.f_yd)}
    angles = np.radians([5, 10, 20, 37, 60])
    contour = mechanics.resistance(replace(diagram.placements.sections[0], **laws), N, angles)
    for angle, M in zip(angles, contour, strict=True):
        used = diagram.placements.moments(M * math.cos(angle), M * math.sin(angle)) / diagram.M_Rd(N)
        assert 0.985 < used.max() < 1.03


def test_a_profile_turns_in_a_rectangular_pile_that_has_room_for_it():
    square, narrow = (
        shaft(
            section=Section(shape="rectangle", h=450, b=b), cage=None, profile=parse_profile("IPE270"), eccentricity=0
        )
        for b in (450, 250)
    )
    about_y, about_z = (bending(square, forces, EC2).utilisation for forces in (uls(M=50), uls(Mz=50)))
    assert about_y == pytest.approx(about_z)
    assert profile_turns(narrow) == (0,)


@pytest.mark.parametrize(
    ("forces", "steel_from", "expected"),
    [
        (uls(N=-200), 300, ["fail"]),
        (uls(N=-200), 75, []),
        (uls(N=100, M=60), 300, ["unchecked"]),
        (uls(N=1500, M=30), 300, []),
        (uls(N=500, V=120), 300, ["unchecked"]),  # (12.4) gives under 138,500 mm2 * 0.96 MPa / 1.5 = 89 kN
        (uls(N=2000, V=10), 300, ["pass"]),
        (uls(N=500, V=120), 75, []),
    ],
)
def test_a_short_head_without_steel_carries_no_tension(forces, steel_from, expected):
    result = checked(shaft(), forces, steel_from=steel_from)
    assert [check.status for check in result.checks if check.id == "pile.plain_length"] == expected


def test_a_profile_whose_shear_is_unchecked_is_no_remedy():
    # The web of an IPE200 resists 183 * 5.6 * 235 / 1.1 / sqrt(3) = 126 kN, and half of that beside a moment.
    profiled = shaft(cage=None, profile=parse_profile("IPE200"))
    assert [holds([shear], profiled, uls(M=10, V=V), EC2) for V in (55, 90)] == [True, False]


@pytest.mark.parametrize("section", [ROUND, SQUARE])
def test_links_count_as_far_as_they_are_straight_and_close(section):
    def rho_w(**changes):
        return webs(shaft(section=section, cage=cage(8, links=HOOPS.model_copy(update=changes), section=section)))[
            1
        ].rho_w

    assert rho_w(straightness=(1.0, 0.71)) == pytest.approx(0.71 * rho_w())
    assert rho_w(spacing=300) == 0 < rho_w()
