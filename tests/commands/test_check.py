import io
import json
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout

import pytest

from loadpath.cli import main
from tests.mapping.buildings import table


def run(*arguments, cwd):
    """The whole command, in this process: a new one takes seconds to start."""
    out, err = io.StringIO(), io.StringIO()
    with chdir(cwd), redirect_stdout(out), redirect_stderr(err), pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["loadpath", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
    return subprocess.CompletedProcess(arguments, ended.value.code, out.getvalue(), err.getvalue())


def test_the_exit_status_follows_the_gate_and_names_stay_text(tmp_path):
    table().write(tmp_path / "sound.ifc")
    model = table(without="A")
    model.column("[bold]A[/red]", (0, 0), 200, 3000, size=(400, 400))
    model.write(tmp_path / "gap.ifc")
    assert run("check", "sound.ifc", "--formats", "json", "--out", "old", cwd=tmp_path).returncode == 0
    failed = run("check", "gap.ifc", "--formats", "json", "--baseline", "old", cwd=tmp_path)
    assert failed.returncode == 1
    assert "Column [bold]A[/red]" in failed.stdout
    assert "extend it by 200 mm" in " ".join(failed.stdout.split())
    assert run("check", "gap.ifc", "--formats", "json", "--fail-on", "never", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["cut.ifc"], "cut.ifc"),
        (["absent.ifc"], "absent.ifc"),
        (["sound.ifc", "--code", "EC3"], "EC2-NL"),
        (["sound.ifc", "--config", "typo.toml"], "consequence_class"),
        (["sound.ifc", "--config", "nobody.toml"], '"Z9" matches no'),
    ],
)
def test_unusable_input_gets_one_message_and_leaves_earlier_outputs(tmp_path, arguments, cause):
    text = table().write(tmp_path / "sound.ifc").read_bytes()
    (tmp_path / "cut.ifc").write_bytes(text[: len(text) // 2])
    (tmp_path / "typo.toml").write_text('consequence_clas = "CC2"')
    (tmp_path / "nobody.toml").write_text('[[member]]\nmatch = "Z9"')
    earlier = tmp_path / "loadpath-out/results.json"
    earlier.parent.mkdir()
    earlier.write_text("earlier")
    done = run("check", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
    assert earlier.read_text() == "earlier"


def test_init_writes_settings_that_change_nothing_and_keeps_a_file_that_is_there(tmp_path):
    table().write(tmp_path / "sound.ifc")
    assert run("init", "sound.ifc", cwd=tmp_path).returncode == 0
    assert "4 columns" in (tmp_path / "loadpath.toml").read_text(encoding="utf-8")
    run("check", "sound.ifc", "--formats", "json", "--out", "plain", cwd=tmp_path)
    run("check", "sound.ifc", "--formats", "json", "--out", "set", "--config", "loadpath.toml", cwd=tmp_path)
    plain, with_settings = (json.loads((tmp_path / out / "results.json").read_bytes()) for out in ("plain", "set"))
    assert [m["checks"] for m in plain["members"]] == [m["checks"] for m in with_settings["members"]]
    assert run("init", "sound.ifc", cwd=tmp_path).returncode == 2


def test_help_answers_without_the_numerical_stack():
    command = [sys.executable, "-X", "importtime", "-m", "loadpath", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "shapely", "ifcopenshell", "pydantic"}
