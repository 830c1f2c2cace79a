"""Workers without a broker. Each is a thread that takes tasks from the database and runs them in child processes."""

import logging
import threading

from loadpath.workers import sandbox
from loadpath.workers.runner import Runner
from loadpath.workers.stores import Stores

log = logging.getLogger(__name__)


class EmbeddedWorkers:
    def __init__(self, stores: Stores, count: int) -> None:
        self._stores = stores
        self._runner = Runner(stores)
        self._stopped = False
        self._alarms = [threading.Event() for _ in range(count)]
        self._threads = [threading.Thread(target=self._work, args=(alarm,), daemon=True) for alarm in self._alarms]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def dispatch(self) -> None:
        for alarm in self._alarms:
            alarm.set()

    def ping(self) -> None:
        if not all(thread.is_alive() for thread in self._threads):
            raise RuntimeError("A local worker has ended")

    def stop(self) -> None:
        self._stopped = True
        self._runner.stop()
        self.dispatch()
        for thread in self._threads:
            thread.join()

    def _work(self, alarm: threading.Event) -> None:
        sandbox.warm_up()
        while not self._stopped:
            if not self._took_a_task():
                alarm.wait()
                alarm.clear()

    def _took_a_task(self) -> bool:
        try:
            if task := self._stores.tasks.next_queued():
                self._runner.run(task)
                self.dispatch()
            return task is not None
        except Exception:
            log.exception("no task could be claimed")
            return False
