import numpy as np
import pytest

import loadpath
from loadpath.ingest import read_building
from samples.builder import Model, global_id, rectangle
from samples.step import enum
from tests.ingest.models import relate

POUND, INCH = 4.44822162, 25.4


def test_the_real_portal_balances_in_newtons(shared):
    applied, *reactions = read_building([shared / "models/bsi-portal-reactions-inch.ifc"]).imported
    assert applied.force == pytest.approx((0, 0, -100 * 96 * POUND))
    assert np.array(applied.points) == pytest.approx(INCH * np.array([(96, 0, 120), (192, 0, 120)]))
    assert [reaction.role for reaction in reactions] == ["reaction"] * 2
    assert sum(reaction.force[2] for reaction in reactions) == pytest.approx(-applied.force[2])
    assert reactions[0].moment[1] == pytest.approx(66694.855 * POUND * INCH)


def test_real_area_loads_have_their_cases(shared):
    imported = read_building([shared / "models/etabs-small-analysis.ifc"]).imported
    assert len(imported) == 14
    assert {(action.case, action.nature) for action in imported} == {
        ("Live", "imposed"),
        ("floor finishing", "permanent"),
    }
    flight = next(a for a in imported if a.case == "Live" and a.points[0] == (5000, 2000, 3000))
    assert flight.force == pytest.approx((0, 0, -2e-3 * 2500 * 1000))


def test_real_loads_without_values_are_reported(shared):
    building = read_building([shared / "models/axisvm-basement-walls.ifc"])
    assert building.imported == ()
    assert "10 loads or reactions" in building.warnings[0]


def _item(model, ifc_class, name, *points, **attributes):
    add = model.file.add
    vertices = [add("IfcVertexPoint", model.shapes.point(point)) for point in points]
    topology = vertices[0] if len(points) == 1 else add("IfcEdge", *vertices)
    shape = add(
        "IfcProductDefinitionShape", None, None, [add("IfcTopologyRepresentation", None, "Reference", None, [topology])]
    )
    return add(ifc_class, global_id(name), None, name, Representation=shape, **attributes)


def _activity(model, ifc_class, item, load, group, axes="GLOBAL_COORDS", **attributes):
    activity = model.file.add(ifc_class, global_id(load), AppliedLoad=load, GlobalOrLocal=enum(axes), **attributes)
    relate(model, "IfcRelConnectsStructuralActivity", item, activity)
    relate(model, "IfcRelAssignsToGroup", [activity], None, group)


def _group(model, name, kind="LOAD_CASE", action="NOTDEFINED"):
    return model.file.add(
        "IfcStructuralLoadGroup", global_id(name), None, name, None, None, enum(kind), enum(action), enum("NOTDEFINED")
    )


@pytest.mark.parametrize(
    ("name", "factor", "nature"),
    [("UGT 1", 1.0, "uls"), ("CO1", 1.35, "uls"), ("CO2", 1.0, "characteristic"), ("SLS quasi", 1.0, "other")],
)
def test_a_reaction_is_linked_to_the_column_above_its_node(read, name, factor, nature):
    model = Model(unit="m")
    column, beam = model.column("C1", (2000, 0), 0, 3000), model.beam("B1", (2000, 0), (6000, 0), 0, 300, 500)
    node = _item(model, "IfcStructuralPointConnection", "N1", (2000, 0, 0))
    for product, end in ((column, (2000, 0, 3000)), (beam, (6000, 0, 0))):
        member = _item(model, "IfcStructuralCurveMember", f"axis of {product.name}", (2000, 0, 0), end)
        relate(model, "IfcRelAssignsToProduct", [member], None, product.entity)
        relate(model, "IfcRelConnectsStructuralMember", member, node)
    combination = _group(model, name, "LOAD_COMBINATION")
    relate(model, "IfcRelAssignsToGroupByFactor", [_group(model, "G")], None, combination, factor)
    results = model.file.add("IfcStructuralResultGroup", global_id("results"), ResultForLoadGroup=combination)
    load = model.file.add("IfcStructuralLoadSingleForce", ForceZ=8e5, MomentY=2e4)
    _activity(model, "IfcStructuralPointReaction", node, load, results)
    (reaction,) = read(model).imported
    assert (reaction.element, reaction.case, reaction.nature) == (column.global_id, name, nature)
    assert (reaction.points, reaction.force, reaction.moment) == (((2000, 0, 0),), (0, 0, 8e5), (0, 2e7, 0))


def test_a_line_load_in_local_axes_is_turned(read):
    model = Model(unit="m")
    beam = _item(
        model, "IfcStructuralCurveMember", "B1", (0, 0, 0), (0, 4000, 0), Axis=model.shapes.direction((0, 0, -1))
    )
    load = model.file.add("IfcStructuralLoadLinearForce", LinearForceZ=10_000.0)
    _activity(model, "IfcStructuralLinearAction", beam, load, _group(model, "LC2", action="VARIABLE_Q"), "LOCAL_COORDS")
    (action,) = read(model).imported
    assert (action.force, action.nature) == (pytest.approx((0, 0, -40_000)), "imposed")


@pytest.mark.parametrize("linked", [True, False])
def test_a_reaction_in_the_file_becomes_the_design_force_of_its_column(tmp_path, linked):
    model = Model(unit="m")
    columns = [model.column(f"C{x}-{y}", (x, y), 0, 2750) for x in (0, 5000) for y in (0, 5000)]
    model.slab("S1", rectangle(-150, -150, 5150, 5150), 3000, 250)
    node = _item(model, "IfcStructuralPointConnection", "N1", (0, 0, 0))
    if linked:
        member = _item(model, "IfcStructuralCurveMember", "axis", (0, 0, 0), (0, 0, 2875))
        relate(model, "IfcRelAssignsToProduct", [member], None, columns[0].entity)
        relate(model, "IfcRelConnectsStructuralMember", member, node)
    combination = _group(model, "ULS 1", "LOAD_COMBINATION")
    results = model.file.add("IfcStructuralResultGroup", global_id("results"), ResultForLoadGroup=combination)
    load = model.file.add("IfcStructuralLoadSingleForce", ForceZ=5e6)
    _activity(model, "IfcStructuralPointReaction", node, load, results)
    members = loadpath.check(model.write(tmp_path / "model.ifc")).members
    failed = [member for member in members if member.kind == "column" and member.status == "fail"]
    assert [member.name for member in failed] == ["C0-0"]  # 5 MN on 300 x 300 of C30/37
    assert sum(each.permanent_kN for each in failed[0].contributions) == pytest.approx(5000 / 1.35, rel=0.01)


def _resultant(building):
    """The vertical force, and its place in plan."""
    forces = np.array([action.force[2] for action in building.imported])
    centres = np.array([np.mean(action.points, axis=0)[:2] for action in building.imported])
    return forces.sum(), *(forces @ centres / forces.sum())


def _load(model, kind, values, locations=None):
    name = kind.removeprefix("Single") + "Z"
    loads = [model.file.add(f"IfcStructuralLoad{kind}", **{name: float(value)}) for value in values]
    return model.file.add("IfcStructuralLoadConfiguration", None, loads, locations) if loads[1:] else loads[0]


@pytest.mark.parametrize(
    ("form", "kind", "values", "locations", "force", "x"),
    [
        ("PARABOLA", "LinearForce", [-60], None, -240, 3000),
        ("SINUS", "LinearForce", [-60], None, -720 / np.pi, 3000),
        ("LINEAR", "LinearForce", [0, -60], [[0.0], [6.0]], -180, 4000),
        ("POLYGONAL", "LinearForce", [-10, -10, -30, -30], [[1.0], [3.0], [3.0], [5.0]], -80, 3500),
        ("EQUIDISTANT", "LinearForce", [0, -60, 0], None, -180, 3000),
        ("DISCRETE", "SingleForce", [-10, -30], [[1.0], [5.0]], -40, 4000),
    ],
)
def test_a_line_load_keeps_its_resultant_and_its_centre(read, form, kind, values, locations, force, x):
    model = Model(unit="m")
    beam = _item(model, "IfcStructuralCurveMember", "B1", (0, 0, 0), (6000, 0, 0))
    load = _load(model, kind, values, locations)
    _activity(model, "IfcStructuralCurveAction", beam, load, _group(model, "G"), PredefinedType=enum(form))
    total, centre, _ = _resultant(read(model))
    assert (total, centre) == (pytest.approx(force, rel=1e-4), pytest.approx(x, abs=10))


def _face(model, normal=(0, 0, 1), hole=None):
    """6 x 4 m, with its outline drawn clockwise."""
    add, shapes = model.file.add, model.shapes
    rings = [rectangle(0, 0, 6000, 4000)[::-1], *([hole] if hole else [])]
    bounds = [add("IfcFaceBound", add("IfcPolyLoop", [shapes.point((*p, 0)) for p in ring]), True) for ring in rings]
    position = add("IfcAxis2Placement3D", shapes.point((0, 0, 0)), shapes.direction(normal), None)
    face = add("IfcFaceSurface", bounds, add("IfcPlane", position), True)
    shape = add("IfcProductDefinitionShape", None, None, [add("IfcTopologyRepresentation", None, None, None, [face])])
    return add("IfcStructuralSurfaceMember", global_id("S1"), Representation=shape)


@pytest.mark.parametrize(
    ("face", "kind", "values", "locations", "expected"),
    [
        ({}, "PlanarForce", [-10], None, (-240, 3000, 2000)),
        ({"normal": (0, 0, -1)}, "PlanarForce", [10], None, (-240, 3000, 2000)),
        ({"hole": rectangle(2000, 1000, 4000, 3000)}, "PlanarForce", [-10], None, (-200, 3000, 2000)),
        ({}, "PlanarForce", [0, -10, 0], [[0.0, 0.0], [6.0, 0.0], [0.0, 4.0]], (-120, 4000, 2000)),
        ({}, "SingleForce", [-10, -30], [[1.0, 1.0], [5.0, 3.0]], (-40, 4000, 2500)),
    ],
)
def test_an_area_load_follows_the_plane_of_its_face(read, face, kind, values, locations, expected):
    model = Model(unit="m")
    load = _load(model, kind, values, locations)
    _activity(model, "IfcStructuralSurfaceAction", _face(model, **face), load, _group(model, "G"), "LOCAL_COORDS")
    assert _resultant(read(model)) == pytest.approx(expected, rel=0.005)


def test_a_load_runs_along_a_curved_edge(read):
    model = Model(unit="m")
    add, shapes = model.file.add, model.shapes
    ends = [add("IfcVertexPoint", shapes.point(point)) for point in ((2000, 0, 0), (-2000, 0, 0))]
    edge = add("IfcEdgeCurve", *ends, add("IfcCircle", shapes.axes((0, 0, 0)), 2.0), True)
    shape = add("IfcProductDefinitionShape", None, None, [add("IfcTopologyRepresentation", None, None, None, [edge])])
    beam = add("IfcStructuralCurveMember", global_id("B1"), Representation=shape)
    _activity(model, "IfcStructuralCurveAction", beam, _load(model, "LinearForce", [-10]), _group(model, "G"))
    assert _resultant(read(model)) == pytest.approx((-20 * np.pi, 0, 4000 / np.pi), rel=0.003, abs=1e-6)


def test_global_axes_are_those_of_the_analysis_model(read):
    model = Model(unit="m")
    add, shapes = model.file.add, model.shapes
    y_up = add("IfcAxis2Placement3D", shapes.point((0, 0, 0)), shapes.direction((0, -1, 0)), None)
    placement = add("IfcLocalPlacement", None, y_up)
    node = _item(model, "IfcStructuralPointConnection", "N1", (0, 3000, 0), ObjectPlacement=placement)
    load = add("IfcStructuralLoadSingleForce", ForceY=-10.0)
    _activity(model, "IfcStructuralPointAction", node, load, _group(model, "G"))
    (action,) = read(model).imported
    assert (*action.points[0], *action.force) == pytest.approx((0, 0, 3000, 0, 0, -10))


@pytest.mark.parametrize(
    ("name", "action", "nature"),
    [
        ("Charges d'exploitation", "NOTDEFINED", "imposed"),
        ("STR weight", "PERMANENT_G", "permanent"),
        ("Window frames", "PERMANENT_G", "permanent"),
        ("Temporary storage, characteristic", "VARIABLE_Q", "imposed"),
        ("Wind x", "VARIABLE_Q", "other"),
        ("Live impact", "EXTRAORDINARY_A", "other"),
    ],
)
def test_what_a_load_case_declares_goes_before_its_name(read, name, action, nature):
    model = Model(unit="m")
    node = _item(model, "IfcStructuralPointConnection", "N1", (0, 0, 0))
    load = _load(model, "SingleForce", [-10])
    _activity(model, "IfcStructuralPointAction", node, load, _group(model, name, action=action))
    assert read(model).imported[0].nature == nature


def test_a_load_given_by_contours_runs_straight_between_them(read):
    """Nothing along x = 0, and 10 kN/m² along x = 3 and x = 6 m: a wedge of 60 kN and a block of 120 kN."""
    model = Model(unit="m")
    locations = [[x, y] for x in (0.0, 3.0, 6.0) for y in (0.0, 4.0)]
    load = _load(model, "PlanarForce", [0, 0, -10, -10, -10, -10], locations)
    kind = {"PredefinedType": enum("ISOCONTOUR")}
    _activity(model, "IfcStructuralSurfaceAction", _face(model), load, _group(model, "G"), **kind)
    assert _resultant(read(model)) == pytest.approx((-180, 3667, 2000), rel=0.01)


def test_ifc2x3_gives_a_varying_load_its_places_in_a_shape_aspect(read):
    """From 10 kN/m at 1 m to 40 kN/m at 5 m."""
    model = Model(schema="IFC2X3", unit="m")
    add = model.file.add
    beam = _item(model, "IfcStructuralCurveMember", "B1", (0, 0, 0), (6000, 0, 0))
    spots = [add("IfcVertexPoint", model.shapes.point((x, 0, 0))) for x in (1000, 5000)]
    aspect = add("IfcShapeAspect", [add("IfcTopologyRepresentation", None, None, "Vertex", spots)])
    first, last = (_load(model, "LinearForce", [value]) for value in (-10, -40))
    varying = {"VaryingAppliedLoadLocation": aspect, "SubsequentAppliedLoads": [last]}
    _activity(model, "IfcStructuralLinearActionVarying", beam, first, _group(model, "G"), **varying)
    assert _resultant(read(model))[:2] == pytest.approx((-100, 3400), rel=0.002)
