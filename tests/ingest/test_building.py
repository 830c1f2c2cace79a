import math
import re
import zipfile

import numpy as np
import pytest

from loadpath.ingest import read_building
from loadpath.ingest.geometry.meshes import outward, welded
from loadpath.model.errors import InputError
from samples.builder import Model, global_id, placed, rectangle
from samples.step import Token, enum
from tests.ingest.models import bar_lengths, by_name, frame, relate, volume_m3

FAR = (234_700_123.4, 3_281_900_567.8, 12_000.0)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"schema": "IFC2X3", "unit": "m"},
        {"schema": "IFC4X3", "unit": "inch"},
        {"schema": "IFC2X3", "unit": "foot", "meshes": True},
        {"unit": "cm", "meshes": True, "shuffle": 3},
        {"origin": FAR, "turn_deg": 37},
        {"origin": FAR, "turn_deg": -110, "unit": "m", "meshes": True},
    ],
)
def test_schema_units_and_placement_change_nothing(read, options):
    building = read(frame(**options))
    elements = by_name(building)
    volumes = {"C1": 0.3 * 0.4 * 2.75, "W1": 0.2 * (6 * 2.75 - 2.1), "S1": 0.25 * (7 * 5 - 1)}
    assert {name: volume_m3(elements[name]) for name in volumes} == pytest.approx(volumes, rel=1e-6)
    assert all(outward(welded(element.mesh)) for element in building.elements)
    origin, turn = np.array(options.get("origin", (0, 0, 0))), options.get("turn_deg", 0)
    axis = np.array(placed([(6000, 0)], turn_deg=turn)[0]) + origin[:2] - building.origin[:2]
    radii = np.linalg.norm(elements["C2"].mesh.vertices[:, :2] - axis, axis=1)
    assert len(radii) >= 32
    assert radii == pytest.approx(200, abs=1e-3)
    assert np.abs(axis).max() < 100_000
    assert elements["C1"].x_axis == pytest.approx((*placed([(1, 0)], turn_deg=turn + 30)[0], 0))
    assert (elements["C1"].storey, elements["S1"].storey) == ("00", "01")
    assert [s.elevation + building.origin[2] - origin[2] for s in building.storeys] == pytest.approx([0, 3000])
    assert sorted(building.bars.diameter) == [16] * 5 + [20]
    hook = 2900 + 900 - 2 * 80 + 4 * 2 * 80 * math.sin(math.radians(22.5 / 2))
    assert sorted(bar_lengths(building.bars)) == pytest.approx([1900] * 5 + [hook], abs=0.01)
    assert set(building.bars.arc_radius.round(2)) == {0, 80}
    assert building.warnings == ()


def test_the_order_of_entities_changes_nothing(read):
    one, other = read(frame(origin=FAR)), read(frame(origin=FAR, shuffle=1))
    assert one.origin == other.origin
    assert np.array_equal(one.bars.points, other.bars.points)
    for a, b in zip(one.elements, other.elements, strict=True):
        assert a.key == b.key
        assert np.array_equal(a.mesh.vertices, b.mesh.vertices)


def _bars_only(**options):
    model = Model(**options)
    model.bars("extra", [(100, 100, 0), (100, 100, 2750)], 25)
    return model


def _on_map(model, east_m, north_m, turn_deg=0):
    metre = model.file.add("IfcSIUnit", UnitType=enum("LENGTHUNIT"), Name=enum("METRE"))
    crs = model.file.add("IfcProjectedCRS", "EPSG:28992", MapUnit=metre)
    x, y = placed([(1.0, 0.0)], turn_deg=turn_deg)[0]
    model.file.add("IfcMapConversion", None, crs, float(east_m), float(north_m), 0.0, x, y)
    return model


def _extra(building):
    return building.bars.line(int(np.flatnonzero(building.bars.diameter == 25)[0])) + building.origin


def test_bars_may_come_in_a_file_of_their_own_in_other_units(read):
    building = read(frame(), _bars_only(unit="foot", schema="IFC2X3"))
    assert _extra(building) == pytest.approx(np.array([(100, 100, 0), (100, 100, 2750)]), abs=1e-3)
    assert building.bar_entities[building.bars.entity[building.bars.diameter == 25][0]].name == "extra"
    assert len(building.files) == 2


def test_a_model_given_twice_counts_once(read):
    building = read(frame(), frame(unit="m"))
    assert (len(building.elements), len(building.bars), len(building.storeys)) == (4, 6, 2)
    assert "4 elements are in more than one" in building.warnings[0]
    assert "6 bars coincide" in building.warnings[1]


def test_differing_map_conversions_bring_models_together(read):
    turned = _on_map(_bars_only(origin=(0, 20_000, 0), turn_deg=-90), 155_020, 463_000, turn_deg=90)
    building = read(_on_map(frame(), 155_000, 463_000), turned)
    assert _extra(building)[0] == pytest.approx((100, 100, 0), abs=1e-3)
    assert "is moved to its place on the map" in building.warnings[0]


def test_a_model_drawn_in_map_coordinates_joins_a_georeferenced_one(read):
    building = read(_on_map(frame(), 155_000, 463_000), _bars_only(origin=(155e6, 463e6, 0)))
    assert _extra(building)[0] == pytest.approx((100, 100, 0), abs=1e-3)


def test_a_model_without_georeference_stays_where_it_is_drawn(read):
    building = read(_on_map(frame(), 155_000, 463_000), _bars_only())
    assert _extra(building)[0] == pytest.approx((100, 100, 0))
    assert "read in their own coordinates" in building.warnings[0]


def test_models_far_apart_are_warned_of(read):
    assert "lies 5.0 km from model-1.ifc" in read(frame(), _bars_only(origin=(5e6, 0, 0))).warnings[0]


def test_a_zip_gives_all_its_models(tmp_path):
    with zipfile.ZipFile(tmp_path / "SET.IFCZIP", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export/concrete.IFC", frame().text())
        archive.writestr("export\\bars.ifc", _bars_only().text())
        archive.writestr("__MACOSX/export/._concrete.IFC", b"\0\5\x16\7")
        archive.writestr("read me.txt", "hello")
    building = read_building([tmp_path / "SET.IFCZIP"])
    assert sorted(file.name for file in building.files) == ["bars.ifc", "concrete.IFC"]
    assert len(building.bars) == 7


@pytest.mark.parametrize("shuffle", [1, 2, 3])
def test_repeated_global_ids_get_keys_that_do_not_depend_on_order(read, shuffle):
    model = Model(shuffle=shuffle)
    for x in (0, 5000):
        model.column("C", (x, 0), 0, 3000, global_id=global_id("C"))
    building = read(model)
    assert [(e.key[22:], e.mesh.bounds[0, 0]) for e in building.elements] == [("", -150), ("~2", 4850)]
    assert "2 elements share a GlobalId" in building.warnings[0]


@pytest.mark.parametrize("unit", ["mm", "m"])
def test_a_missing_unit_is_taken_from_the_sizes_and_warned_of(read, unit):
    building = read(frame(unit=unit).text().replace(".LENGTHUNIT.", ".USERDEFINED."))
    assert volume_m3(by_name(building)["C1"]) == pytest.approx(0.33)
    assert "no unit of length" in building.warnings[0]


def test_a_model_needs_no_storeys(read):
    model = Model()
    model.slab("S1", rectangle(0, 0, 1000, 1000), 200, 200)
    building = read(model)
    assert (building.storeys, building.elements[0].storey) == ((), "")


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.ifc does not exist"):
        read_building([tmp_path / "nothing.ifc"])
    with pytest.raises(InputError, match="is a folder"):
        read_building([tmp_path])


@pytest.mark.parametrize(
    ("name", "values", "unit"),
    [
        ("ePSet_MapConversion", {"Eastings": 2.0, "Scale": 0.001}, None),
        ("EPset_MapConversion", {"Eastings": 2.0}, "METRE"),
        ("ePSet_MapConversion", {"Eastings": 2000.0}, None),
    ],
)
def test_ifc2x3_states_its_map_conversion_in_properties(read, name, values, unit):
    def on_map(column, share):
        model = Model(schema="IFC2X3")
        model.column(column, (0, 0), 0, 3000)
        project = re.search(r"(#\d+)=IFCPROJECT\(", model.text())[1]
        sets = {name: values | {"Eastings": values["Eastings"] * share}, "ePSet_ProjectedCRS": {"MapUnit": unit}}
        for set_name, own in sets.items():
            typed = {key: f"IFCLABEL('{v}')" if isinstance(v, str) else f"IFCREAL({v})" for key, v in own.items() if v}
            held = [model.file.add("IfcPropertySingleValue", key, None, Token(value)) for key, value in typed.items()]
            properties = model.file.add("IfcPropertySet", "0" * 22, None, set_name, None, held)
            relate(model, "IfcRelDefinesByProperties", [Token(project)], properties)
        return model

    moved = by_name(read(on_map("C1", 1), on_map("C2", 2)))["C2"]
    assert moved.mesh.bounds.mean(axis=0) == pytest.approx((2000, 0, 1500))


def test_a_rigid_operation_moves_a_model_on_the_map(read):
    def on_map(column, *shift):
        model = Model(schema="IFC4X3")
        model.column(column, (0, 0), 0, 3000)
        context = Token(re.search(r"(#\d+)=IFCGEOMETRICREPRESENTATIONCONTEXT\(", model.text())[1])
        metre = model.file.add("IfcSIUnit", UnitType=Token(".LENGTHUNIT."), Name=Token(".METRE."))
        target = model.file.add("IfcProjectedCRS", "EPSG:28992", MapUnit=metre)
        east, north = (Token(f"IFCLENGTHMEASURE({value})") for value in shift[:2])
        model.file.add("IfcRigidOperation", context, target, east, north, shift[2])
        return model

    moved = by_name(read(on_map("C1", 1000.0, 500.0, 0.0), on_map("C2", 1002.0, 503.0, 1.0)))["C2"]
    assert moved.mesh.bounds.mean(axis=0) == pytest.approx((2000, 3000, 2500))
