import math
import re

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest

from loadpath.ingest import limits, read_building
from loadpath.ingest.geometry.meshes import signed_volume
from loadpath.model.elements import Mesh
from loadpath.model.errors import InputError
from samples.builder import Model, rectangle
from samples.shapes import Section
from samples.step import Token, enum
from tests.ingest.models import by_name, relate, volume_m3

CUBE = [(x, y, z) for x in (0, 1000) for y in (0, 1000) for z in (0, 1000)]
SIDES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
TRIANGLES = [triangle for a, b, c, d in SIDES for triangle in ((a, b, c), (a, c, d))]


def _box(model, size=(400, 200), depth=1000):
    return model.shapes.extrusion(Section(size), (0, 0, depth))


def _source(model, items, origin=(0, 0, 0), turn_deg=0):
    body = model.file.add("IfcShapeRepresentation", None, "Body", "SweptSolid", items)
    return model.file.add("IfcRepresentationMap", model.shapes.axes(origin, turn_deg), body)


def _next_entity(model, ahead=0):
    return Token(f"#{int(model.file.add('IfcMaterial', 'x')[1:]) + 1 + ahead}")


@pytest.mark.parametrize(
    "faces",
    [
        TRIANGLES,
        [face[::-1] for face in TRIANGLES],
        [face[::-1] if place % 3 == 0 else face for place, face in enumerate(TRIANGLES)],
        TRIANGLES[2:],
        TRIANGLES[4:],
        TRIANGLES + [face[::-1] for face in TRIANGLES],
    ],
    ids=["sound", "inside out", "disorderly", "open", "a tube", "double-sided"],
)
@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_mesh_becomes_a_solid_with_outward_normals(read, faces, schema):
    model = Model(schema=schema)
    model.mesh("cube", CUBE, faces, ifc_class="IfcFooting")
    assert volume_m3(read(model).elements[0]) == pytest.approx(1)


def test_faces_that_are_items_of_their_own_make_one_solid(read):
    model = Model()
    model.element("cube", "Tessellation", [model.shapes.mesh(CUBE, [face])[1] for face in TRIANGLES])
    assert volume_m3(read(model).elements[0]) == pytest.approx(1)


def test_polygonal_faces_may_be_concave_and_have_holes(read):
    model = Model()
    add = model.file.add
    outer, hole = (
        [(0, 0), (3000, 0), (3000, 1000), (2000, 1000), (2000, 2000), (0, 2000)],
        rectangle(500, 500, 1500, 1500),
    )
    points = [(float(x), float(y), z) for z in (0.0, 200.0) for x, y in outer + hole[::-1]]
    rings = [range(1, 7), range(7, 11)]
    faces = [add("IfcIndexedPolygonalFaceWithVoids", list(rings[0])[::-1], [list(rings[1])[::-1]])]
    faces += [add("IfcIndexedPolygonalFaceWithVoids", [i + 10 for i in rings[0]], [[i + 10 for i in rings[1]]])]
    for ring in map(list, rings):
        faces += [
            add("IfcIndexedPolygonalFace", [a, b, b + 10, a + 10])
            for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
        ]
    item = add("IfcPolygonalFaceSet", add("IfcCartesianPointList3D", points[::-1]), True, faces, list(range(20, 0, -1)))
    model.element("slab", "Tessellation", [item], ifc_class="IfcSlab")
    assert volume_m3(read(model).elements[0]) == pytest.approx(0.2 * (5 - 1))


def test_nested_mapped_items_compose_their_scales_and_mirrors(read):
    model = Model(unit="m")
    add, shapes = model.file.add, model.shapes
    inner = shapes.moved(_source(model, [_box(model)]), (1000, 0, 0))
    x, y = shapes.direction((0, 1, 0)), shapes.direction((1, 0, 0))
    target = add("IfcCartesianTransformationOperator3DnonUniform", x, y, shapes.point((0, 0, 50)), 2.0, None, 1.0, 3.0)
    model.element("C", "MappedRepresentation", [add("IfcMappedItem", _source(model, [inner]), target)])
    element = read(model).elements[0]
    assert element.mesh.bounds == pytest.approx(np.array([(-100, 1600, 50), (100, 2400, 3050)]))
    assert volume_m3(element) == pytest.approx(0.08 * 6)


def test_a_recess_and_a_steel_profile_go_through_the_kernel(read):
    model = Model(unit="inch", turn_deg=20, origin=(4e8, 3e9, 0))
    slab = model.slab("S1", rectangle(0, 0, 4000, 4000), 300, 300)
    model.opening(slab, rectangle(1000, 1000, 2000, 2000), 200, 400)
    sizes = model.shapes.lengths((200, 400, 10, 20))
    profile = model.file.add("IfcIShapeProfileDef", enum("AREA"), "IPE400", None, *sizes)
    solid = model.file.add("IfcExtrudedAreaSolid", profile, None, model.shapes.direction((0, 0, 1)), 100.0)
    model.element("B1", "SweptSolid", [solid], ifc_class="IfcBeam", material=None)
    elements = by_name(read(model))
    assert volume_m3(elements["S1"]) == pytest.approx(16 * 0.3 - 0.1, rel=1e-6)
    assert volume_m3(elements["B1"]) == pytest.approx((2 * 0.2 * 0.02 + 0.36 * 0.01) * 2.54)
    assert elements["B1"].material.family == "steel"


def test_a_long_curved_edge_stays_close_to_its_arc(read):
    model = Model()
    circle = model.file.add("IfcCircle", model.file.add("IfcAxis2Placement2D", model.shapes.point((0, 0))), 20_000.0)
    profile = model.file.add("IfcArbitraryClosedProfileDef", enum("AREA"), None, circle)
    model.element(
        "S",
        "SweptSolid",
        [model.file.add("IfcExtrudedAreaSolid", profile, None, model.shapes.direction((0, 0, 1)), 1000.0)],
    )
    assert volume_m3(read(model).elements[0]) == pytest.approx(math.pi * 400, rel=2e-4)


def test_an_element_may_be_placed_on_a_grid(read):
    model = Model()
    add, point = model.file.add, model.shapes.point
    u, v = (
        add("IfcGridAxis", "A", add("IfcPolyline", [point(a), point(b)]), True)
        for a, b in (((0, 2000), (9, 2000)), ((5000, 0), (5000, 9)))
    )
    add(
        "IfcGrid",
        "0" * 22,
        ObjectPlacement=add("IfcLocalPlacement", None, model.shapes.axes((0, 0, 3000))),
        UAxes=[u],
        VAxes=[v],
    )
    on_grid = add("IfcGridPlacement", add("IfcVirtualGridIntersection", [u, v], [100.0, 0.0]))
    column = model.column("C1", (0, 0), 0, 1000)
    building = read(model.text().replace(f",{column.placement},", f",{on_grid},"))
    assert building.elements[0].mesh.bounds.mean(axis=0) == pytest.approx((5000, 2100, 3500))


def _circular_boolean(model):
    box = _box(model)
    return model.file.add("IfcBooleanResult", enum("DIFFERENCE"), _next_entity(model), box)


def _circular_map(model):
    model.shapes.axes(), model.shapes.moved(Token("#1"), (0, 0, 0))
    return model.shapes.moved(_source(model, [_next_entity(model, 2)]), (0, 0, 0))


def _doubling_boolean(model):
    solid = _box(model)
    for _ in range(40):
        solid = model.file.add("IfcBooleanResult", enum("UNION"), solid, solid)
    return solid


BROKEN = {
    "more than 1,000 cuts": _doubling_boolean,
    "refers to itself": _circular_boolean,
    "malformed, circular": _circular_map,
    "IfcBooleanResult #.* is malformed": lambda m: m.file.add(
        "IfcBooleanResult", enum("UNION"), _box(m), m.shapes.axes()
    ),
    "over no depth": lambda m: m.file.add("IfcExtrudedAreaSolid", None, None, m.shapes.direction((0, 0, 1)), 0.0),
    "encloses nothing": lambda m: m.shapes.mesh(CUBE, TRIANGLES[:2])[1],
    "size or position is impossible": lambda m: _box(m, depth=1e9),
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_solid_that_cannot_be_built_is_reported_and_the_rest_is_read(read, cause):
    model = Model()
    model.column("good", (0, 0), 0, 3000)
    model.element("bad", "CSG", [BROKEN[cause](model)], origin=(5000, 0, 0), ifc_class="IfcColumn")
    building = read(model)
    (unread,), (skipped,) = building.unread, building.skipped
    assert [element.name for element in building.elements] == ["good"]
    assert re.search(cause, unread.reason)
    assert math.dist(unread.position[:2], (5000, 0)) < 1000
    assert (skipped.name, skipped.ifc_class) == ("bad", "IfcColumn")


def test_a_placement_that_refers_to_itself_is_reported(read):
    model = Model()
    own = model.column("C1", (0, 0), 0, 3000).placement
    building = read(re.sub(rf"{own}=IFCLOCALPLACEMENT\(#\d+", f"{own}=IFCLOCALPLACEMENT({own}", model.text()))
    assert "circular" in building.unread[0].reason


def test_mapped_items_that_multiply_without_end_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "SOLIDS", 10_000)
    model = Model()
    item = _box(model)
    for _ in range(30):
        item = model.shapes.moved(_source(model, [item] * 10), (1, 0, 0))
    model.element("bomb", "MappedRepresentation", [item])
    with pytest.raises(InputError, match="more than 10,000 solids"):
        read(model)


def test_one_shell_shared_by_endless_solids_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "SPREAD", 10_000)
    model = Model(schema="IFC2X3")
    add = model.file.add
    face = add("IfcFace", [add("IfcFaceBound", add("IfcPolyLoop", [model.shapes.point(p) for p in CUBE[:3]]), True)])
    shell = add("IfcClosedShell", [face] * 200)
    model.element("bomb", "Brep", [add("IfcFacetedBrep", shell) for _ in range(200)])
    with pytest.raises(InputError, match="more than 10,000 values"):
        read(model)


def test_an_opening_without_a_body_is_warned_of(read):
    model = Model()
    slab = model.slab("S1", rectangle(0, 0, 1000, 1000), 200, 200)
    relate(model, "IfcRelVoidsElement", slab.entity, model.element("hole", ifc_class="IfcOpeningElement").entity)
    assert "1 openings have no solid body" in read(model).warnings[0]


@pytest.mark.parametrize("name", ["axisvm-basement-walls", "allplan-crane-foundation-rebar"])
def test_real_solids_agree_with_ifcopenshell(shared, name):
    path = shared / "models" / f"{name}.ifc"
    building, peer, settings = read_building([path]), ifcopenshell.open(path), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    assert building.elements and not building.unread
    for element in building.elements:
        shape = ifcopenshell.geom.create_shape(settings, peer.by_guid(element.global_id))
        theirs = Mesh(np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3)))
        assert element.mesh.bounds + building.origin == pytest.approx(theirs.bounds, abs=0.1)
        assert signed_volume(element.mesh) == pytest.approx(signed_volume(theirs), rel=1e-4)
