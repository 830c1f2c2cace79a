"""What the routes work with."""

from typing import Annotated

from anyio import CapacityLimiter
from fastapi import Depends, Request

from loadpath.api.metrics import Metrics
from loadpath.workers.celery_app import CeleryWorkers
from loadpath.workers.embedded import EmbeddedWorkers
from loadpath.workers.stores import Stores
from loadpath.workers.sweeper import Sweeper


class Context:
    def __init__(self, stores: Stores, local_workers: int) -> None:
        self.stores = stores
        self.workers = CeleryWorkers(stores) if stores.config.broker_url else EmbeddedWorkers(stores, local_workers)
        self.sweeper = Sweeper(stores, self.workers.dispatch)
        self.metrics = Metrics(stores)
        # Slow work has threads of its own, so that status requests never queue behind it.
        self.intake_threads = CapacityLimiter(2)
        self.question_threads = CapacityLimiter(2)


async def _context(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


Service = Annotated[Context, Depends(_context)]
