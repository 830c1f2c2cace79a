"""What a transfer wall does beside carrying its span: it lifts foundations, is pulled along, and hangs by joints."""

import pytest
from pytest import approx

from loadpath import pipeline
from loadpath.ingest.settings_file import parse_settings
from samples.builder import Model, rectangle
from tests.kinds.test_deep_beams import (
    BARE,
    F_YD,
    HELD,
    OVERHANG,
    SQUARE,
    load,
    on_columns,
    overhanging,
    rule,
    run,  # noqa: F401
    tee,
    value,
    windy,
)

BY_THE_CODE = OVERHANG.replace("gamma_G = 1.2\ngamma_Q = 1.5\n", "")
# 400 kN at midspan and 300 kN at 2.5 m past the far support, with 1.5 times 300 kN of imposed load on the overhang.
LIFT = 0.9 * (200e3 - 300e3 * 2.5 / 6) - 1.5 * 300e3 * 2.5 / 6


def loaded(model, settings, folder):
    prepared = pipeline.prepare([model.write(folder / "model.ifc")], parse_settings(settings.encode(), ""))
    return lambda kind, name: prepared.load(next(one for one in prepared.found if (one.kind, one.name) == (kind, name)))


def test_imposed_load_on_an_overhang_lifts_the_footing_behind_it(tmp_path):
    footing = loaded(overhanging(), BY_THE_CODE, tmp_path)("footing", "F1")
    assert min(case.actions[0].N for case in footing.cases) == approx(LIFT, rel=0.03)


def test_imposed_load_on_an_overhang_lifts_the_cap_and_its_piles(tmp_path):
    model = Model()
    model.wall("W", (-300, 0), (9000, 0), 3000, 6000, 300)
    for name, x in (("A", 3000), ("B", 8500)):
        model.column(name, (x, 0), 6000, 8000, size=(400, 300))
    for name, x in (("1", 0), ("2", 6000)):
        model.column(f"C{name}", (x, 0), 0, 3000, size=(600, 300))
        model.cap(f"CAP{name}", (x, 0), 0, (2400, 2400, 1000))
        for number, (u, v) in enumerate(SQUARE):
            model.pile(f"P{name}{number}", (x + u, v), -12_000, -1000, size=(400, 400))
    member = loaded(model, BY_THE_CODE, tmp_path)
    assert min(case.resultant(0)[0] for case in member("pile_cap", "CAP1").cases) == approx(LIFT, rel=0.03)
    assert min(one.N for one in member("pile", "P10").forces) == approx(LIFT / 4, rel=0.03)


def test_wind_along_a_wall_pulls_at_its_tie(run):  # noqa: F811
    model = on_columns((0, 0), (6000, 0), size=(600, 600))
    model.wall("W1", (-200, 0), (6200, 0), 3000, 6000)
    model.storey("low", 0)
    model.storey("top", 6000)
    model.slab("roof", rectangle(-200, -600, 6200, 600), 6200, 200)
    wall = run(model, windy(200) + load("line", "W1", 100) + '[analysis]\nfoundations = "fixed"\n')(
        "transfer_wall", "W1"
    )
    tie = wall.check("wall.tie").values
    pull = tie["T_kN"] - tie["MEd_kNm"] / tie["z_mm"] * 1e3
    assert 1.0 <= pull / (1.5 * 200 / 2) <= 1.1  # each column takes half, and second order adds up to a tenth


@pytest.mark.parametrize(
    ("mesh", "area", "G", "status"), [("Ø8-250", 0.402, 1200, "fail"), ("Ø10-150", 1.047, 1200, "pass")]
)
def test_the_upright_joint_with_a_carrying_wall_needs_level_bars(run, mesh, area, G, status):  # noqa: F811
    settings = BARE + HELD + load("point", "UP", G) + rule("stem", mesh=mesh, bars="8Ø20")
    stem = run(tee(), settings, kinds=("transfer_wall",))("transfer_wall", "stem")
    v_Rdi = 0.2 * 2.03 / 1.5 + 0.6 * area / 250 * F_YD
    assert value(stem, "wall.joints", "vEdi_MPa") == approx(1.2 * G * 1e3 / 2 / (3000 * 250), rel=0.02)
    assert (stem.check("wall.joints").status, value(stem, "wall.joints", "vRdi_MPa")) == (status, approx(v_Rdi, 0.01))


def test_a_given_shear_force_in_a_column_pulls_at_the_tie(run):  # noqa: F811
    model = on_columns((0, 0), (6000, 0), size=(600, 400))
    model.wall("W", (-300, 0), (6300, 0), 3000, 6000)
    found = run(model, BARE + HELD + load("line", "W", 100), "C1,uls,,,120", kinds=("transfer_wall",))
    tie = found("transfer_wall", "W").check("wall.tie").values
    assert tie["T_kN"] - tie["MEd_kNm"] / tie["z_mm"] * 1e3 == approx(120, rel=0.02)


@pytest.mark.parametrize(("start", "status"), [(-80, "pass"), (160, "unchecked")])
def test_modelled_bars_must_cross_the_upright_joint(run, start, status):  # noqa: F811
    model = tee()
    for x in (2915, 3085):
        model.bars("level", [(x, start, 3060), (x, 5160, 3060)], 10, count=20, step=(0, 0, 150))
        model.bars("upright", [(x, 200, 3040), (x, 200, 5960)], 10, count=34, step=(0, 150, 0))
    found = run(model, BARE + HELD + load("point", "UP", 900), kinds=("transfer_wall",))
    assert found("transfer_wall", "stem").check("wall.joints").status == status


@pytest.mark.parametrize(("settings", "is_lifted"), [(OVERHANG, True), (BARE + load("point", "A", 400, 400), False)])
def test_a_raft_that_an_overhang_lifts_is_unchecked(tmp_path, settings, is_lifted):
    model = Model()
    model.slab("raft", rectangle(-1500, -1500, 7500, 1500), 0, 600, predefined_type="BASESLAB")
    model.wall("W", (-300, 0), (9000, 0), 3000, 6000, 300)
    for name, x, bottom, top in (
        ("C1", 0, 0, 3000),
        ("C2", 6000, 0, 3000),
        ("A", 3000, 6000, 8000),
        ("B", 8500, 6000, 8000),
    ):
        model.column(name, (x, 0), bottom, top, size=(600, 300))
    raft = loaded(model, settings, tmp_path)("footing", "raft")
    assert any(one.status == "unchecked" and 'lifts "C1"' in one.message for one in raft.findings) == is_lifted
