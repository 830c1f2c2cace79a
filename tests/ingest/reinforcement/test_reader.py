import math
import random
import re

import numpy as np
import pytest

from loadpath.ingest import read_building
from samples.builder import Model, rectangle
from samples.shapes import Section
from samples.step import enum, typed
from tests.ingest.models import bar_lengths

BAR = {"ifc_class": "IfcReinforcingBar", "material": None}
BEND = [(1000 + 100 * math.sin(a), 100 - 100 * math.cos(a), 0) for a in np.radians([0, 22.5, 45, 67.5, 90])]
HOOK = [(0, 0, 0), *BEND, (1100, 500, 0)]


def tube(line, diameter, sides=8, capped=True):
    """A mitred sweep along a line in the xy plane, as exporters mesh a bar."""
    line = np.array(line, float)
    chords = np.diff(line, axis=0) / np.linalg.norm(np.diff(line, axis=0), axis=1)[:, None]
    before, after = np.vstack([chords[0], chords]), np.vstack([chords, chords[-1]])
    across = np.cross((before + after) / (1 + (before * after).sum(axis=1))[:, None], (0, 0, 1))
    angles = np.linspace(0, math.tau, sides, endpoint=False)
    vertices = [
        p + diameter / 2 * (u * math.cos(a) + np.array([0, 0, math.sin(a)]))
        for p, u in zip(line, across, strict=True)
        for a in angles
    ]
    faces = []
    for ring in range(0, len(vertices) - sides, sides):
        for side in range(sides):
            a, b = ring + side, ring + (side + 1) % sides
            faces += [(a, b + sides, b), (a, a + sides, b + sides)]
    last = len(vertices) - sides
    for corner in range(1, sides - 1) if capped else ():
        faces += [(0, corner, corner + 1), (last, last + corner + 1, last + corner)]
    return vertices, faces


def _disk(model, curve, diameter=16, start=None, end=None, **options):
    solid = model.file.add("IfcSweptDiskSolid", curve, diameter / 2, None, start, end)
    model.element("bar", "AdvancedSweptSolid", [solid], **BAR | options)
    return model


def _polyline(model, *points):
    return model.file.add("IfcPolyline", [model.shapes.point(point) for point in points])


def _composite(model, *curves):
    segments = [model.file.add("IfcCompositeCurveSegment", enum("CONTINUOUS"), True, curve) for curve in curves]
    return model.file.add("IfcCompositeCurve", segments, False)


@pytest.mark.parametrize(
    ("name", "entities", "bars", "diameters"),
    [
        ("allplan-channel-rebar-only", 118, 2664, {8, 14}),
        ("allplan-walls-footing-rebar", 13, 189, {10, 12, 18}),
        ("allplan-crane-foundation-rebar", 16, 130, {10, 12, 14, 18}),
        ("nl-schependomlaan-precast-tekla", 6, 42, {8}),
        ("bsi-beam-stirrups-4x3", 34, 34, {12}),
    ],
)
def test_real_bar_counts(shared, read, name, entities, bars, diameters):
    text = (shared / "models" / f"{name}.ifc").read_bytes()
    building = read(
        re.sub(rb"= *IFC(BEAM|SLAB|MEMBER|PLATE)\(", b"=IFCFURNISHINGELEMENT(", text)
    )  # spares meshing them
    assert (len(building.bar_entities), len(building.bars)) == (entities, bars)
    assert (set(building.bars.diameter), building.unread) == (diameters, ())


def test_real_columns_that_were_reinforced_twice_count_once(shared):
    building = read_building([shared / "models/revit-rc-frame-rebar.ifc"])
    copies = [entry for entry in building.skipped if "coincides" in entry.reason]
    assert len(building.bars) + len(copies) == len(building.bar_entities) == 1843
    assert len(copies) == 3 * (77 + 4)  # three columns, each with its links and four bars
    assert (set(building.bars.diameter), set(building.bars.f_yk)) == ({6.3, 10}, {500})


def test_real_composite_curves_far_from_the_origin_have_their_stated_length(shared):
    building = read_building([shared / "models/revit-rebar-far-origin.ifc"])
    own = [building.bar_entities[entity].global_id for entity in building.bars.entity]
    assert bar_lengths(building.bars)[own.index("3AxCcdlVb0xBfLUNV6Le75")] == pytest.approx(10_215.3, abs=1)


@pytest.mark.parametrize(
    ("start", "end", "length"), [(0.0, 1.0, 3000), (0.0, 2.0, 3000), (0.0, 3000.0, 3000), (0.5, 1.25, 1000)]
)
def test_the_parameters_of_a_polyline(read, start, end, length):
    model = Model()
    _disk(model, _polyline(model, (0, 0, 0), (1000, 0, 0), (1000, 2000, 0)), start=start, end=end)
    assert bar_lengths(read(model).bars) == pytest.approx([length])


@pytest.mark.parametrize("seed", range(4))
def test_segments_join_whichever_way_they_were_drawn(read, seed):
    model, chance = Model(), random.Random(seed)
    corners = [(0, 0, 0), (500, 0, 0), (500, 300, 0), (0, 300, 0), (0, 300, 700)]
    sides = [corners[i : i + 2][:: chance.choice([1, -1])] for i in range(4)]
    bars = read(_disk(model, _composite(model, *(_polyline(model, *side) for side in sides)))).bars
    assert bars.points == pytest.approx(np.array(corners))


@pytest.mark.parametrize(("forward", "degrees"), [(True, 270), (False, 90)])
@pytest.mark.parametrize("by_points", [True, False])
def test_an_arc_follows_its_sense(read, forward, degrees, by_points):
    model = Model()
    circle = model.file.add("IfcCircle", model.shapes.axes(), 200.0)
    trims = (
        [[model.shapes.point(p)] for p in ((0, 200, 0), (200, 0, 0))]
        if by_points
        else [[typed("IfcParameterValue", a)] for a in (math.pi / 2, 0.0)]
    )
    bars = read(_disk(model, model.file.add("IfcTrimmedCurve", circle, *trims, forward, enum("UNSPECIFIED")))).bars
    assert bar_lengths(bars) == pytest.approx([200 * math.radians(degrees)], rel=0.007)
    assert bars.arc_radius[:-1] == pytest.approx(200)


def test_a_polygonal_disk_rounds_its_corners(read):
    model = Model()
    solid = model.file.add(
        "IfcSweptDiskSolidPolygonal", _polyline(model, (0, 0, 0), (1100, 0, 0), (1100, 500, 0)), 8.0, FilletRadius=100.0
    )
    model.element("bar", "AdvancedSweptSolid", [solid], **BAR)
    assert read(model).bars.points == pytest.approx(np.array(HOOK))


@pytest.mark.parametrize(("schema", "sides", "capped"), [("IFC2X3", 6, True), ("IFC4", 12, True), ("IFC4", 8, False)])
def test_a_meshed_bar_gives_its_centre_line_and_its_bend(read, schema, sides, capped):
    model = Model(schema=schema, unit="m")
    model.mesh("bar", *tube(HOOK, 20, sides, capped), **BAR)
    bars = read(model).bars
    assert bars.points[:: 1 if bars.points[0, 0] < 1 else -1] == pytest.approx(np.array(HOOK), abs=0.01)
    assert bars.diameter.tolist() == [20]
    assert bars.arc_radius == pytest.approx([0, 100, 100, 100, 100, 0, 0], rel=0.01)


def test_one_mesh_may_hold_many_bars(read):
    model, vertices, faces = Model(), [], []
    for y in (0, 150, 300):
        own, triangles = tube([(0, y, 0), (2000, y, 0)], 12)
        faces += (np.array(triangles) + len(vertices)).tolist()
        vertices += own
    model.mesh("set", vertices, faces, **BAR)
    assert bar_lengths(read(model).bars) == pytest.approx([2000] * 3)


def test_extrusions_and_a_revolved_bend_join_into_one_bar(read):
    model = Model()
    add, shapes = model.file.add, model.shapes
    disc = add("IfcCircleProfileDef", enum("AREA"), None, None, 8.0)
    top = add(
        "IfcAxis2Placement3D", shapes.point((100, 0, 1100)), shapes.direction((1, 0, 0)), shapes.direction((0, 1, 0))
    )
    hinge = add("IfcAxis1Placement", shapes.point((100, 0, 0)), shapes.direction((0, 1, 0)))
    up = shapes.direction((0, 0, 1))
    pieces = [
        add("IfcExtrudedAreaSolid", disc, top, up, 400.0),
        add("IfcExtrudedAreaSolid", disc, None, up, 1000.0),
        add("IfcRevolvedAreaSolid", disc, shapes.axes((0, 0, 1000)), hinge, math.pi / 2),
    ]
    model.element("bar", "SweptSolid", pieces, **BAR)
    bars = read(model).bars
    assert bar_lengths(bars) == pytest.approx([1400 + 50 * math.pi], abs=1.5)
    assert (bars.diameter.tolist(), bars.arc_radius.max()) == ([16], pytest.approx(100, rel=0.01))


def test_the_heads_of_a_stud_are_not_bars(read):
    model = Model()
    parts = [model.shapes.extrusion(Section(diameter=d), (0, 0, h)) for d, h in ((14, 200), (42, 7))]
    model.element("stud", "SweptSolid", parts, **BAR)
    assert read(model).bars.diameter.tolist() == [14]


@pytest.mark.parametrize(("drawn", "size"), [(10, 8), (14, 12), (19, 16), (23, 20), (29, 25), (37, 32)])
def test_teklas_true_size_is_in_its_properties(read, drawn, size):
    model = Model(unit="m")
    model.bars("bar", [(0, 0, 0), (1000, 0, 0)], drawn, properties={"Tekla Reinforcement": {"Size": str(size)}})
    assert read(model).bars.diameter.tolist() == [size]


@pytest.mark.parametrize(
    ("maker", "drawn", "sizes"),
    [
        ("Tekla Structures", [10, 14], [8, 12]),
        ("Other", [10, 14], [10, 14]),
        ("Other", [14, 23], [12, 20]),
        ("Tekla", [10, 16], [10, 16]),
    ],
)
def test_sizes_over_the_ribs_are_recognised_without_properties(read, maker, drawn, sizes):
    model = Model()
    for diameter in drawn:
        model.bars("bar", [(0, 100 * diameter, 0), (1000, 100 * diameter, 0)], diameter)
    building = read(model.text().replace("Loadpath samples", maker))
    assert sorted(building.bars.diameter) == sizes
    assert bool(building.warnings) == (drawn != sizes)


def test_a_stated_diameter_never_makes_a_bar_much_thicker_than_drawn(read):
    model = Model()
    building = read(_disk(model, _polyline(model, (0, 0, 0), (900, 0, 0)), 12, attributes={"NominalDiameter": 25.0}))
    assert building.bars.diameter.tolist() == [12]
    assert "state another diameter" in building.warnings[0]


def _fabric(**attributes):
    model = Model(turn_deg=25)
    plate = model.shapes.extrusion(Section(outline=rectangle(0, 0, 3000, 1500)), (0, 0, 18))
    model.element("net", "SweptSolid", [plate], ifc_class="IfcReinforcingMesh", attributes=attributes)
    return model


def test_a_mesh_drawn_as_a_plate_gets_the_wires_that_it_states(read):
    sizes = {"LongitudinalBarNominalDiameter": 10.0, "TransverseBarNominalDiameter": 8.0}
    bars = read(_fabric(**sizes, LongitudinalBarSpacing=100.0, TransverseBarSpacing=200.0, SteelGrade="B500A")).bars
    assert sorted(zip(bars.diameter, bar_lengths(bars).round(), strict=True)) == [(8, 1500)] * 15 + [(10, 3000)] * 15
    assert (bars.points[:, 2], set(bars.f_yk)) == (pytest.approx(9), {500})


def test_a_proxy_named_and_drawn_as_a_bar_is_a_bar(read):
    model = Model()
    for name, y in (("Wapening 12", 0), ("Conduit", 500)):
        model.bars(name, [(0, y, 0), (1000, y, 0)], 12, ifc_class="IfcBuildingElementProxy")
    building = read(model)
    assert ([e.name for e in building.bar_entities], [e.name for e in building.elements]) == (
        ["Wapening 12"],
        ["Conduit"],
    )


def _box(model):
    model.prism("bar", rectangle(0, 0, 2000, 20), 0, 20, **BAR)
    return model


def _bare(model):
    model.element("bar", **BAR)
    return model


UNREADABLE = {
    "not a round bar": _box,
    "no geometry": _bare,
    "does not state the diameters": lambda _: _fabric(),
    "no diameter that a bar can have": lambda m: _disk(m, _polyline(m, (0, 0, 0), (900, 0, 0)), 0.0),
    "curve is broken": lambda m: _disk(
        m, _composite(m, _polyline(m, (0, 0, 0), (500, 0, 0)), _polyline(m, (900, 0, 0), (999, 0, 0)))
    ),
    "unknown kind": lambda m: _disk(m, m.file.add("IfcEllipse", m.shapes.axes(), 100.0, 50.0)),
    "is broken": lambda m: _disk(
        m,
        m.file.add(
            "IfcIndexedPolyCurve",
            m.file.add("IfcCartesianPointList3D", [(0.0, 0.0, 0.0), (9.0, 0.0, 0.0)]),
            [typed("IfcLineIndex", [0, 1])],
        ),
    ),
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_a_bar_that_cannot_be_read_is_reported_and_never_counted(read, cause):
    building = read(UNREADABLE[cause](Model()))
    assert len(building.bars) == 0
    assert [cause in entry.reason for entry in (*building.unread, *building.skipped)] == [True, True]


@pytest.mark.parametrize("form", ["polyline", "indexed", "composite"])
@pytest.mark.parametrize(
    ("start", "end", "length"), [(0, 1.7, 1700), (0, 1.66, 1700), (0, 1, 1700), (0, 2, 1200), (1.5, 3, 750)]
)
def test_a_directrix_parameter_counts_sides_unless_it_is_the_length(read, form, start, end, length):
    model = Model(unit="m")
    add, corners = model.file.add, [(0, 0, 0), (700, 0, 0), (700, 500, 0), (700, 500, 500)]
    if form == "indexed":
        listed = add("IfcCartesianPointList3D", [tuple(value / 1000 for value in corner) for corner in corners])
        curve = add("IfcIndexedPolyCurve", listed)
    elif form == "composite":
        sides = (_polyline(model, *corners[place : place + 2]) for place in range(3))
        curve = add("IfcCompositeCurve", [add("IfcCompositeCurveSegment", None, True, side) for side in sides], False)
    else:
        curve = _polyline(model, *corners)
    model.element(
        "bar", "AdvancedSweptSolid", [add("IfcSweptDiskSolid", curve, 0.008, None, start * 1.0, end * 1.0)], **BAR
    )
    assert bar_lengths(read(model).bars) == pytest.approx([length])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize(
    ("start", "end", "length"),
    [
        (0, 2 + math.pi / 2, 1400 + 50 * math.pi),
        (0, 92, 1400 + 50 * math.pi),
        (0, 3, 1400 + 50 * math.pi),
        (0, 1 + math.pi / 4, 1000 + 25 * math.pi),
        (0.5, 1.5 + math.pi / 2, 700 + 50 * math.pi),
    ],
)
def test_a_directrix_parameter_counts_an_arc_by_its_angle(read, schema, start, end, length):
    """Sides of 1000 and 400 mm, and a quarter turn with a radius of 100 mm between them."""
    model = Model(schema=schema)
    model.bars("bar", [(0, 0, 0), (1100, 0, 0), (1100, 500, 0)], 16, bend_radius=100)
    text = re.sub(r"(SWEPTDISKSOLID\(#\d+,[^,]+),.*\);", rf"\1,$,{start:.6f},{end:.6f});", model.text())
    assert bar_lengths(read(text).bars) == pytest.approx([length], rel=0.002)


def test_a_segment_of_several_sides_is_trimmed_by_its_sides(read):
    model = Model()
    listed = model.file.add("IfcCartesianPointList3D", [(0.0, 0.0, 0.0), (700.0, 0.0, 0.0), (700.0, 500.0, 0.0)])
    curve = model.file.add("IfcIndexedPolyCurve", listed, [typed("IfcLineIndex", [1, 2, 3])])
    model.element("bar", "AdvancedSweptSolid", [model.file.add("IfcSweptDiskSolid", curve, 8.0, None, 0.0, 1.5)], **BAR)
    assert bar_lengths(read(model).bars) == pytest.approx([950])
