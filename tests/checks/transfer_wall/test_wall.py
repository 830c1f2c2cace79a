import random

import pytest
from pytest import approx

from loadpath.checks.codes.national import load_code
from loadpath.checks.transfer_wall.deep_span import DeepSpan, check_deep_span
from loadpath.model.members.deep_member import Load, Patch, Reinforcement, Run
from loadpath.model.members.transfer_wall import TransferWall
from tests.checks.deep_members.members import CODES, bars, cases, checked, spaced, steel, wall

MESH = spaced(8, 200)


def line_load(kN, length, **fields):
    return Load(x=length / 2, force=kN * 1e3, length=length, **fields)


def spanning(length, height, *loads, **fields):
    supports = tuple(Patch(x=x, length=400, width=250) for x in (200, length - 200))
    return wall(length=length, height=height, supports=supports, cases=cases(*loads), **fields)


def with_runs(*stretches, **fields):
    """Four layers of two straight bars of 16 over each stretch."""
    runs = [Run(16, start, y, z, end, y, z) for start, end in stretches for y in (-80, 80) for z in (60, 210, 360, 510)]
    given = Reinforcement(runs=tuple(runs), modelled=True, vertical=MESH, horizontal=MESH)
    return wall(reinforcement=given, **fields)


def test_the_vbc_reference_wall():
    result = checked(wall(), "VBC-1995")
    values = {key: value for check in result.checks for key, value in check.values.items()}
    expected = {"z_mm": 1800, "As_mm2": 1149, "As_req_mm2": 1437, "sigma_s_MPa": 233, "phi_max_mm": 16.1, "lv_mm": 432}
    assert {key: values[key] for key in expected} == approx(expected, rel=2e-3)
    assert values["tau_d_MPa"] == approx(0.60) and values["tau_1_MPa"] >= 0.66
    assert result.status == "pass"


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("check", "weaken"),
    [
        ("tie", lambda: steel(wall(), bottom=bars(4, 16))),
        ("struts", lambda: wall(kN=14_000)),
        ("nodes", lambda: wall(kN=20_000)),
        ("shear", lambda: wall(kN=14_000)),
        ("anchorage", lambda: steel(wall(kN=1500), bottom=bars(2, 32), ends="straight")),
        ("cracking", lambda: steel(wall(), bottom=bars(2, 25))),
        ("detailing", lambda: steel(wall(), vertical=spaced(8, 350))),
    ],
)
def test_less_steel_or_more_load_turns_a_pass_into_a_failure(check, weaken, code):
    assert checked(wall(kN=1000), code).check(f"wall.{check}").status == "pass"
    failed = checked(weaken(), code).check(f"wall.{check}")
    assert failed.status == "fail" and failed.message


def test_the_lever_arm_follows_the_annex():
    member = spanning(6400, 3000, line_load(1000, 6400))
    assert checked(member, "EC2-NL").check("wall.tie").values["z_mm"] == approx(0.2 * 6000 + 0.4 * 3000)
    values = checked(member).check("wall.tie").values
    assert values["z_mm"] == approx(values["d_mm"] - values["x_mm"] / 2, rel=1e-4)
    assert values["MEd_kNm"] == approx(500 * 3.0 - 500 * 1.6, rel=1e-3)


def test_a_slender_wall_is_a_beam_that_needs_links():
    member = steel(spanning(12_400, 2000, line_load(2400, 12_400)), bottom=bars(10, 32))
    light, heavy = (checked(steel(member, vertical=mesh)).check("wall.shear") for mesh in (MESH, spaced(12, 150)))
    assert (light.status, heavy.status) == ("fail", "design")  # dowels at the supports are left to be sized
    assert "VRds_kN" in heavy.values and "as_a_strut" not in heavy.values


def test_hanging_load_needs_upright_steel():
    def hangers(kN):
        return checked(spanning(6400, 3000, line_load(kN, 6400, level=0))).check("wall.hangers")

    assert hangers(640).values["Asw_req_mm2_m"] == approx(100e3 / 434.8, rel=0.02)
    assert (hangers(640).status, hangers(1500).status) == ("pass", "fail")


def test_a_cantilever_needs_a_top_tie():
    member = wall(length=5200, cases=cases(Load(x=5000, force=8e5, length=400, width=250), line_load(1500, 3400)))
    assert checked(member, "EC2-NL").check("wall.top_tie").values["MEd_kNm"] == approx(800 * 1.8, rel=0.02)
    statuses = [checked(steel(member, top=bars(count, 16))).check("wall.top_tie").status for count in (10, 2)]
    assert statuses == ["pass", "fail"]


def test_only_bars_that_run_the_span_count():
    def provided(*stretches):
        return checked(with_runs(*stretches)).check("wall.tie").values["As_prov_mm2"]

    assert provided((30, 3370)) == approx(1608.5, rel=1e-3)
    assert provided((30, 2600)) == 0
    assert provided((30, 1700), (1700, 3370)) < 50
    assert provided((30, 1850), (1550, 3370)) < 800
    assert provided((30, 2200), (1200, 3370)) == approx(1608.5, rel=1e-3)


def test_bars_that_stick_out_of_the_concrete_anchor_nothing():
    inside, outside = (
        checked(with_runs(ends), "VBC-1995").check("wall.anchorage") for ends in ((30, 3370), (-900, 4300))
    )
    assert inside.status == outside.status == "fail"


def test_weaker_bars_count_for_less():
    member = with_runs((30, 3370))
    weak = steel(member, runs=tuple(run._replace(f_yk=250) for run in member.reinforcement.runs))
    assert checked(weak).check("wall.tie").values["As_prov_mm2"] == approx(804.2, rel=1e-3)


@pytest.mark.parametrize("code", CODES)
def test_sized_steel_passes_when_it_is_given(code):
    generator = random.Random(5)
    for _ in range(6):
        length, height = generator.randrange(4000, 9000, 100), generator.randrange(2600, 4000, 100)
        member = spanning(
            length, height, line_load(generator.uniform(300, 2200), length), reinforcement=Reinforcement()
        )
        sized = checked(member, code)
        assert sized.status == "design"
        count, phi = map(int, sized.check("wall.tie").values["bars"].split("Ø"))
        mesh = sized.check("wall.detailing").message.split("Ø")[1].split()[0].split("-")
        web = spaced(*map(int, mesh))
        again = checked(steel(member, bottom=bars(count, phi), vertical=web, horizontal=web), code)
        assert again.status in ("pass", "design") and again.check("wall.tie").status == "pass"


def test_the_least_remedy_is_given_and_works():
    failed = checked(wall(kN=12_000), "VBC-1995").check("wall.struts")
    assert failed.remedies == ("make the wall 300 mm thick", "use B55")
    assert checked(wall(kN=12_000, thickness=300), "VBC-1995").check("wall.struts").utilisation == approx(
        5.0 / 5.4, rel=1e-4
    )


def test_dowels_carry_what_the_node_cannot():
    nodes = checked(wall(kN=5000)).check("wall.nodes")
    assert nodes.status == "design" and "anchored bars through" in nodes.message


@pytest.mark.parametrize(
    "changes",
    [
        {"cases": ()},
        {"supports": (Patch(x=1700, length=400, width=250),)},
        {"supports": tuple(Patch(x=x, length=300, width=250) for x in (200, 1700, 3200))},
        {"voids": (((1000, 0), (2000, 0), (2000, 2100), (1000, 2100)),)},
    ],
)
def test_what_statics_cannot_solve_is_unchecked(changes):
    assert checked(wall(**changes)).status == "unchecked"


def test_the_example_gets_a_verdict_and_a_truss():
    result = checked(TransferWall(**TransferWall.model_config["json_schema_extra"]["examples"][0]))
    assert result.status == "design"
    assert {"strut", "tie"} <= {shape.role for shape in result.drawings[0].shapes}


def pierced(x, z, size, **fields):
    return wall(voids=(((x, z), (x + size, z), (x + size, z + size), (x, z + size)),), **fields)


@pytest.mark.parametrize(
    ("x", "z", "size", "needed"),
    [
        (10, 60, 390, True),
        (1500, 0, 390, True),
        (1500, 3500, 390, True),
        (1500, 1500, 330, False),
        (100, 820, 200, True),  # a sixth of the strut that rises from the support
        (1500, 200, 100, False),
    ],
)
def test_a_small_opening_in_a_chord_needs_plane_stress(x, z, size, needed):
    assert (checked(pierced(x, z, size)).status == "unchecked") == needed


def test_an_opening_in_a_node_must_leave_enough_concrete():
    # 1300 kN on 400 x 250 is 13 MPa, and on the 260 mm beside the opening 20 MPa. The node holds 17 MPa.
    assert [checked(pierced(130, 100, 140, kN=kN)).check("wall.nodes").status for kN in (1200, 2600)] == [
        "pass",
        "unchecked",
    ]


def hole(x, z, size):
    return (x, z), (x + size, z), (x + size, z + size), (x, z + size)


@pytest.mark.parametrize(("pitch", "needed"), [(250, True), (600, False)])
def test_small_openings_close_together_are_one(pitch, needed):
    assert wall(voids=tuple(hole(1500, 900 + n * pitch, 200) for n in range(4))).needs_plane_stress == needed


def test_a_notch_in_the_soffit_cuts_the_lowest_bars_of_a_tie():
    # Four layers of two lie 150 mm apart, the first 39 mm above the soffit.
    def tie(x, **fields):
        return checked(wall(voids=(hole(x, 0, 140),), **fields)).check("wall.tie")

    assert [tie(x).values["As_prov_mm2"] for x in (1500, 3260)] == approx([6 * 201.06, 8 * 201.06], rel=1e-3)
    assert tie(1500, reinforcement=Reinforcement(bottom=bars(2, 32))).status == "fail"
    sized = tie(1500, reinforcement=Reinforcement())
    assert (sized.status, "that a notch cuts" in sized.message) == ("design", True)


def test_a_top_tie_is_anchored_from_the_face_of_the_load_at_the_tip():
    member = wall(length=5200, cases=cases(Load(x=5000, force=8e5, length=400, width=250), line_load(3000, 3400)))
    anchorage = checked(steel(member, top=bars(2, 32), bottom=bars(20, 10), ends="straight")).check("wall.anchorage")
    assert (anchorage.status, anchorage.values["support"]) == ("fail", "the load at 5.00 m")
    assert anchorage.values["available_mm"] == approx(400 - 21)


def test_a_load_near_an_indirect_support_gets_no_relief():
    def reduced(indirect):
        supports = tuple(patch.model_copy(update={"indirect": indirect}) for patch in wall().supports)
        return checked(wall(kN=400, supports=supports)).check("wall.shear").values["VEd_reduced_kN"]

    assert (reduced(False), reduced(True)) == approx((0.25 * 200, 200))


def test_the_lowest_storey_may_carry_what_the_whole_cannot():
    crushed = wall(kN=3000, height=8000, joints=(4000,), upper_thickness=20, reinforcement=Reinforcement())
    assert checked(crushed).status == "fail"
    alone = checked(crushed.model_copy(update={"fallback": wall(kN=3000, reinforcement=Reinforcement())}))
    assert (alone.status, "within its own height" in alone.assumptions[0]) == ("design", True)


def test_a_deep_beam_is_checked_as_a_low_wall():
    beam = DeepSpan(span=2400, height=1000, width=400, support_lengths=(400, 400), M_Ed=300e6, V_Ed=(500e3, 300e3))
    checks = {check.id: check for check in check_deep_span(beam, load_code("EC2-NL")).checks}
    assert checks["beam.tie"].values["T_kN"] == approx(300 / (0.2 * 2.4 + 0.4 * 1.0), rel=0.05)
    assert checks["beam.nodes"].values["FEd_kN"] == approx(500)
