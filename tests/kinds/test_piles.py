"""Piles and pile walls from an IFC file to their results."""

import math
import tomllib

import pytest
import shapely

import loadpath
from loadpath.kinds import member_from_json
from loadpath.mechanics import i_profile
from loadpath.model.errors import InputError
from loadpath.model.settings import Settings
from loadpath.pipeline import prepare
from loadpath.pipeline.members import check_members
from samples.builder import Model, circle
from samples.cages import pile_cage, uprights
from tests.checks.pile.shafts import EC2, shaft

SAND = """
[[pile_wall]]
match = "P1"
excavation_depth_m = {dug}
{more}
[[pile_wall.layer]]
weight_kN_m3 = 18
friction_deg = 30
subgrade_kN_m3 = 30000
"""
BARE = "[loads]\nself_weight = false\ngamma_G = 1.0\ngamma_Q = 1.0\n"
BARS = '[[member]]\nmatch = "P*"\nbars = "10Ø25"\nlinks = "Ø10-150"\n'


@pytest.fixture
def run(tmp_path):
    def check(model, settings="", forces=None):
        (tmp_path / "loadpath.toml").write_text(settings, encoding="utf-8")
        (tmp_path / "forces.csv").write_text(f"element,combination,N_kN,My_kNm\n{forces}\n", encoding="utf-8")
        given = {"config": tmp_path / "loadpath.toml", "forces": forces and tmp_path / "forces.csv"}
        members = loadpath.check([model.write(tmp_path / "piles.ifc")], **given).members
        piles = {member.name: member for member in members if member.kind == "pile"}
        return piles, [member for member in members if member.kind == "pile_wall"]

    return check


def wall(points=None, *, toe=10_000, primary=6000, model=None):
    model = model or Model()
    for i, at in enumerate(points or [(500 * i, 0) for i in range(7)]):
        model.pile(f"P{i}", at, -(toe if i % 2 else primary), 0, diameter=600)
    return model


def sand(dug=3, more=""):
    return SAND.format(dug=dug, more=more)


def inputs(member, *keys):
    return tuple(member.inputs[key].value for key in keys)


def roles(piles):
    return "".join(piles[f"P{i}"].inputs["role"].value[0] for i in range(len(piles)))


@pytest.mark.parametrize(
    ("points", "form"),
    [
        ([(500 * i, 0) for i in range(8)], "straight"),
        ([(4000 * math.cos(i / 8), 4000 * math.sin(i / 8)) for i in range(8)], "curved"),
        ([(0, 1500), (0, 1000), (0, 500), (0, 0), (500, 0), (1000, 0), (1500, 0), (2000, 0)], "curved"),
        ([(0, 0), (500, 0), (1000, 0), (1000, 500), (1000, 1000), (500, 1000), (0, 1000), (0, 500)], "closed"),
    ],
)
def test_the_secondary_piles_share_the_whole_length_of_any_wall(run, points, form):
    piles, [found] = run(wall(points))
    assert inputs(found, "form", "pile_count", "reinforced_pile_count") == (form, 8, 4)
    length = 4000 if form == "closed" else 4100
    assert sum(inputs(piles[f"P{i}"], "share_mm")[0] for i in (1, 3, 5, 7)) == pytest.approx(length, abs=5)


def test_piles_that_stand_apart_or_in_a_pair_are_no_wall(run):
    assert run(wall([(0, 0), (500, 0), (1500, 0), (3000, 0)]))[1] == []


def test_where_nothing_tells_them_apart_every_other_secant_pile_is_plain(run):
    piles, [found] = run(wall(primary=10_000))
    assert roles(piles) == "pspspsp"
    assert any("every other pile" in line for line in found.assumptions)
    assert roles(run(wall([(700 * i, 0) for i in range(4)], primary=10_000))[0]) == "ssss"


def test_one_typical_cage_sets_the_rhythm(run):
    model = wall(primary=10_000)
    pile_cage(model, "P2", (1000, 0), -9900, -50, 600, 8, 20)
    assert roles(run(model)[0]) == "spspsps"


def test_a_notched_pile_is_primary_and_has_its_circle(run):
    model, ring = Model(turn_deg=20), shapely.Polygon(circle((0, 0), 600, 48))
    for i in range(4):
        if i % 2:
            model.pile(f"P{i}", (500 * i, 0), -9000, 0, diameter=600)
        else:
            cuts = shapely.union_all([shapely.Point(x, 0).buffer(300) for x in ((500, -500) if i else (500,))])
            model.pile(f"P{i}", (500 * i, 0), -9000, 0, outline=(ring - cuts).exterior.coords[:-1])
    piles, [found] = run(model)
    assert (roles(piles), inputs(piles["P0"], "diameter_mm")) == ("psps", (600,))
    assert found.check("pile_wall.geometry").values["overlap_mm"] == pytest.approx(100, abs=2)


def test_without_actions_a_wall_is_unchecked_and_reports_its_resistance(run):
    piles, [found] = run(wall(), BARS)
    assert {member.status for member in (found, *piles.values())} == {"unchecked"}
    least = piles["P1"].check("pile.bending").values["MRd_kNm"] / 1.3
    assert found.check("pile_wall.bending").values["MRd_least_kNm_m"] == pytest.approx(least, rel=1e-4)


def test_each_pile_takes_its_share_of_the_sand_cantilever(run):
    piles, [found] = run(wall(), BARE + BARS + sand(4, "gamma_soil = 1\noverdig_m = 0"))
    assert found.check("pile_wall.bending").values["MEd_kNm_m"] == pytest.approx(144, rel=0.005)
    moments = [piles[name].check("pile.bending").values["MEd_kNm"] for name in ("P3", "P1")]
    assert moments == pytest.approx([144, 144 * 1.3], rel=0.005)


def test_a_sound_wall_passes_with_bars_and_is_sized_without(run):
    piles, [found] = run(wall(), BARS + sand())
    assert {member.status for member in (found, *piles.values())} == {"pass"}
    assert [drawing.title for drawing in found.drawings] == [
        "Plan",
        "Section through the wall",
        "Moments",
        "Deflection",
    ]
    piles, [found] = run(wall(), sand())
    assert found.status == piles["P3"].status == found.check("pile_wall.deflection").status == "design"


@pytest.mark.parametrize(
    "variant", [{"turn_deg": 37, "origin": (4e8, 1e8, 0)}, {"unit": "foot", "meshes": True, "shuffle": 3}]
)
def test_turning_moving_and_units_change_nothing(run, variant):
    def utilisations(model):
        for i in (1, 3, 5):
            pile_cage(model, f"P{i}", (500 * i, 0), -9900, -50, 600, 8, 20)
        piles, [found] = run(model, sand())
        return {"wall": found.utilisation} | {name: pile.utilisation for name, pile in piles.items()}

    assert utilisations(wall(model=Model(**variant))) == pytest.approx(utilisations(wall()), rel=0.005)


def test_a_short_wall_fails_and_its_remedy_works(run):
    piles, [found] = run(wall(toe=6000, primary=4000), BARS + sand())
    remedy = found.check("pile_wall.embedment").remedies[0]
    assert piles["P1"].status != "pass"
    longer = 6000 + 1000 * float(remedy.removeprefix("lengthen the reinforced piles by ").removesuffix(" m"))
    for toe, expected in ((longer, "pass"), (longer - 250, "fail")):
        assert run(wall(toe=toe, primary=4000), BARS + sand())[1][0].check("pile_wall.embedment").status == expected


def test_an_excavation_below_the_toe_fails(run):
    piles, [found] = run(wall(), BARS + sand(12))
    assert "reaches the toe" in found.check("pile_wall.embedment").message
    assert found.check("pile_wall.geometry").status == found.status == "fail"
    assert {pile.status for pile in piles.values()} == {"unchecked"}


def test_a_wall_that_moves_too_far_is_mended_by_a_prop(run):
    moved = run(wall(toe=13_000), BARS + sand(5))[1][0].check("pile_wall.deflection")
    assert (moved.status, moved.values["w_max_mm"]) == ("fail", 50)
    prop = f"[[pile_wall.prop]]\ndepth_m = {moved.remedies[-1].split()[-2]}\n"
    [propped] = run(wall(toe=13_000), BARS + sand(5) + prop)[1]
    assert propped.check("pile_wall.deflection").status == "pass"
    assert propped.check("pile_wall.props").values["prop_1_kN_m"] > 0


def test_water_needs_overlap_and_fine_cracks(run):
    piles, [found] = run(
        wall([(700 * i, 0) for i in range(4)], toe=14_000, primary=14_000), BARS + sand(more="water_behind_m = 2")
    )
    assert found.check("pile_wall.geometry").status == "fail"
    assert found.check("pile_wall.geometry").utilisation == pytest.approx(700 / 600, rel=0.01)
    assert piles["P1"].check("pile.cracking").values["wmax_mm"] == 0.25


def test_a_cage_that_stops_where_the_wall_still_bends_fails(run):
    model = wall()
    for i, bottom in ((1, -9900), (3, -4000), (5, -9000)):
        pile_cage(model, f"P{i}", (500 * i, 0), bottom, -50, 600, 10, 25)
    piles, [found] = run(model, sand())
    assert [piles[name].check("pile.plain_length").status for name in ("P3", "P5")] == ["fail", "pass"]
    assert found.status == "fail"


def test_an_axial_force_alone_does_not_hide_a_walls_moments(run):
    assert run(wall(), BARS, "P3,uls,500,")[0]["P3"].status == "unchecked"
    values = run(wall(), BARS + sand(), "P3,uls,500,")[0]["P3"].check("pile.bending").values
    assert values["MEd_kNm"] > 80


def test_a_table_for_a_pile_that_is_in_no_wall_is_refused(run):
    with pytest.raises(InputError, match="is no pile of a wall"):
        run(wall([(0, 0), (3000, 0)]), sand())


@pytest.mark.parametrize(
    ("more", "words"), [("surface_depth_m = 5", "below the retained surface"), ("water_in_front_m = 1", "none behind")]
)
def test_impossible_ground_is_refused(run, more, words):
    with pytest.raises(InputError, match=words):
        run(wall(), sand(more=more))


def loaded(kN=1000, on="P"):
    return f'{BARE}[[loads.point]]\non = "{on}"\npermanent_kN = {kN}\n'


def single(**shape):
    model = Model()
    model.pile("P", (0, 0), -12_000, 0, **shape or {"diameter": 600})
    return model


def test_a_raked_pile_takes_the_axial_component(run):
    pile = run(single(diameter=600, top_at=(3000, 0)), loaded())[0]["P"]
    assert inputs(pile, "NEd_kN", "diameter_mm") == pytest.approx((1000 * math.hypot(1, 0.25), 600), rel=0.04)
    assert inputs(pile, "NEd_kN")[0] == pytest.approx(1030.8, rel=0.001)


def test_a_square_pile_is_precast_and_tension_is_reported(run):
    pile = run(single(size=(350, 350)), loaded(-300))[0]["P"]
    assert inputs(pile, "precast", "NEd_kN") == (True, -300)
    assert pile.status == "design"
    assert pile.check("pile.axial").values["As_req_mm2"] >= 300e3 / 434.8


def test_a_pile_that_carries_only_itself_is_unchecked(run):
    assert run(single(), BARS)[0]["P"].status == "unchecked"


def test_the_rows_of_a_column_reach_the_pile_under_it(run):
    model = single()
    model.column("C", (0, 0), 0, 3000)
    assert inputs(run(model, forces="C,uls,1234,10")[0]["P"], "NEd_kN") == (1234,)


def test_service_rows_alone_still_load_the_ultimate_checks(run):
    pile = run(single(), loaded() + BARS, "P,characteristic,100,400")[0]["P"]
    assert pile.check("pile.bending").status == "fail"


@pytest.mark.parametrize("cage", [730, 800, 1000])
def test_a_cage_wider_than_its_pile_never_passes(run, cage):
    model = single()
    pile_cage(model, "P", (0, 0), -11_900, -50, cage, 12, 25)
    assert run(model, loaded())[0]["P"].status != "pass"


def test_a_profile_in_the_model_is_measured_whatever_its_name(run):
    model, outline = single(), i_profile(240, 240, 10, 17).tolist()
    model.column("IPE600", (0, 0), -12_000, 0, outline=outline, turn_deg=25, material="Steel S355")
    drawn = run(model, loaded())[0]["P"]
    named = run(single(), loaded() + '[[member]]\nmatch = "P"\nprofile = "HE240B S355"\n')[0]["P"]
    assert inputs(drawn, "profile") == ("HEB240 S355",)
    assert (drawn.status, drawn.utilisation) == ("pass", named.utilisation)


def test_members_cross_to_a_worker_as_json(tmp_path):
    settings = Settings.model_validate(tomllib.loads(BARS + sand()))
    prepared = prepare([wall().write(tmp_path / "wall.ifc")], settings, None, lambda stage: None)
    copies = [member_from_json(member.model_dump(mode="json")) for member in prepared.members]
    assert check_members(copies, prepared.code) == check_members(prepared.members, prepared.code)


def test_a_typed_wall_needs_only_its_strip():
    strip = {"toe": 12_000, "ground": {"excavation": 4000, "layers": [{}]}}
    typed = {"kind": "pile_wall", "retaining": {"strip": strip, "spacing": 750, "shaft": shaft().model_dump()}}
    [result] = check_members([member_from_json(typed)], EC2)
    assert result.check("pile_wall.bending").status == "fail"
    assert check_members([member_from_json({"kind": "pile_wall"})], EC2)[0].status == "fail"


def test_a_horizontal_force_from_above_bends_the_pile(tmp_path):
    model = single()
    model.column("C", (0, 0), 0, 3000)
    (tmp_path / "forces.csv").write_text("element,combination,N_kN,Vz_kN\nC,uls,500,50\n")
    results = loadpath.check([model.write(tmp_path / "pile.ifc")], forces=tmp_path / "forces.csv")
    [pile] = [member for member in results.members if member.kind == "pile"]
    assert pile.check("pile.bending").values["MEd_kNm"] == pytest.approx(50 * 4 * 0.6, rel=0.01)


def test_a_given_force_passes_through_a_beam(run):
    model = single()
    model.pile("Q", (4000, 0), -12_000, 0, diameter=600)
    model.beam("B", (-400, 0), (4400, 0), 600, 700, 600)
    model.column("C", (2000, 0), 600, 3600)
    pile = run(model, BARS, "C,uls,20000,0")[0]["P"]
    assert (pile.status, *inputs(pile, "NEd_kN")) == ("fail", pytest.approx(10_000, rel=0.01))


def test_a_modelled_spiral_is_read_with_its_pitch(run):
    model = single()
    uprights(model, "bars", circle((0, 0), 440, 8), -11_900, -50, 20)
    turns = [
        (234 * math.cos(n * math.pi / 8), 234 * math.sin(n * math.pi / 8), -100 - n * 150 / 16) for n in range(1250)
    ]
    model.bars("spiral", turns, 8)
    pile = run(model, loaded())[0]["P"]
    assert (inputs(pile, "bars", "spiral"), pile.status) == (("8Ø20", "Ø8-150"), "pass")
