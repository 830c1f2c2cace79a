"""Workers behind a Celery broker. A message is a task's id; losing or repeating one does no harm."""

import logging
import os
import socket

from celery import Celery, signals

from loadpath.model.errors import InputError
from loadpath.workers import sandbox
from loadpath.workers.records import Step, TaskId
from loadpath.workers.runner import Runner
from loadpath.workers.stores import Stores
from loadpath.workers.sweeper import Sweeper

log = logging.getLogger(__name__)

TASK = "loadpath.task"
# Redis serves 0 first. Runs that have begun are finished before new ones begin.
_PRIORITY: dict[Step, int] = {"report": 0, "check": 3, "prepare": 6}


class CeleryWorkers:
    """The sending side, which the API and the workers both need."""

    def __init__(self, stores: Stores) -> None:
        if not stores.config.broker_url.startswith(("redis://", "rediss://", "redis+socket://")):
            raise InputError("LOADPATH_BROKER_URL is not a Redis URL such as redis://host:6379/0.")
        self._stores = stores
        self.app = Celery("loadpath", broker=stores.config.broker_url, set_as_current=False)
        self.app.conf.update(
            task_default_queue="loadpath",
            task_ignore_result=True,
            task_publish_retry=False,  # the sweeper sends again
            task_acks_late=True,  # with the next line: a busy worker holds no message that an idle one could take
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 10},
        )

    def start(self) -> None:
        """The workers are processes of their own."""

    def dispatch(self) -> None:
        with self.app.producer_or_acquire() as producer:
            producer.connection.ensure_connection(max_retries=0)
            for task in self._stores.tasks.take_due_messages():
                self.app.send_task(TASK, args=tuple(task), priority=_PRIORITY[task.step], producer=producer)

    def ping(self) -> None:
        with self.app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)

    def stop(self) -> None:
        self.app.close()


def work(stores: Stores) -> int:
    """Does one task at a time until it is told to stop. Returns the exit status."""
    workers, runner = CeleryWorkers(stores), Runner(stores)
    sweeper = Sweeper(stores, workers.dispatch)

    @workers.app.task(name=TASK, shared=False)
    def do_task(run_id: str, step: Step, part: int) -> None:
        runner.run(TaskId(run_id, step, part))
        workers.dispatch()

    signals.setup_logging.connect(lambda **_: None, weak=False)  # a receiver keeps Celery off our handlers
    signals.worker_ready.connect(lambda **_: log.info("worker ready"), weak=False)
    signals.worker_shutting_down.connect(lambda **_: runner.stop(), weak=False)
    sandbox.warm_up()
    sweeper.start()
    # The solo pool, because the steps run in child processes anyway.
    worker = workers.app.Worker(
        hostname=f"{os.getpid()}@{socket.gethostname()}",
        pool="solo",
        concurrency=1,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    try:
        worker.start()
    finally:
        sweeper.stop()
    return int(worker.exitcode or 0)
