import zipfile

import ifcopenshell
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_psets

from loadpath.ingest import read_building
from loadpath.model.results import CheckResult, Input, MemberResult, Results
from loadpath.reports.property_sets import checked_models
from samples.builder import global_id
from tests.ingest.models import frame


def _member(kind, names, status="pass", utilisation=0.5, message="It holds.", suffix=""):
    values = {"MRd_kNm": 140.0, "As_mm2": 2513.0, "asw_mm2_m": 503.0, "tiny": 1e-7, "bars": 8, "braced": True}
    check = CheckResult(id="a.b", clause="", status=status, utilisation=utilisation, values=values, message=message)
    return MemberResult(
        id=f"{kind}:{names[0]}{suffix}",
        kind=kind,
        name=names[0] + suffix,
        storey="",
        global_ids=tuple(map(global_id, names)),
        status=status,
        utilisation=utilisation,
        governing="a.b",
        inputs={"NEd_kN": Input(value=1000.0, source="analysis"), "l0_mm": Input(value=3048.0, source="default")},
        checks=(check,),
    )


def _write(folder, path, *members):
    ((name, content),) = checked_models(Results(code="EC2", members=members), [path])
    (folder / name).write_bytes(content)
    return folder / name


def _sets(path, name):
    file = ifcopenshell.open(path)
    return get_psets(file.by_guid(global_id(name)))


def _schema_errors(path):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log)
    return len(log.statements)


@pytest.mark.parametrize(
    ("schema", "unit", "l0"), [("IFC2X3", "m", 3.048), ("IFC4", "mm", 3048), ("IFC4X3", "foot", 10)]
)
def test_sets_are_valid_and_in_the_files_units(tmp_path, schema, unit, l0):
    source = frame(schema=schema, unit=unit).write(tmp_path / "a.ifc")
    before, message = source.read_bytes(), "It's Ø20 \\ 😀; " + "x" * 300
    checked = _write(tmp_path, source, _member("column", ["C1"], message=message))
    sets = _sets(checked, "C1")
    verdict, figures = sets["Loadpath_Results"], sets["Loadpath_Column"]
    assert [verdict[key] for key in ("Status", "Utilisation", "GoverningCheck", "Code", "Message")] == [
        "pass",
        0.5,
        "a.b",
        "EC2",
        message,
    ]
    assert "l0_mm = 3048" in verdict["Assumptions"]
    expected = {
        "NEd": 1e6,
        "l0": l0,
        "MRd": 140e3,
        "As": 2513e-6,
        "asw_mm2_m": 503,
        "tiny": 1e-7,
        "bars": 8,
        "braced": True,
    }
    assert {key: figures[key] for key in expected} == pytest.approx(expected)
    assert (checked.name, _sets(checked, "C2"), source.read_bytes()) == ("a.checked.ifc", {}, before)
    assert _schema_errors(checked) == _schema_errors(source) == 0


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_checking_again_gives_the_same_bytes_and_other_results_replace_ours(tmp_path, newline):
    model = frame(schema="IFC2X3")
    model.column("C3", (0, 900), 0, 2750, properties={"Loadpath_Input": {"l0_mm": 1.0}, "Loadpath_Notes": {"a": "b"}})
    source = tmp_path / "a.ifc"
    source.write_bytes(model.text().replace("\n", newline).encode())
    members = _member("column", ["C3"]), _member("slab_column", ["C3", "S1"])
    once = _write(tmp_path, source, *members)
    assert _write(tmp_path, once, *members).read_bytes() == once.read_bytes()
    assert _write(tmp_path, once).read_bytes() == source.read_bytes()
    revised = _write(tmp_path, once, _member("column", ["C3"], "fail", 1.2))
    assert sorted(_sets(revised, "C3")) == ["Loadpath_Column", "Loadpath_Input", "Loadpath_Notes", "Loadpath_Results"]
    assert (_sets(revised, "C3")["Loadpath_Results"]["Status"], _sets(revised, "S1")) == ("fail", {})
    assert [e.inputs for e in read_building([once]).elements] == [e.inputs for e in read_building([source]).elements]


def test_a_slab_in_a_hundred_connections_shows_the_worst(tmp_path):
    members = [_member("slab_column", ["C1", "S1"], "design", 0.9, suffix=f"-{i}") for i in range(99)]
    members.insert(40, _member("slab_column", ["C2", "S1"], "fail", 1.3, "Too thin."))
    sets = _sets(_write(tmp_path, frame().write(tmp_path / "a.ifc"), *members), "S1")
    verdict = sets["Loadpath_Results"]
    assert (verdict["Status"], verdict["Utilisation"]) == ("fail", 1.3)
    assert verdict["Message"].endswith("C2: Too thin.")
    assert verdict["Members"] == "slab-column connection: 1 fail; slab-column connection: 99 design"
    assert (len(sets), sets["Loadpath_SlabColumn"]["Member"]) == (2, "slab_column:C2")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_names_survive_whatever_their_encoding(tmp_path, encoding):
    (tmp_path / "a.ifc").write_bytes(frame().text().replace("'C1'", "'Stütze Ø3 – €'").encode(encoding))
    file = ifcopenshell.open(_write(tmp_path, tmp_path / "a.ifc", _member("column", ["C1"])))
    assert file.by_guid(global_id("C1")).Name == "Stütze Ø3 – €"


def test_an_ifc2x3_file_without_owners_gets_one(tmp_path):
    model = frame(schema="IFC2X3")
    (tmp_path / "a.ifc").write_text(model.text().replace("IFCOWNERHISTORY(", "IFCPERSON("))
    once = _write(tmp_path, tmp_path / "a.ifc", _member("column", ["C1"]))
    assert once.read_bytes().count(b"IFCOWNERHISTORY") == 1
    assert _write(tmp_path, once, _member("column", ["C1"])).read_bytes() == once.read_bytes()


def test_models_with_one_name_do_not_overwrite_each_other(tmp_path):
    (tmp_path / "b").mkdir()
    with zipfile.ZipFile(tmp_path / "set.ifczip", "w") as archive:
        for name in ("x/model.ifc", "../../y:z.ifc"):
            archive.writestr(name, frame().text())
    paths = [frame().write(tmp_path / "model.ifc"), frame().write(tmp_path / "b/Model.IFC"), tmp_path / "set.ifczip"]
    names = [name for name, _ in checked_models(Results(code="EC2"), paths)]
    assert names == ["model.checked.ifc", "Model-2.checked.ifc", "y_z.checked.ifc", "model-3.checked.ifc"]


def test_a_failure_shows_no_utilisation_below_one(tmp_path):
    source = frame().write(tmp_path / "a.ifc")
    sets = _sets(_write(tmp_path, source, _member("column", ["C1"], status="fail", utilisation=0.4)), "C1")
    assert sets["Loadpath_Results"]["Status"] == "fail"
    assert not any(0.4 in properties.values() for properties in sets.values())
