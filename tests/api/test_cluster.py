"""The API and two Celery workers on Redis and PostgreSQL, as the compose file runs them."""

import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psycopg
import pytest
import redis
import yaml

from loadpath import check
from loadpath.reports.results_file import results_json
from tests.api.servers import Redis, Service, Worker, in_process, loadpath, postgres, wait_for

COMPOSE = yaml.safe_load((Path(__file__).parents[2] / "deploy" / "compose.yaml").read_text())["services"]


class Cluster:
    def __init__(self, stack, folder, database_url):
        self._stack, self._folder = stack, folder
        self.broker = stack.enter_context(Redis(folder))
        here = {"database_url": database_url, "broker_url": self.broker.url, "store_url": f"file://{folder}/store"}
        names = [variable.removeprefix("LOADPATH_").lower() for variable in COMPOSE["worker"]["environment"]]
        self.config = {name: here[name] for name in names} | {"lease_seconds": 5, "batch_size": 40, "stop_seconds": 0}
        self._key = in_process("keys", "create", "office", **self.config).stdout.strip()
        self.started, self.workers = [], []
        self.start_api()

    def start_api(self):
        _serve, *options = COMPOSE["api"]["command"]
        self.service = self._start(Service, *options, "--host", "127.0.0.1", "--port", 0)  # the last one counts
        self.api = self.service.client_with(self._key)

    def keep_two_workers(self):
        self.workers = [worker for worker in self.workers if worker.popen.poll() is None]
        self.workers += [self._start(Worker) for _ in range(2 - len(self.workers))]
        for worker in self.workers:
            worker.wait_until_ready()

    def events(self, event, **having):
        return [line for process in self.started for line in process.events(event, **having)]

    def start_held(self, model):
        """A run that has stopped in its first step, the worker that has it, and the step's process."""
        self.service.hold(model.name)
        run_id, child = self.api.start(model), self.service.held_step()
        (worker,) = (worker for worker in self.workers if worker.popen.pid == child.parent().ppid())
        return run_id, worker, child

    def assert_done_once(self, run_id, expected):
        assert self.api.wait(run_id)["state"] == "done"
        assert self.api.file(run_id) == expected
        assert len(self.events("run finished", run_id=run_id)) == 1

    def _start(self, kind, *arguments):
        self.started.append(self._stack.enter_context(kind(self._folder, *arguments, **self.config)))
        return self.started[-1]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with postgres() as new_database, ExitStack() as stack:
        yield Cluster(stack, tmp_path_factory.mktemp("cluster"), new_database())


@pytest.fixture
def cluster(running):
    running.keep_two_workers()
    return running


@pytest.fixture(scope="module")
def expected(model):
    return results_json(check(model))


def test_the_command_line_local_workers_and_two_celery_workers_agree(cluster, api, samples, tmp_path):
    sample, config = samples / "apartments-engineer.ifc", samples / "loadpath.toml"
    run_id, local_id = cluster.api.start(sample, config=config), api.start(sample, config=config)
    finished = loadpath("check", sample, "--config", config, "--out", tmp_path, "--formats", "json,junit,md")
    assert finished.returncode == 1, finished.stderr
    cluster.assert_done_once(run_id, (tmp_path / "results.json").read_bytes())
    assert len(cluster.events("task started", run_id=run_id, step="check")) > 2
    assert not api.wait(local_id)["gate"]["holds"]
    for name in ("results.json", "junit.xml", "summary.md"):
        assert api.file(local_id, name) == cluster.api.file(run_id, name) == (tmp_path / name).read_bytes()


def test_a_run_outlasts_its_worker_and_the_api(cluster, model, expected):
    run_id, worker, _ = cluster.start_held(model)
    worker.stop(signal.SIGKILL)
    cluster.service.stop(signal.SIGKILL)
    wait_for(lambda: cluster.events("run finished", run_id=run_id), "the other worker to finish the run alone")
    cluster.start_api()
    cluster.assert_done_once(run_id, expected)


def test_a_worker_that_wakes_after_its_lease_finishes_nothing_twice(cluster, model, expected):
    run_id, worker, child = cluster.start_held(model)
    worker.popen.send_signal(signal.SIGSTOP)
    child.resume()
    finished = cluster.api.wait(run_id)
    worker.popen.send_signal(signal.SIGCONT)
    wait_for(lambda: worker.events("task ended", run_id=run_id), "the late worker to give up")
    assert cluster.api.state(run_id) == finished
    cluster.assert_done_once(run_id, expected)


def test_runs_outlast_a_redis_that_restarts_empty(cluster, model, expected):
    blockers = [cluster.start_held(model)[0] for _ in cluster.workers]
    message_lost = cluster.api.start(model)
    with redis.Redis.from_url(cluster.broker.url) as broker:
        queue = wait_for(lambda: broker.keys("loadpath*"), "the message")[0]
        assert len(broker.lindex(queue, 0)) < 2000  # ids, not the model
    cluster.broker.kill()
    assert "broker" in cluster.api.get("/readyz").json()["detail"]
    never_sent = cluster.api.start(model)
    cluster.broker.start()
    for run_id in blockers:
        cluster.api.delete(f"/v1/runs/{run_id}")
    cluster.assert_done_once(message_lost, expected)
    cluster.assert_done_once(never_sent, expected)


def test_a_run_outlasts_an_absent_database(cluster, model, expected):
    run_id, worker, child = cluster.start_held(model)
    server, _, name = cluster.config["database_url"].rpartition("/")
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        admin.execute("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = %s", [name])
        child.resume()
        wait_for(lambda: worker.events("task abandoned", run_id=run_id), "the worker to miss the database")
        answers = [cluster.api.get(path).status_code for path in (f"/v1/runs/{run_id}", "/readyz", "/healthz")]
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert answers == [503, 503, 200]
    cluster.assert_done_once(run_id, expected)


def test_a_worker_that_is_told_to_stop_hands_its_task_back(cluster, model, expected):
    run_id, worker, _ = cluster.start_held(model)
    assert worker.stop() == 0
    assert worker.events("task released", run_id=run_id)
    cluster.assert_done_once(run_id, expected)


def test_the_health_check_of_the_compose_file_passes(running):
    _cmd, _python, *arguments = COMPOSE["api"]["healthcheck"]["test"]
    arguments = [argument.replace("http://127.0.0.1:8000", running.service.url) for argument in arguments]
    assert running.service.url in arguments[-1]
    assert subprocess.run([sys.executable, *arguments]).returncode == 0


def test_a_worker_names_what_it_lacks():
    refused = loadpath("worker", store_url="files")
    assert refused.returncode == 2
    assert "LOADPATH_BROKER_URL" in refused.stderr
    assert "LOADPATH_STORE_URL" not in refused.stderr
