"""Walls, bearings and caps as they are really built: from the model to design forces that are worked out by hand."""

import pytest
from pytest import approx

import loadpath
from loadpath import pipeline
from loadpath.ingest.settings_file import parse_settings
from samples.builder import Model, rectangle

BARE = """code = "EC2-NL"
[loads]
self_weight = false
finishes_kN_m2 = 0
imposed_kN_m2 = 0
roof_imposed_kN_m2 = 0
gamma_G = 1.2
gamma_Q = 1.5
"""
HELD = '[analysis]\nlateral = "held"\ncolumn_ends = "pinned"\n'
F_YD = 500 / 1.15


@pytest.fixture
def run(tmp_path):
    def run(model, settings, forces=None, kinds=("transfer_wall", "bearing", "pile_cap")):
        (tmp_path / "forces.csv").write_text(f"element,combination,N_kN,My_kNm,Vz_kN\n{forces}\n")
        config = parse_settings(f"{settings}\n[checks]\nkinds = {list(kinds)}".encode(), "loadpath.toml")
        given = tmp_path / "forces.csv" if forces else None
        results = loadpath.check(model.write(tmp_path / "model.ifc"), config=config, forces=given)
        return Found(results.members)

    return run


class Found(list):
    def __call__(self, kind, name):
        return next(member for member in self if (member.kind, member.name) == (kind, name))

    def of(self, kind):
        return [member for member in self if member.kind == kind]


def load(shape, on, G, Q=0):
    unit = "kN" if shape == "point" else "kN_m"
    return f'[[loads.{shape}]]\non = "{on}"\npermanent_{unit} = {G}\nimposed_{unit} = {Q}\n'


def rule(match, **keys):
    return f'[[member]]\nmatch = "{match}"\n' + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def on_columns(*places, size=(400, 400), **options):
    model = Model(**options)
    for number, at in enumerate(places, 1):
        model.column(f"C{number}", at, 0, 3000, size=size)
        model.footing(f"F{number}", at, 0, (1600, 1600, 600))
    return model


def stacked(storeys, doors=(), upper=250, **options):
    """Walls of 2800 on slabs of 200, over a span of 6000."""
    model = on_columns((0, 0), (6000, 0), **options)
    for number in range(1, storeys + 1):
        level = 3000 * number + 200
        model.slab(f"S{number}", rectangle(-200, -600, 6200, 600), level, 200)
        thickness = 250 if number == 1 else upper
        model.wall(f"W{number}", (-200, 0), (6200, 0), level, level + 2800, thickness, openings=doors)
    return model


def value(member, check, key):
    return member.check(check).values[key]


def test_storeys_on_two_columns_are_one_deep_beam(run):
    found = run(stacked(4), BARE + HELD + load("line", "W*", 50, 20))
    wall, q = found("transfer_wall", "W1"), 4 * (1.2 * 50 + 1.5 * 20)
    assert [each.name for each in found.of("transfer_wall")] == ["W1"]
    assert wall.inputs["storey_count"].value == 3  # two are 5.8 m high, which is less than the span
    assert value(wall, "wall.tie", "MEd_kNm") == approx(q * 3.2 * (3.0 - 1.6), rel=0.01)
    assert value(wall, "wall.tie", "z_mm") == approx(0.6 * 6000)
    assert value(wall, "wall.hangers", "Asw_req_mm2_m") == approx(90e3 / F_YD, rel=0.08)  # the first storey's load
    assert found("bearing", "C1").inputs["NEd_kN"].value == approx(q * 3.2, rel=0.01)
    joint = wall.check("wall.joints").values
    assert joint["vEdi_MPa"] * joint["l_mm"] * 250 / 1e3 == approx(q * 3.0 * 1.5 / 3.6, rel=0.03)


def test_a_thinner_storey_carries_less_shear_and_a_precast_one_adds_nothing(run):
    settings = BARE + HELD + load("line", "W2", 300)
    thin = run(stacked(2, upper=180), settings.replace("EC2-NL", "VBC-1995"))("transfer_wall", "W1")
    assert value(thin, "wall.shear", "tau_d_MPa") == approx(360 * 3000 / (180 * 5800), rel=0.03)
    precast = run(stacked(2), settings + '[[member]]\nmatch = "W2"\nprecast = true\n')("transfer_wall", "W1")
    assert value(precast, "wall.tie", "z_mm") == approx(0.2 * 6000 + 0.4 * 2800)


def test_the_slab_under_a_door_is_the_tie(run):
    def tie(extra="", **options):
        model = stacked(1, doors=[(2700, 3700, 0, 2000)], **options)
        return run(model, BARE + HELD + load("line", "W1", 100) + extra)("transfer_wall", "W1").check("wall.tie")

    sized = tie()
    assert (sized.status, sized.values["tie"]) == ("design", "tie in S1 from C1 to C2")
    assert sized.values["T_kN"] == approx(120 * 3.2 * 1.4 / (0.2 * 6 + 0.4 * 3.0), rel=0.02)
    assert tie(rule("W1", bars="2Ø12"), turn_deg=53).status == "fail"


def corner(as_one):
    model = on_columns((0, 0), (6000, 0), (0, 5000), turn_deg=20)
    if as_one:
        outline = [(-125, -125), (6200, -125), (6200, 125), (125, 125), (125, 5200), (-125, 5200)]
        model.prism("W", outline, 3000, 6000, ifc_class="IfcWall")
    else:
        model.wall("W1", (-125, 0), (6200, 0), 3000, 6000)
        model.wall("W2", (0, 125), (0, 5200), 3000, 6000)
    return model


def test_the_legs_of_an_l_shaped_wall_share_their_column(run):
    found = run(corner(as_one=True), BARE + HELD + load("line", "W*", 200, 100))
    N = 390 * (6.325 * 2.9625 / 6 + 5.075 * 2.3375 / 5)
    assert [wall.status for wall in found.of("transfer_wall")] == ["design"] * 2
    assert value(found("bearing", "C1"), "bearing.concrete", "Ac0_mm2") == approx(325 * 250 + 75 * 250, rel=0.005)
    assert value(found("bearing", "C1"), "bearing.concrete", "NEd_kN") == approx(N, rel=0.03)


def tee(as_one=False):
    """A stem of 5 m hangs in the middle of a wall on two columns."""
    model = on_columns((0, 0), (6000, 0), (3000, 5000))
    if as_one:
        stem = [(3125, 125), (3125, 5200), (2875, 5200), (2875, 125)]
        model.prism("W", [(-200, -125), (6200, -125), (6200, 125), *stem, (-200, 125)], 3000, 6000, ifc_class="IfcWall")
    else:
        model.wall("W", (-200, 0), (6200, 0), 3000, 6000)
        model.wall("stem", (3000, 125), (3000, 5200), 3000, 6000)
    model.column("UP", (3000, 2500), 6000, 8000, size=(250, 400))
    return model


def test_the_stem_of_a_t_shaped_wall_hangs_in_its_flange(run):
    found = run(tee(as_one=True), BARE + HELD + load("point", "UP", 600, 200))
    flange, stem = sorted(found.of("transfer_wall"), key=lambda wall: -wall.inputs["span_mm"].value)
    assert value(stem, "wall.tie", "MEd_kNm") == approx(1020 * 5 / 4, rel=0.01)
    assert value(flange, "wall.tie", "MEd_kNm") == approx(510 * 6 / 4, rel=0.03)
    assert value(flange, "wall.hangers", "As_req_mm2") == approx(510e3 / F_YD, rel=0.02)


def test_too_few_hangers_fail(run):
    settings = BARE + HELD + load("point", "UP", 600, 200) + rule("W", mesh="Ø8-200", hanger_bars="4Ø12")
    hangers = run(tee(), settings)("transfer_wall", "W").check("wall.hangers")
    assert hangers.utilisation == approx(510e3 / F_YD / (452.4 + 0.5027 * 1250), rel=0.02)


def test_a_wall_on_a_weak_beam_bears_on_its_columns(run):
    model = on_columns((0, 0), (6000, 0), size=(400, 800))
    model.beam("B", (-200, 0), (6200, 0), 3400, 1000, 400)
    model.wall("W", (-200, 0), (6200, 0), 3400, 7000)
    bearing = run(model, BARE + HELD + load("line", "W", 300, 100))("bearing", "C1")
    assert (bearing.inputs["NEd_kN"].value, bearing.inputs["slab_thickness_mm"].value) == approx((510 * 3.2, 400), 0.01)


def overhanging():
    model = on_columns((0, 0), (6000, 0), size=(600, 300))
    model.wall("W", (-300, 0), (9000, 0), 3000, 6000, 300)
    for name, x in (("A", 3000), ("B", 8500)):
        model.column(name, (x, 0), 6000, 8000, size=(400, 300))
    return model


OVERHANG = BARE + HELD + load("point", "A", 400, 400) + load("point", "B", 300, 300)


def test_imposed_load_stands_on_the_span_and_the_overhang_in_turn(run):
    found = run(overhanging(), OVERHANG, kinds=("transfer_wall", "bearing", "column"))
    wall = found("transfer_wall", "W")
    assert value(wall, "wall.tie", "MEd_kNm") == approx(1080 * 6 / 4 - 360 * 2.5 / 2, rel=0.01)
    assert value(wall, "wall.top_tie", "MEd_kNm") == approx(810 * 2.5, rel=0.01)
    assert value(found("bearing", "C1"), "bearing.uplift", "As_req_mm2") * F_YD == approx(810e3 * 2.5 / 6 - 240e3, 0.02)
    for kind in ("bearing", "column"):
        assert found(kind, "C1").inputs["NEd_kN"].value == approx(540 - 360 * 2.5 / 6, rel=0.02)


def test_the_column_behind_an_overhang_is_checked_in_tension(tmp_path):
    prepared = pipeline.prepare([overhanging().write(tmp_path / "model.ifc")], parse_settings(OVERHANG.encode(), ""))
    column = prepared.load(next(each for each in prepared.found if (each.kind, each.name) == ("column", "C1")))
    assert min(forces.N for forces in column.forces) == approx(240e3 - 810e3 * 2.5 / 6, rel=0.03)


def test_without_pattern_loading_every_span_is_loaded(run):
    found = run(overhanging(), OVERHANG.replace("[analysis]", "[analysis]\npattern_loading = false"))
    assert value(found("transfer_wall", "W"), "wall.tie", "MEd_kNm") == approx(1620 - 810 * 2.5 / 2, rel=0.01)


def utilisations(member):
    return {check.id: check.utilisation for check in member.checks if check.utilisation}


@pytest.mark.parametrize(
    ("keys", "row"),
    [
        ({"lever_arm_mm": 2400, "concrete": "C30/37", "steel": "B500B", "kind": "transfer_wall"}, None),
        ({}, "W,uls,1890,,"),
        ({}, "B,uls,810,,"),
    ],
)
def test_giving_what_was_derived_changes_nothing(run, keys, row):
    steel = OVERHANG + rule("W", bars="8Ø16", top_bars="12Ø20", mesh="Ø10-150", tie_ends="bent")
    derived, given = (
        run(overhanging(), *each)("transfer_wall", "W") for each in ((steel,), (steel + rule("W", **keys), row))
    )
    ultimate = {check: used for check, used in utilisations(derived).items() if check != "wall.cracking"}
    assert {check: utilisations(given)[check] for check in ultimate} == approx(ultimate, rel=0.01)


def capped(piles, size, at=(0, 0), pile=400):
    model = Model()
    cap = model.cap("CAP", (0, 0), 0, size)
    model.column("C", at, 0, 3000, size=(400, 400))
    for number, place in enumerate(piles, 1):
        model.pile(f"P{number}", place, -12_000 - size[2], -size[2], size=(pile, pile))
    return model, cap


SQUARE = [(x, y) for x in (-700, 700) for y in (-700, 700)]


@pytest.mark.parametrize(
    ("build", "loads"),
    [
        (overhanging, OVERHANG),
        (
            lambda: capped(SQUARE[::2], (2400, 2400, 1000), (0, -700))[0],
            BARE.replace("EC2-NL", "VBC-1995") + HELD + load("point", "C", 1500),
        ),
    ],
)
def test_what_is_proposed_passes_when_it_is_pasted(run, build, loads):
    sized = run(build(), loads)
    proposals = {each.global_ids[0]: check for each in sized for check in each.checks if check.id.endswith(".proposal")}
    again = run(build(), loads + "".join(rule(match, **check.values) for match, check in proposals.items()))
    assert {each.status for each in sized} == {"design"}
    assert {each.status for each in again} == {"pass"}


@pytest.mark.parametrize(
    ("hole", "levels", "check"),
    [
        (rectangle(-275, -275, 275, 275), (-600, 10), "cap.socket"),
        (rectangle(300, -500, 600, 500), (-600, -300), "cap.tie"),  # a duct across a strut
        (rectangle(300, -500, 400, 500), (-500, -400), None),  # a pipe
        (rectangle(1050, -500, 1150, 500), (-600, -100), None),  # beyond the pile
    ],
)
def test_a_void_in_the_truss_of_a_cap_does_not_pass(run, hole, levels, check):
    model, cap = capped([(-750, 0), (750, 0)], (2400, 900, 1000))
    model.opening(cap, hole, *levels)
    member = run(model, BARE + HELD + load("point", "C", 500))("pile_cap", "CAP")
    assert [each.id for each in member.checks if each.status == "unchecked"] == [check] * bool(check)
    if check == "cap.socket":
        assert value(member, "cap.tie", "d_mm") < 400


def test_a_thin_cap_loads_the_pile_under_its_column(run):
    model, _ = capped([(-1500, 0), (0, 0), (1500, 0)], (3800, 700, 500))
    found = run(model, BARE + HELD + load("point", "C", 1000), kinds=("pile_cap", "pile"))
    E = 32_837
    cap, pile = 3000**3 / (48 * 0.5 * E * 700 * 500**3 / 12) + 3000 / (4 * E * 350_000 / 2.88), 24_000 / (E * 160_000)
    middle = 1200 * (cap + pile / 2) / (cap + 1.5 * pile)
    assert found("pile", "P2").inputs["NEd_kN"].value == approx(middle, rel=0.02)
    assert found("pile", "P1").inputs["NEd_kN"].value == approx(400, rel=0.01)
    nodes = found("pile_cap", "CAP").check("cap.nodes")
    assert nodes.status == "design" and value(found("pile_cap", "CAP"), "cap.tie", "MEd_kNm") == approx(600, rel=0.01)


def windy(H):
    """EC2 with its own factors: wind leads with 1.5, and 0.6 of it goes with leading imposed load."""
    loads = BARE.replace("gamma_G = 1.2\ngamma_Q = 1.5\n", "").replace("EC2-NL", "EC2")
    return loads + f'[[wind.force]]\nstorey = "top"\nx_kN = {H}\n'


def test_wind_on_a_deep_beam_presses_on_one_bearing_and_lifts_the_other(run):
    model = stacked(2, size=(600, 600))
    model.storey("low", 0)
    model.storey("top", 9000)
    model.slab("roof", rectangle(-200, -600, 6200, 600), 9200, 200)
    found = run(model, windy(200) + load("line", "W2", 50) + '[analysis]\nfoundations = "fixed"\nstiffness = "gross"\n')
    # Columns that are clamped at both ends have no moment halfway up. Uncracked, they add no second order.
    overturning, G = 1.5 * 200 * (9.1 - 1.5) / 6, 50 * 3.2
    node = value(found("transfer_wall", "W1"), "wall.nodes", "FEd_kN")
    assert node == approx(1.35 * G + overturning, rel=0.05)
    couple = 2 * (1.5 * 100 * 1.5) / (0.8 * 0.6)
    bearing = found("bearing", "C1")
    # The wall gives a little over the column, which leaves its head up to a tenth less than a full clamp would.
    assert 0.9 <= (bearing.inputs["NEd_kN"].value - 1.35 * G - overturning) / couple <= 1.0
    assert 0.9 <= (value(bearing, "bearing.uplift", "As_req_mm2") * F_YD / 1e3 + G - overturning) / couple <= 1.0


def test_wind_on_a_column_bends_its_cap(run):
    model, _ = capped(SQUARE, (2400, 2400, 1000))
    model.storey("low", -1000)
    model.storey("top", 3000)
    model.slab("roof", rectangle(-500, -500, 500, 500), 3200, 200)
    cap = run(model, windy(120) + load("point", "C", 400))("pile_cap", "CAP")
    N, H = 1.35 * 400, 1.5 * 120
    pile = N / 4 + H * (3.1 + 1.0) / (2 * 1.4)
    assert value(cap, "cap.tie", "MEd_kNm") == approx(pile * (0.7 - 0.1), rel=0.05)
    pulled = H * (3.1 + 1.0) / (2 * 1.4) - 400 / 4
    assert value(cap, "cap.top_tie", "MEd_kNm") == approx(2 * pulled * (0.7 - 0.1), rel=0.1)  # at the column's quarter
