"""Local workers under failure. Those behind a broker are in tests/workers/test_celery.py."""

import signal

import pytest

from tests.api.servers import Service, loadpath, wait_for


@pytest.fixture
def sample(samples):
    return samples / "apartments-architect.ifc"


def test_a_model_that_crashes_the_parser_ends_as_an_error_and_the_next_run_succeeds(api, service, sample, model):
    run_id = api.start(sample)
    for attempt in (1, 2, 3):
        reader = service.freeze_step(run_id, attempt)
        reader.send_signal(signal.SIGSEGV)
        reader.resume()
    error = api.wait(run_id)["error"]
    assert error["kind"] == "crash"
    assert all(words in error["cause"] for words in (sample.name, "Segmentation fault", "3 times"))
    assert api.run(model)["state"] == "done"


def test_runs_outlast_a_kill_and_a_stop_of_the_service(tmp_path, sample, model):
    config = {"lease_seconds": 3, "stop_seconds": 0, "max_queued_runs": 2}
    with Service(tmp_path, "--workers", 1, **config) as first:
        under_way = first.client.start(sample)
        first.freeze_step(under_way)
        waiting = first.client.start(model)
        full = first.client.upload(model)
        assert (full.status_code, full.headers["retry-after"]) == (429, "5")
        first.stop(signal.SIGKILL)
    with Service(tmp_path, "--workers", 1, **config) as second:
        second.freeze_step(under_way, attempt=2)
        assert second.stop() == 0
        assert second.events("task released", run_id=under_way)
    with Service(tmp_path, **config) as third:
        for run_id in (under_way, waiting):
            assert third.client.wait(run_id)["state"] == "done"
            assert sum(len(each.events("run finished", run_id=run_id)) for each in (first, second, third)) == 1
        wait_for(lambda: not list(third.data.glob("files/runs/*/work")), "the working files to go")
        assert third.stop(signal.SIGINT) == 0


def test_a_port_in_use_gets_one_message(service, tmp_path):
    refused = loadpath("serve", "--port", service.port, "--data", tmp_path)
    assert refused.returncode == 2
    assert "already in use" in refused.stderr
    assert "Traceback" not in refused.stderr
