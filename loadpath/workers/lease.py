"""Keeps a claim alive while its task is worked on, and notices when it is lost."""

import logging
import threading

from loadpath.workers.records import Claim
from loadpath.workers.tasks import TaskStore

log = logging.getLogger(__name__)


class Lease:
    """A thread renews it, so that it outlasts a slow file store. Each renewal also publishes `stage`."""

    def __init__(self, tasks: TaskStore, claim: Claim, seconds: float) -> None:
        self.stage = ""
        self.lost = False
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._renew, args=(tasks, claim, min(1, seconds / 4)), daemon=True)

    def __enter__(self) -> "Lease":
        self._thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self._ended.set()
        self._thread.join()

    def _renew(self, tasks: TaskStore, claim: Claim, interval: float) -> None:
        while not self.lost and not self._ended.wait(interval):
            try:
                self.lost = not tasks.renew(claim, self.stage)
            except Exception as error:
                log.warning("lease not renewed", extra=claim.task._asdict() | {"cause": str(error)})
