import numpy as np
import pytest

import loadpath
from loadpath.model.errors import InputError
from loadpath.model.settings import Settings
from samples.builder import Model, global_id

REVIT_NAME = "STB Stütze - rund:STB d=30:STB d=30:573372"


def _curve(model, form, start, end):
    add, point = model.file.add, model.shapes.point
    if form == "indexed":
        return add("IfcIndexedPolyCurve", add("IfcCartesianPointList2D", [tuple(map(float, p)) for p in (start, end)]))
    along = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
    if form == "line":
        return add("IfcLine", point(start), add("IfcVector", model.shapes.direction(along.tolist()), 1.0))
    if form == "offset":
        right = 700 * along[::-1] * [1, -1]
        return add("IfcOffsetCurve2D", _curve(model, "polyline", start + right, end + right), 700.0, False)
    middle = np.add(start, end) / 2
    return add("IfcPolyline", [point(np.asarray(p, float).tolist()) for p in (start, middle, end)])


def _grid(model, u, v, turn_deg=0):
    u, v = ([model.file.add("IfcGridAxis", tag, curve, True) for tag, curve in curves.items()] for curves in (u, v))
    placement = model.file.add("IfcLocalPlacement", None, model.shapes.axes((0, 0, 0), turn_deg))
    model.file.add("IfcGrid", global_id("grid"), ObjectPlacement=placement, UAxes=u, VAxes=v)
    return u, v


def _column_at(read, model, first, second):
    crossing = model.file.add("IfcVirtualGridIntersection", [first, second], [0.0, 0.0])
    placement = model.file.add("IfcGridPlacement", crossing)
    column = model.column("C1", (0, 0), 0, 1000, size=(600, 200))
    return read(model.text().replace(f",{column.placement},", f",{placement},")).elements[0].mesh.bounds[:, :2]


@pytest.mark.parametrize("form", ["polyline", "indexed", "line", "offset"])
def test_an_element_on_a_grid_lies_along_the_first_axis(read, form):
    model = Model()
    curves = _curve(model, form, (5000, 0), (5000, 900)), _curve(model, form, (0, 2000), (9000, 2000))
    (u,), (v,) = _grid(model, {"1": curves[0]}, {"A": curves[1]})
    assert _column_at(read, model, u, v) == pytest.approx(np.array([(4900, 1700), (5100, 2300)]))


def test_an_element_may_stand_on_a_radial_grid(read):
    model = Model()
    ring = model.file.add("IfcCircle", model.file.add("IfcAxis2Placement2D", model.shapes.point((0, 0))), 10_000.0)
    (u,), (v,) = _grid(model, {"1": _curve(model, "polyline", (0, 0), (9000, 12_000))}, {"A": ring})
    assert _column_at(read, model, u, v).mean(axis=0) == pytest.approx((6000, 8000), abs=0.1)


def test_members_are_placed_by_storey_and_grid(tmp_path):
    model = Model()
    model.storey("01", 0)
    letters = {tag: _curve(model, "polyline", (-2000, y), (14_000, y)) for tag, y in (("B", 0), ("C", 6000))}
    numbers = {tag: _curve(model, "indexed", (x, 8000), (x, -2000)) for tag, x in (("9", 0), ("10", 6000))}
    _grid(model, numbers, letters)
    spots = {
        "01, B/10": (6100, 0),
        "01, on 9, between B and C": (0, 2000),
        "01, between B and C, between 9 and 10": (3000, 4000),
        "01, on C, 2.5 m outside 10": (8500, 6000),
        "01, x 50.00 m, y 1.25 m": (50_000, 1250),
    }
    for place, spot in spots.items():
        model.column(place, spot, 0, 3000)
    members = loadpath.check(model.write(tmp_path / "model.ifc")).members
    assert {member.name: member.place for member in members if member.kind == "column"} == {p: p for p in spots}


@pytest.mark.parametrize("match", [REVIT_NAME, "STB Stütze*", "STB d=30 #573372"])
def test_a_short_name_leaves_the_full_one_to_settings_and_waivers(tmp_path, match):
    model = Model()
    model.column(REVIT_NAME, (0, 0), 0, 3000)
    model.column("C1.0-3:2", (5000, 0), 0, 3000)
    path, waiver = model.write(tmp_path / "model.ifc"), {"check": "*", "reason": "known"}
    rules = {"member": [{"match": match, "concrete": "C45/55"}], "waiver": [waiver | {"match": match}]}
    members = loadpath.check(path, config=Settings.model_validate(rules)).members
    grades = {m.name: m.inputs["concrete"].value for m in members if m.kind == "column"}
    assert grades == {"STB d=30 #573372": "C45/55", "C1.0-3:2": "C30/37"}
    with pytest.raises(InputError, match="matches no"):
        loadpath.check(path, config=Settings.model_validate({"waiver": [waiver | {"match": "STB d=40*"}]}))


@pytest.mark.parametrize("turn_deg", [0, 125])
def test_a_long_member_is_placed_by_the_axes_that_it_runs_between(turn_deg, tmp_path):
    model = Model(turn_deg=turn_deg)
    model.storey("01", 0)
    letters = {tag: _curve(model, "polyline", (-2000, y), (14_000, y)) for tag, y in (("B", 0), ("C", 6000))}
    numbers = {str(n + 1): _curve(model, "polyline", (4000 * n, 8000), (4000 * n, -2000)) for n in range(4)}
    _grid(model, numbers, letters, turn_deg)
    model.column("C1", (0, 6000), 0, 3000)
    model.wall("Floating", (0, 0), (12_000, 0), 3000, 6000)
    members = loadpath.check(model.write(tmp_path / "model.ifc")).members
    assert {member.place for member in members if member.name == "Floating"} == {"01, B/1-4"}
