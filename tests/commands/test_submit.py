import json

import pytest

from loadpath.workers.database import Database
from loadpath.workers.keys import KeyStore
from tests.api.models import frame
from tests.api.servers import LOADPATH, PATIENCE, Process, Service, environment, free_port, loadpath, wait_for


def with_key(service):
    return KeyStore(Database(f"sqlite:///{service.data / 'jobs.sqlite'}")).create("ci")


@pytest.fixture(scope="module")
def submit(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service")) as service:
        known = {"url": service.url, "key": with_key(service)}
        yield lambda *arguments, **config: loadpath("submit", *arguments, **known | config)


@pytest.fixture
def sound(tmp_path):
    return frame(tmp_path / "sound.ifc")


@pytest.fixture
def thin(tmp_path):
    return frame(tmp_path / "thin.ifc", thickness=120)


def test_submit_prints_and_saves_what_check_does(submit, thin, tmp_path):
    options = thin, "--code", "EC2-NL", "--formats", "json,md", "--out"
    there, here = submit(*options, tmp_path / "there"), loadpath("check", *options, tmp_path / "here")
    assert there.returncode == here.returncode == 1
    assert there.stdout.startswith(here.stdout.replace(str(tmp_path / "here"), str(tmp_path / "there")))
    saved = [{file.name: file.read_bytes() for file in (tmp_path / out).iterdir()} for out in ("there", "here")]
    assert saved[0] == saved[1]


def test_only_regressions_stop_a_gate_on_new_findings(submit, sound, thin, tmp_path):
    options = thin, "--fail-on", "new", "--out", tmp_path / "out", "--project", "Gate"
    regressed = submit(*options, "--baseline", sound)
    assert (regressed.returncode, "regressed" in regressed.stdout) == (1, True)
    assert submit(*options, "--baseline", tmp_path / "out").returncode == 0


def test_what_is_unusable_exits_2_and_leaves_earlier_outputs(submit, sound, tmp_path):
    out, truncated = tmp_path / "out", tmp_path / "truncated.ifc"
    out.mkdir()
    (out / "results.json").write_text("earlier")
    truncated.write_bytes(sound.read_bytes()[:2000])
    for model, config, words in (
        (truncated, {}, "truncated.ifc"),
        (tmp_path / "absent.ifc", {}, "absent.ifc"),
        (sound, {"key": "lp_wrong"}, "LOADPATH_KEY"),
        (sound, {"url": f"http://127.0.0.1:{free_port()}"}, "does not answer"),
    ):
        refused = submit(model, "--out", out, **config)
        assert (refused.returncode, refused.stdout) == (2, "")
        assert words in refused.stderr
        assert [file.read_text() for file in out.iterdir()] == ["earlier"]


def test_submit_sits_out_a_restart_of_the_service(sound, tmp_path):
    with (
        Service(tmp_path, "--workers", 0) as first,
        Process([LOADPATH, "submit", sound, "--url", first.url], tmp_path, env=environment()) as job,
    ):
        wait_for(lambda: first.events("request", status=202), "the upload")
        first.stop()
        with Service(tmp_path, port=first.port):
            assert job.popen.wait(PATIENCE) == 0, job.log.read_text()
    assert json.loads((tmp_path / "loadpath-out" / "results.json").read_text())["members"]
