"""What every request gets: an id, safe headers, a log line, metrics, and a problem document if it raises."""

import logging
import secrets
import time
from http import HTTPMethod

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loadpath.api.metrics import Metrics
from loadpath.api.problems import problem

log = logging.getLogger(__name__)

# A route may set its own instead.
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'; sandbox",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_QUIET = ("/healthz", "/readyz", "/metrics")


class Observed:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request_id, started, status = secrets.token_hex(8), time.perf_counter(), 0

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                for name, value in (*_HEADERS.items(), ("X-Request-Id", request_id)):
                    headers.setdefault(name, value)
            await send(message)

        try:
            await self._app(scope, receive, send_with_headers)
        except Exception:
            log.exception("request raised", extra={"request_id": request_id})
            if not status:
                response = problem(500, f"Loadpath failed. Its log has the cause, under request {request_id}.")
                await response(scope, receive, send_with_headers)
        self._record(scope, request_id, status, time.perf_counter() - started)

    def _record(self, scope: Scope, request_id: str, status: int, seconds: float) -> None:
        # Labels come from fixed sets: a caller must not be able to make new series.
        route = getattr(scope.get("route"), "path", "other")
        method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
        self._metrics.requests.labels(method, route, status).inc()
        self._metrics.seconds.labels(method, route).observe(seconds)
        if route not in _QUIET or status != 200:
            about = {"request_id": request_id, "method": method, "path": scope["path"], "status": status}
            log.info("request", extra=about | {"seconds": round(seconds, 4)})
