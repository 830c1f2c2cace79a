"""Wind from the settings to the design forces of each kind, against hand calculations, in kN and kNm."""

import math

import pytest
from pytest import approx

import loadpath
from loadpath.model.settings import Settings
from samples.builder import Model, rectangle
from tests.kinds.test_design_forces import NO_WEIGHT, Loaded, on_piles

FIXED = {"stiffness": "gross", "foundations": "fixed"}
WIND = {"force": [{"storey": "01", "x_kN": 80}]}
THETA = 1 / 200 * 2 / math.sqrt(4.9) * math.sqrt(0.625)  # of a building 4.9 m high on four columns


def frame(size=400):
    """A slab so thick that it clamps four columns 4 m long, which stand 6 m apart on caps with two piles."""
    model = Model()
    model.storey("00", 0)
    model.storey("01", 4900)
    model.slab("S", rectangle(-1500, -1500, 7500, 7500), 4900, 900, storey="01")
    for name, (x, y) in zip("ABCD", rectangle(0, 0, 6000, 6000), strict=True):
        model.column(name, (x, y), 0, 4000, size=(size, size - 20))
        on_piles(model, name, x, y)
    return model


def settings(permanent, **more):
    points = [{"on": name, "permanent_kN": permanent} for name in "ABCD"]
    return {"loads": NO_WEIGHT | {"point": points}, "wind": WIND, "snow": {"ground_kN_m2": 0}, "analysis": FIXED} | more


def checked(model, folder, **settings):
    results = loadpath.check(model.write(folder / "model.ifc"), config=Settings.model_validate(settings))
    return results, {(each.kind, each.name): each for each in results.members}


@pytest.fixture(scope="module")
def swaying(tmp_path_factory):
    kinds = {"kinds": ["column", "slab_column", "pile", "pile_cap", "stability"]}
    return Loaded(frame(300), tmp_path_factory.mktemp("frame"), **settings(100, checks=kinds))


# Each column takes a quarter of the design wind and of the lean, and bends about its mid-height.
PUSH = 1.5 * 20 + 1.35 * 100 * THETA
LIFT = (
    4 * PUSH * (4.45 - 2) / 6 / 2
)  # from the moment of the storey's shear about the level where the columns have none


def test_a_column_shows_its_forces_under_each_load_case(swaying):
    (column,) = swaying.all("column", "A")
    rows = {(row.case, row.end): row for row in column.case_forces}
    assert {case for case, _ in rows} == {"G", "W+x", "W-x"}
    foot, head = rows["W+x", "bottom"], rows["W+x", "top"]
    assert (abs(foot.Vz_kN), abs(foot.My_kNm), foot.N_kN) == approx((20, 40, -80 * 2.45 / 12), rel=0.03)
    assert head.My_kNm == approx(-foot.My_kNm, rel=0.04)
    assert rows["G", "bottom"].N_kN == approx(100, rel=1e-3)


def test_a_column_is_checked_to_windward_and_to_leeward_and_sways(swaying):
    (column,) = swaying.all("column", "A")
    ultimate = [row for row in column.forces if row.situation == "uls"]
    assert max(row.N for row in ultimate) / 1e3 == approx(135 + LIFT, rel=0.01)
    assert min(row.N for row in ultimate) / 1e3 == approx(100 - LIFT, rel=0.01)
    assert max(abs(row.My) for row in ultimate) / 1e6 == approx(2 * PUSH, rel=0.03)
    assert (column.braced_axes, column.strong.k_foot) == ((False, False), 0.1)


def test_the_slab_transfers_the_wind_moment(swaying):
    """Between the column's head and the middle of the slab, the shear force adds 0.45 m of lever."""
    (joint,) = swaying.all("slab_column", "A")
    assert max(abs(one.M[0]) for one in joint.actions) / 1e6 == approx(2.45 * PUSH, rel=0.04)
    assert min(one.V for one in joint.actions) / 1e3 == approx(-LIFT, rel=0.03)


def test_the_cap_and_its_piles_take_the_moment_and_the_shear(swaying):
    """The piles stand 1 m apart, 0.8 m under the column's foot."""
    (cap,) = swaying.all("pile_cap", "Cap B")
    loads = [one for case in cap.cases if case.situation == "uls" for one in case.loads]
    assert max(abs(one.shear_x) for one in loads) / 1e3 == approx(PUSH, rel=0.01)
    assert max(abs(one.moment_x) for one in loads) / 1e6 == approx(2 * PUSH, rel=0.03)
    (pile,) = swaying.all("pile", "Pile Bb")
    assert pile.inputs["NEd_kN"].value == approx((135 + LIFT) / 2 + 2.8 * PUSH, rel=0.03)
    assert pile.inputs["NEd_min_kN"].value == approx((100 - LIFT) / 2 - 2.8 * PUSH, rel=0.05)
    assert max(one.Vz + one.Vy for one in pile.forces) / 1e3 == approx(PUSH / 2, rel=0.02)
    assert max(one.My + one.Mz for one in pile.forces) / 1e6 == approx(4 * 0.3 * PUSH / 2, rel=0.1)


def test_the_block_sways_and_buckles_as_four_clamped_columns_do(swaying):
    """V l^3 / 12 EI, and pi^2 EI / l^2 over the design load."""
    (block,) = swaying.all("stability", "Sample")
    EI = 32_837 * 280 * 300**3 / 12
    assert 1 < block.inputs["sway_x_mm"].value / (20e3 * 4000**3 / (12 * EI)) < 1.15  # the slab gives a little too
    assert block.buckling[0] == approx(math.pi**2 * EI / 4000**2 / 135e3, rel=0.1)
    assert block.piles[0].tension / 1e3 == approx(2.8 * PUSH - (100 - LIFT) / 2, rel=0.05)


def test_second_order_counts_once_in_a_frame_that_sways(tmp_path):
    """The sway moments are amplified, and the column's own second-order moment falls by as much."""
    _, members = checked(frame(300), tmp_path, **settings(1000, checks={"kinds": ["column", "stability"]}))
    grown = members["stability", "Sample"].check("stability.second_order").values["amplification"]
    values = members["column", "A"].check("column.strong_axis").values
    first_order = 2 * (1.5 * 20 + 1.35 * 1000 * THETA)
    assert grown > 1.1
    assert values["M2_kNm"] - values["M2_added_kNm"] == approx((grown - 1) * first_order, rel=0.04)


def test_no_column_passes_in_a_block_that_nearly_buckles(tmp_path):
    model = frame(300)
    model.slab("Canopy", rectangle(-1000, -1000, 1000, 1000), 7000, 200)
    model.column("Stout", (0, 0), 4900, 6800, size=(500, 500))
    results, members = checked(model, tmp_path, **settings(3500, checks={"kinds": ["column", "stability"]}))
    assert members["stability", "Sample"].check("stability.second_order").status == "fail"
    assert members["column", "Stout"].status == "unchecked"
    assert members["column", "Stout"].check("column.stability").question in {each.id for each in results.questions}


def test_walls_brace_a_column_only_in_their_own_direction(tmp_path):
    model = frame()
    for y in (-1000, 7000):
        model.wall(f"W{y}", (1000, y), (5000, y), 0, 4000)
        model.footing(f"F{y}", (3000, y), 0, (4400, 800, 800))
    (column,) = Loaded(model, tmp_path, **settings(100)).all("column", "A")
    assert column.braced_axes == (True, False)


def test_a_lone_column_is_a_fragment_until_the_settings_hold_it(tmp_path):
    model = Model()
    model.column("C", (0, 0), 0, 3000)
    results, members = checked(model, tmp_path)
    assert (members["stability", "Sample"].status, members["column", "C"].status) == ("unchecked", "design")
    (question,) = (each for each in results.questions if each.id == "analysis.lateral")
    assert question.answers[0].settings == '[analysis]\nlateral = "held"\n'
    assert ("stability", "Sample") not in checked(model, tmp_path, analysis={"lateral": "held"})[1]


def test_a_bearing_takes_the_sway_moment_of_its_column(tmp_path):
    """Two walls clamp four columns of 400 mm, 4 m long. Each head has 1.5 x 20 kN x 2 m, at a lever of 0.8 h."""
    model = Model()
    model.storey("00", 0)
    model.storey("01", 7200)
    model.slab("S", rectangle(-200, -200, 6200, 6200), 7200, 200, storey="01")
    for y in (0, 6000):
        model.wall(f"W{y}", (-200, y), (6200, y), 4000, 7000, 400)
        for x in (0, 6000):
            model.column(f"C{x}.{y}", (x, y), 0, 4000, size=(400, 400))
    found = Loaded(model, tmp_path, loads=NO_WEIGHT, wind=WIND, snow={"ground_kN_m2": 0}, analysis=FIXED, checks={})
    pressed = 1.5 * 80 * (7.1 - 2) / 6 / 2
    assert found.force("bearing", "C0.0") == approx(pressed + 2 * 60 / (0.8 * 0.4), rel=0.03)


def test_a_column_that_fails_only_without_an_unclear_wall_is_a_question(tmp_path):
    """The wall halves a span of 12 m. Without it, the columns take twice the load and far more moment."""
    model = Model()
    model.slab("S", rectangle(-150, -150, 12_150, 4150), 3300, 300)
    model.wall("W", (6000, 0), (6000, 4000), 0, 3000, properties={"Pset_WallCommon": {"LoadBearing": False}})
    for name, at in zip("ABCD", rectangle(0, 0, 12_000, 4000), strict=True):
        model.column(name, at, 0, 3000)
    bars, kinds = [{"match": "A", "bars": "4Ø20", "links": "Ø8-150"}], {"kinds": ["column"]}

    def column_a(*more):
        return checked(model, tmp_path, member=[*bars, *more], checks=kinds, analysis={"lateral": "held"})[1][
            "column", "A"
        ]

    asked, without = column_a(), column_a({"match": "W", "kind": "weight"})
    assert (asked.status, without.status) == ("unchecked", "fail")
    assert asked.check("load_path.walls").question.startswith("walls_bear")
    assert asked.check("column.biaxial").status == "pass"


def test_a_column_that_sways_buckles_over_the_length_that_its_storey_gives(tmp_path):
    """Clamped at its foot and nearly free to turn at its head, under a slab of 80 mm: a little less than 2 l."""
    model = Model()
    model.slab("S", rectangle(-300, -300, 6300, 6300), 4080, 80)
    for name, at in zip("ABCD", rectangle(0, 0, 6000, 6000), strict=True):
        model.column(name, at, 0, 4000, size=(500, 500))
    _, members = checked(model, tmp_path, **settings(300, wind={}, checks={"kinds": ["column"]}))
    assert 1.9 * 4000 < members["column", "A"].check("column.strong_axis").values["l0_mm"] < 2.02 * 4000
