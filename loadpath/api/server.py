"""Listens on an address and serves until it is told to stop."""

import math
import signal
import socket
from contextlib import suppress

import uvicorn

from loadpath.api.access import is_loopback
from loadpath.api.app import create_app
from loadpath.model.errors import InputError
from loadpath.workers.stores import Stores


def run_server(stores: Stores, host: str, port: int, local_workers: int) -> None:
    if not is_loopback(host) and all(key.revoked_at for key in stores.keys.all()):
        raise InputError(
            f'Others can reach "{host}", so the service needs API keys. Make one with `loadpath keys create NAME`.'
        )
    app = create_app(stores, local_workers)
    grace = math.ceil(stores.config.stop_seconds)
    config = uvicorn.Config(
        app, log_config=None, access_log=False, server_header=False, timeout_graceful_shutdown=grace
    )
    with _listener(host, port) as listener:
        shown = f"[{host}]" if ":" in host else host
        print(f"Loadpath is at http://{shown}:{listener.getsockname()[1]}", flush=True)
        # After its graceful stop, uvicorn raises the signal again. That stop is a success.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listener(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
    return listener
