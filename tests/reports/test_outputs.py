import subprocess
import sys

import pytest

from loadpath.model.errors import InputError
from loadpath.reports.outputs import save_files, write_outputs
from tests.reports.records import check, member, results, scene_of

FOUND = results(member("C1", check("fail", 1.2)))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_each_format_gives_its_file(tmp_path):
    paths = write_outputs(FOUND, scene_of(FOUND), [], tmp_path / "a" / "b", ["md", " JSON", "bcf", "html", "junit"])
    assert [path.name for path in paths] == ["results.json", "issues.bcf", "report.html", "junit.xml", "summary.md"]
    assert sorted(paths) == sorted((tmp_path / "a" / "b").iterdir())


def test_a_failure_leaves_earlier_outputs_untouched(tmp_path):
    write_outputs(results(), scene_of(FOUND), [], tmp_path, ["json", "md"])
    before = contents(tmp_path)
    with pytest.raises(InputError, match=r"absent\.ifc"):
        write_outputs(FOUND, scene_of(FOUND), [tmp_path / "absent.ifc"], tmp_path, ["json", "ifc"])
    assert contents(tmp_path) == before
    assert len(list(tmp_path.iterdir())) == 2


def test_outputs_that_are_not_replaced_move_aside_and_other_files_stay(tmp_path):
    names = ["results.json", "report.html", "old.checked.ifc", "input.checked.ifc", "notes.txt"]
    save_files([(name, b"old") for name in names], tmp_path, [])
    save_files([("results.json", b"new")], tmp_path, [tmp_path / "input.checked.ifc"])
    assert contents(tmp_path) == {
        "results.json": b"new",
        "earlier/report.html": b"old",
        "earlier/old.checked.ifc": b"old",
        "input.checked.ifc": b"old",
        "notes.txt": b"old",
    }


def test_a_model_is_never_overwritten(tmp_path):
    model = tmp_path / "a.checked.ifc"
    model.write_bytes(b"model")
    with pytest.raises(InputError, match="not overwritten"):
        save_files([("results.json", b"new"), (model.name, b"new")], tmp_path, [model])
    assert contents(tmp_path) == {model.name: b"model"}


def test_an_unknown_format_and_an_unusable_folder_are_named(tmp_path):
    with pytest.raises(InputError, match='"pdf" is not one of json'):
        write_outputs(FOUND, scene_of(FOUND), [], tmp_path, ["pdf"])
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="file: the outputs cannot be written"):
        write_outputs(FOUND, scene_of(FOUND), [], tmp_path / "file", ["json"])


def test_a_format_that_is_not_asked_for_is_not_imported():
    script = "import sys, loadpath.reports.outputs; print(*{'PIL', 'jinja2', 'ifcopenshell'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
