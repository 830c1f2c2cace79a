"""Local workers under failure. Those behind a broker are in test_cluster.py."""

import signal
from contextlib import ExitStack

from tests.api.servers import LOADPATH, PATIENCE, Process, Service, environment, loadpath, wait_for


def test_a_model_that_crashes_the_parser_ends_as_an_error_and_the_next_run_succeeds(api, service, samples, model):
    sample = samples / "apartments-engineer.ifc"
    run_id = api.start(sample)
    for attempt in (1, 2, 3):
        reader = service.freeze_step(run_id, attempt)
        reader.send_signal(signal.SIGSEGV)
        reader.resume()
    error = api.wait(run_id)["error"]
    assert error["kind"] == "crash"
    assert all(words in error["cause"] for words in (sample.name, "Segmentation fault", "3 times"))
    assert api.run(model)["state"] == "done"


def test_runs_and_a_waiting_submit_outlast_a_kill_and_a_stop_of_the_service(tmp_path, model):
    config = {"lease_seconds": 5, "stop_seconds": 0, "max_queued_runs": 2}
    with ExitStack() as stack:
        first = stack.enter_context(Service(tmp_path, "--workers", 1, **config))
        under_way = first.client.start(model)
        first.freeze_step(under_way)
        job = stack.enter_context(Process([LOADPATH, "submit", model, "--url", first.url], tmp_path, env=environment()))
        waiting = wait_for(lambda: first.events("run accepted")[1:], "the upload")[0]["run_id"]
        full = first.client.upload(model)
        assert (full.status_code, full.headers["retry-after"]) == (429, "5")
        first.stop(signal.SIGKILL)

        second = stack.enter_context(Service(tmp_path, port=first.port, **config))
        for run_id in (under_way, waiting):
            assert second.client.wait(run_id)["state"] == "done"
            assert len(first.events("run finished", run_id=run_id) + second.events("run finished", run_id=run_id)) == 1
        assert job.popen.wait(PATIENCE) == 0, job.log.read_text()
        assert (tmp_path / "loadpath-out" / "results.json").read_bytes() == second.client.file(under_way)
        wait_for(lambda: not list(second.data.glob("files/runs/*/work")), "the working files to go")

        interrupted = second.client.start(model)
        second.freeze_step(interrupted)
        assert second.stop() == 0
        assert second.events("task released", run_id=interrupted)


def test_a_port_in_use_gets_one_message(service, tmp_path):
    refused = loadpath("serve", "--port", service.port, "--data", tmp_path)
    assert refused.returncode == 2
    assert "already in use" in refused.stderr
    assert "Traceback" not in refused.stderr
