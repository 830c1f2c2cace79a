"""Partial contacts, slabs and walls on caps, ramps, landings and hangers."""

import pytest

import loadpath
from loadpath.mapping.floors.ground_slabs import slabs_on_caps
from loadpath.model.settings import Settings
from samples.builder import Model, rectangle
from tests.analysis.takedowns import BARE, run
from tests.mapping.buildings import CORNERS, OUTLINE, carriers, finding, mapped, part, table


def checked(model, folder, **settings):
    return loadpath.check(model.write(folder / "model.ifc"), config=Settings.model_validate(settings))


@pytest.mark.parametrize(
    ("size", "load", "stresses"), [((900, 200), 1000, [25]), ((900, 200), 700, []), ((200, 900), 4000, [])]
)
def test_a_partial_contact_is_unchecked_above_fcd(tmp_path, size, load, stresses):
    model = Model()
    model.column("lower", (0, 0), 0, 3000, size=(200, 900))
    model.column("upper", (0, 0), 3000, 6000, size=size)
    loads = BARE | {"gamma_G": 1, "gamma_Q": 1, "point": [{"on": "upper", "permanent_kN": load}]}
    checks = [check for member in checked(model, tmp_path, loads=loads).members for check in member.checks]
    found = [(check.status, check.values["stress_MPa"]) for check in checks if check.id == "load_path.contact"]
    assert found == [("unchecked", stress) for stress in stresses]


def two_caps():
    model = Model()
    for x in (0, 6000):
        model.cap(f"cap {x}", (x, 0), 0, (1900, 800, 900))
        for at in (x - 500, x + 500):
            model.pile(f"P{at}", (at, 0), -12_000, -900, size=(400, 400))
    return model


def test_a_slab_on_caps_is_suspended_unless_the_settings_lay_it_on_the_soil(tmp_path):
    model = two_caps()
    model.slab("G", rectangle(-1000, -500, 7000, 500), 300, 300)
    assert carriers(mapped(model, tmp_path), "G") == ["cap 0", "cap 6000"]
    assert carriers(mapped(model, tmp_path, member=[{"match": "G", "on_ground": True}]), "G") == ["ground"]


def test_a_slab_far_beyond_its_caps_gets_a_warning_until_the_settings_decide(tmp_path):
    model = two_caps()
    model.slab("G", rectangle(-1000, -500, 7000, 20_000), 300, 300)
    (warning,) = checked(model, tmp_path, member=[{"match": "[Pc]*", "ignore": True}]).warnings
    assert '"G"' in warning
    assert "on_ground = false" in warning
    for said in (True, False):
        assert not slabs_on_caps(mapped(model, tmp_path, member=[{"match": "G", "on_ground": said}]))


def test_a_wall_bears_on_the_caps_that_its_ground_beam_ends_at(tmp_path):
    model = two_caps()
    model.beam("GB", (950, 0), (5050, 0), 0, 400, 600)
    model.wall("W", (-950, 0), (6950, 0), 0, 3000, 200)
    result = run(model, tmp_path, loads=BARE | {"line": [{"on": "W", "permanent_kN_m": 200}]})
    assert result.reaction("W", "cap 0").force[0].sum() / 1e3 == pytest.approx(200 * 1.9, rel=0.02)
    assert result.force("GB") == pytest.approx(200 * 4.1, rel=0.02)
    assert result.force("P-500") > 0


@pytest.mark.parametrize("start", [6200, 6000])
def test_a_ramp_loads_the_columns_at_its_end_through_their_floor(tmp_path, start):
    model = table()
    ends = [(start, -200, 3250), (13_800, -200, 4450), (13_800, 6200, 4450), (start, 6200, 3250)]
    sides = [face for i in range(4) for face in ((i, (i + 1) % 4, (i + 1) % 4 + 4), (i, (i + 1) % 4 + 4, i + 4))]
    faces = [(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7), *sides]
    model.mesh("Ramp", [(x, y, z - 250) for x, y, z in ends] + ends, faces, ifc_class="IfcSlab")
    for name, y in (("E", 0), ("F", 6000)):
        model.column(name, (13_600, y), 0, 4170, size=(400, 400))
    assert carriers(mapped(model, tmp_path), "Ramp") == ["E", "F", "S1"]


@pytest.mark.parametrize(("columns", "role"), [("ABCD", "slab"), ("AB", "weight")])
def test_a_landing_that_columns_hold_up_is_a_slab(tmp_path, columns, role):
    model = Model()
    for name in columns:
        model.column(name, CORNERS[name], 0, 3000, size=(400, 400))
    model.slab("L", OUTLINE, 3250, 250, predefined_type="LANDING")
    assert part(mapped(model, tmp_path), "L").role == role


def mezzanine(at=4000, **options):
    """It reaches from columns A and D to a post H under the slab."""
    model = Model()
    for name, corner in CORNERS.items():
        model.column(name, corner, 0, 7000, size=(400, 400))
    model.slab("Top", OUTLINE, 7500, 500)
    model.slab("Mezzanine", rectangle(-200, -200, at + 200, 6200), 3500, 250)
    model.column("H", (at, 3000), 3500, 7000, size=(250, 250), **options)
    return model


@pytest.mark.parametrize("options", [{}, {"material": "Steel S355"}])
def test_what_may_be_a_hanger_is_unchecked_and_so_is_what_would_carry_it(tmp_path, options):
    structure = mapped(mezzanine(**options), tmp_path)
    assert finding(structure, "H", "transfer").status == "unchecked"
    assert part(structure, "B").id in structure.doubts


@pytest.mark.parametrize(("at", "rules"), [(1200, []), (4000, [{"match": "H", "kind": "column"}])])
def test_a_column_on_a_short_cantilever_or_one_said_to_be_a_column_is_a_prop(tmp_path, at, rules):
    structure = mapped(mezzanine(at), tmp_path, member=rules)
    assert finding(structure, "H", "transfer").status == "info"
    assert not structure.doubts


@pytest.mark.parametrize("turn_deg", [0, 17, 163, 344])
def test_a_beam_that_ends_flush_with_a_column_fills_its_joint_however_it_is_turned(tmp_path, turn_deg):
    model = Model(turn_deg=turn_deg, origin=(1.3e8, -2.1e8, 0), unit="foot")
    for y in (0, 4000):
        model.column(f"low {y}", (0, y), 0, 2730, size=(780, 220))
    model.beam("B", (0, 110), (0, 3890), 3000, 300, 620)
    model.column("up", (0, 0), 3000, 6000, size=(300, 500))
    assert finding(mapped(model, tmp_path), "up", "support").status == "pass"
