"""Liveness, readiness and metrics. They hold nothing of any run, and need no key."""

import logging

from fastapi import APIRouter, Depends, HTTPException
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from loadpath import __version__
from loadpath.api.access import require_own_host
from loadpath.api.context import Service
from loadpath.api.problems import RETRY, documented
from loadpath.api.schemas import Health

log = logging.getLogger(__name__)
router = APIRouter()


@router.get("/healthz", summary="Liveness")
async def liveness() -> Health:
    return Health(version=__version__)


@router.get("/readyz", summary="Readiness", responses=documented(503))
def readiness(service: Service) -> Health:
    """Whether the database, the file store, and the broker or the local workers answer."""
    stores = service.stores
    workers = "broker" if stores.config.broker_url else "local workers"
    away = []
    for name, ping in (
        ("database", stores.keys.all),
        ("file store", stores.files.ping),
        (workers, service.workers.ping),
    ):
        try:
            ping()
        except Exception as error:
            log.warning("not ready", extra={"part": name, "cause": str(error)})
            away.append(name)
    if away:
        raise HTTPException(503, f"No answer from the {' or the '.join(away)}.", RETRY)
    return Health(version=__version__)


@router.get(
    "/metrics",
    summary="Prometheus metrics",
    response_class=PlainTextResponse,
    responses=documented(403),
    dependencies=[Depends(require_own_host)],
)
def metrics(service: Service) -> PlainTextResponse:
    return PlainTextResponse(generate_latest(service.metrics.registry), media_type="text/plain; version=0.0.4")
