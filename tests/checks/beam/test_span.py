"""One span on its own, as `POST /v1/checks` takes it."""

import random

import numpy as np
import pytest
from pytest import approx

from loadpath.checks.beam import check
from loadpath.checks.codes.national import load_code
from loadpath.model.members.beam import Beam
from loadpath.model.notation import parse_bars

EC2 = load_code("EC2")


def simple_span(q, span=6000, b=300, h=600, service=0.5, **fields):
    x = np.linspace(0, span, 25)
    M = q * x * (span - x) / 2
    lasting = {"greatest": (service * M).tolist()}
    forces = {"x": x.tolist(), "M": {"greatest": M.tolist()}, "V": {"greatest": (q * (span / 2 - x)).tolist()}}
    forces |= {"frequent": lasting, "sustained": lasting, "T": [fields.pop("T", 0)] * len(x)}
    return Beam.model_validate({"span": span, "b": b, "h": h, "forces": forces, **fields})


def checks_of(member, code=EC2):
    return {each.id.removeprefix("beam."): each for each in check(member, code).checks}


def bars(bottom, links="Ø8-150", top=""):
    def sets(text, role=""):
        notes = parse_bars(text, role) if text else ()
        return [{"diameter": n.diameter, "count": n.count, "spacing": n.spacing, "legs": n.legs or 2} for n in notes]

    return {"bottom": sets(bottom), "top": sets(top), "links": sets(links, "links")[0]}


def test_the_jrc_beam_through_the_whole_check():
    """EUR 26566, 3.2.1: bw 250 and d 372 in C25/30. 132.9 kNm needs 947 mm², and the struts resist 259.8 kN."""
    concrete = {"name": "C25/30", "f_ck": 25, "f_ck_cube": 30}
    given = {"bars": bars("4Ø20", "Ø6-175"), "cover": 30, "concrete": concrete}
    found = checks_of(simple_span(132.9e6 * 8 / 6000**2, b=250, h=418, **given))
    assert found["bending"].values["As_req_mm2"] == approx(947, rel=0.002)
    assert found["shear"].values["VRdmax_kN"] == approx(259.8, rel=0.002)
    assert found["shear"].values["Asw_s_mm2_m"] == approx(323, rel=0.002)


def test_a_point_load_beside_a_support_is_not_relieved():
    forces = {"x": [0, 400, 400, 6000], "M": {"greatest": [0, 112e6, 112e6, 0]}}
    forces |= {"V": {"greatest": [280e3, 280e3, -20e3, -20e3]}}
    member = Beam.model_validate({"span": 6000, "b": 300, "h": 600, "forces": forces, "bars": bars("4Ø20", "Ø8-300")})
    shear = checks_of(member)["shear"]
    assert (shear.values["VEd_kN"], shear.status) == (280, "fail")


def test_a_calculated_deflection_by_hand():
    """300 x 400 with 4Ø25 at d = 349.5, M = 90 kNm, phi = 2.42: alpha_e 20.8, x 201, I 1.71e9 cracked, 2.28e9 whole.

    With a mean zeta of 0.94 the load gives 5 / 48 x 36e6 x 5.39e-6 = 20.2 mm, and shrinkage 36e6 / 8 x 1.62e-6 = 7.3.
    """
    calculated = checks_of(simple_span(47, h=400, bars=bars("4Ø25", top="1Ø4"), service=90 / 211.5))["deflection"]
    assert calculated.values["deflection_mm"] == approx(27.5, rel=0.02)
    assert calculated.status == "fail"


def test_torsion_takes_its_share_of_the_links():
    given = {"bars": bars("4Ø20", "Ø8-200", top="2Ø16")}
    assert checks_of(simple_span(40, T=15e6, **given))["torsion"].status == "pass"
    found = checks_of(simple_span(40, T=50e6, **given))
    assert (found["torsion"].status, found["shear"].status) == ("fail", "pass")


def test_a_thick_beam_without_links_is_warned_of():
    found = checks_of(simple_span(20, span=9000, h=1000, bars={"main": [[25, 50, -1e4, 2e4, 0, 0, 0, 0, 4]]}))
    assert (found["shear"].status, found["size_effect"].status, found["detailing"].status) == ("pass", "info", "fail")


def test_under_vbc_it_takes_the_dutch_values_and_says_so():
    member = simple_span(50)
    dutch, old = (check(member, load_code(name)) for name in ("EC2-NL", "VBC-1995"))
    assert [each.utilisation for each in old.checks] == [each.utilisation for each in dutch.checks]
    assert any("VBC 1995" in line for line in old.assumptions)


@pytest.mark.parametrize("seed", range(12))
def test_sized_bars_pass_as_given_and_fail_under_twice_the_load(seed):
    chance = random.Random(seed)
    code, span = load_code(chance.choice(["EC2", "EC2-NL", "EC2-BE"])), chance.uniform(3000, 9000)
    sizes = {"span": span, "b": chance.choice([200, 300, 500, 900]), "h": round(span / chance.uniform(8, 13))}
    q, T = sizes["b"] * chance.uniform(0.1, 0.2), chance.choice([0, 10e6])
    sheet = check(simple_span(q, T=T, **sizes), code)
    assert {each.status for each in sheet.checks} == {"design"}
    given = bars(*(sheet.inputs[key].value for key in ("bottom_bars", "links", "top_bars")))
    assert {each.status for each in checks_of(simple_span(q, T=T, bars=given, **sizes), code).values()} == {"pass"}
    assert checks_of(simple_span(2 * q, T=T, bars=given, **sizes), code)["bending"].status == "fail"


@pytest.mark.parametrize("T", [26e6, 30e6, 40e6, 60e6])
def test_sizing_finds_bars_for_torsion_that_the_struts_carry(T):
    found = checks_of(simple_span(25, b=400, T=T, twisted=True))
    assert found["torsion"].status == "design"


def test_sized_bars_are_not_half_as_heavy_again_as_needed():
    bending = checks_of(simple_span(75))["bending"]  # 337 kNm needs 1570 mm², just over 3Ø25
    assert bending.values["As_mm2"] < 1.3 * bending.values["As_req_mm2"]
