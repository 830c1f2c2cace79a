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


def _activity(model, ifc_class, item, load, group, axes="GLOBAL_COORDS"):
    activity = model.file.add(ifc_class, global_id(load), AppliedLoad=load, GlobalOrLocal=enum(axes))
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
