"""Pitched roofs, floor steps, ribs and precast units."""

import pytest

import loadpath
from loadpath.model.settings import Settings
from samples.builder import Model, rectangle
from tests.mapping.buildings import CORNERS, OUTLINE, carriers, mapped, part, table


def swept(model, name, section, caps, y_0, y_1, **options):
    """A section in x and z, anticlockwise, with the triangles that fill it, run along y."""
    n = len(section)
    vertices = [(x, y, z) for y in (y_0, y_1) for x, z in section]
    sides = [face for i in range(n) for face in ((i, i + n, (i + 1) % n + n), (i, (i + 1) % n + n, (i + 1) % n))]
    ends = [*caps, *((c + n, b + n, a + n) for a, b, c in caps)]
    model.mesh(name, vertices, sides + ends, **{"ifc_class": "IfcSlab", **options})


QUAD = [(0, 1, 2), (0, 2, 3)]


def house(one_piece, **options):
    """The roof rises 1 in 2, is 250 mm deep upright, and has its eaves below the attic floor."""
    model = table(**options)
    for name, at in CORNERS.items():
        model.column(f"U{name}", at, 3250, 3800, size=(400, 400))
    if one_piece:
        section = [(-2000, 2800), (3000, 5300), (8000, 2800), (8000, 3050), (3000, 5550), (-2000, 3050)]
        swept(model, "roof", section, [(0, 1, 4), (0, 4, 5), (1, 2, 3), (1, 3, 4)], -200, 6200)
    else:
        swept(model, "roof", [(-2000, 2800), (3000, 5300), (3000, 5550), (-2000, 3050)], QUAD, -200, 6200)
        swept(model, "east", [(3000, 5300), (8000, 2800), (8000, 3050), (3000, 5550)], QUAD, -200, 6200)
    return model


@pytest.mark.parametrize(("one_piece", "turn_deg"), [(True, 0), (True, 25), (False, 0)])
def test_a_gable_roof_is_one_floor_above_the_attic(tmp_path, one_piece, turn_deg):
    structure = mapped(house(one_piece, turn_deg=turn_deg), tmp_path)
    assert not structure.skipped
    assert carriers(structure, "roof") == ["UA", "UB", "UC", "UD"]
    assert carriers(structure, "S1") == ["A", "B", "C", "D"]
    assert part(structure, "A").length == pytest.approx(3000)
    roof = structure.floor_of[part(structure, "roof").id]
    assert sum(zone.weight * zone.plan.area for zone in roof.zones) == pytest.approx(10 * 6.4 * 0.25 * 25e3, rel=1e-3)
    assert [zone.pitch for zone in roof.zones] == pytest.approx([0.5] * len(roof.zones), rel=1e-3)
    assert roof.zones[0].thickness == pytest.approx(250 / 1.25**0.5, rel=1e-3)


def test_columns_under_a_stepped_slab_keep_their_own_lengths(tmp_path):
    model = Model()
    for name, (x, y) in CORNERS.items():
        model.column(name, (x, y), 0, 3600 if x else 3000, size=(400, 400))
    low, high = [(-200, 3000), (3200, 3000), (3200, 3600), (6200, 3600)], [(6200, 3850), (2900, 3850), (2900, 3250)]
    caps = [(0, 1, 6), (0, 6, 7), (1, 2, 6), (2, 5, 6), (2, 3, 4), (2, 4, 5)]
    swept(model, "S", [*low, *high, (-200, 3250)], caps, -200, 6200)
    structure = mapped(model, tmp_path)
    assert [part(structure, name).length for name in "AB"] == pytest.approx([3000, 3600])
    assert not any(support.gap for support in structure.supports)


def test_steps_drawn_as_slabs_do_not_make_two_storeys_one_floor(tmp_path):
    model = table()
    for name, at in CORNERS.items():
        model.column(f"U{name}", at, 3250, 5500, size=(400, 400))
    model.slab("S2", OUTLINE, 5750, 250)
    for step in range(1, 10):
        model.slab(f"step {step}", rectangle(6200, step * 500, 7400, step * 500 + 500), 3250 + step * 250, 250)
    structure = mapped(model, tmp_path)
    assert carriers(structure, "S2") == ["UA", "UB", "UC", "UD"]


def coffered(cells, depth=300):
    """A 400 mm slab with these voids in its soffit."""
    model = Model()
    for name, at in CORNERS.items():
        model.column(name, at, 0, 3000, size=(400, 400))
    slab = model.slab("W", OUTLINE, 3400, 400)
    for cell in cells:
        model.opening(slab, cell, 2990, 3000 + depth)
    return model


def waffle(heads):
    spots = [(i, j) for i in range(6) for j in range(6) if not (heads and i in (0, 5) and j in (0, 5))]
    return coffered([rectangle(i * 1000 + 100, j * 1000 + 100, i * 1000 + 900, j * 1000 + 900) for i, j in spots])


def test_a_waffle_slab_has_solid_heads_and_one_smeared_zone(tmp_path):
    (floor,) = mapped(waffle(heads=True), tmp_path).floors.values()
    solid, ribbed = sorted(floor.zones, key=lambda zone: zone.ribs is not None)
    assert (solid.thickness, solid.plan.area) == pytest.approx((400, 4 * 1300**2))
    assert sum(z.weight * z.plan.area for z in floor.zones) == pytest.approx(25e3 * (6.4**2 * 0.4 - 32 * 0.64 * 0.3))
    assert ribbed.span is None
    assert (ribbed.ribs.depth, ribbed.ribs.topping, ribbed.ribs.clear_spacing) == pytest.approx((400, 100, 800))
    assert ribbed.ribs.web_share == pytest.approx(0.2, abs=0.03)
    # A T of 1000 x 100 on 200 x 300 has I = 2.19e9 mm4, as 297 mm of solid slab has.
    assert ribbed.ribs.bending_thickness == pytest.approx(297, rel=0.04)


def test_ribs_span_along_themselves_and_are_cast_with_their_columns(tmp_path):
    structure = mapped(coffered([rectangle(400, y, 5600, y + 600) for y in range(450, 5500, 750)]), tmp_path)
    (ribbed,) = [zone for floor in structure.floors.values() for zone in floor.zones if zone.ribs]
    assert abs(ribbed.span[0]) == pytest.approx(1)
    assert not ribbed.is_precast
    assert not any(support.hinged for support in structure.supports)


def portal(beam):
    model = Model()
    for x in (0, 8000):
        model.column(f"C{x}", (x, 0), 0, 3000, size=(400, 400))
    model.beam(beam, (-200, 0), (8200, 0), 3600, 400, 600)
    return model


@pytest.mark.parametrize(("beam", "hinged"), [("prefab beam", True), ("beam", False)])
def test_a_precast_beam_is_hinged_on_its_columns(tmp_path, beam, hinged):
    structure = mapped(portal(beam), tmp_path)
    assert [support.hinged for support in structure.over(part(structure, "C0").id)] == [hinged]


def test_hollow_core_units_on_low_walls_are_suspended(tmp_path):
    model = Model()
    for y in (0, 6000):
        model.wall(f"W{y}", (0, y), (2400, y), -800, -200, 200)
    for x in (0, 1200):
        model.slab("kanaalplaat", rectangle(x, -100, x + 1200, 6100), 0, 200, predefined_type="BASESLAB")
    structure = mapped(model, tmp_path)
    assert carriers(structure, "kanaalplaat") == ["W0", "W6000"]
    assert all(support.hinged for support in structure.supports if support.upper in structure.floors)


@pytest.mark.parametrize(("heads", "status"), [(True, "design"), (False, "unchecked")])
def test_a_waffle_slab_is_checked_for_punching_only_in_a_solid_head(tmp_path, heads, status):
    settings = Settings.model_validate({"checks": {"kinds": ["slab_column"]}, "analysis": {"method": "plate"}})
    results = loadpath.check(waffle(heads).write(tmp_path / "model.ifc"), config=settings)
    assert {member.status for member in results.members if member.kind == "slab_column"} == {status}


@pytest.mark.parametrize(("pitch", "role"), [(600, "slab"), (1500, "beam")])
def test_flat_beams_side_by_side_are_a_floor(tmp_path, pitch, role):
    model = Model()
    for y in (0, 6000):
        model.wall(f"W{y}", (-300, y), (3300, y), 0, 3000, 200)
    for number in range(3):
        model.beam(f"unit {number}", (number * pitch, -100), (number * pitch, 6100), 3200, 600, 200)
    assert part(mapped(model, tmp_path), "unit 1").role == role
