"""`loadpath serve`: the HTTP API and the web page."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATA = Path("loadpath-data")
Data = Annotated[
    Path, typer.Option(metavar="DIR", help="Holds the database and the files, unless the environment names others.")
]


def serve(
    host: Annotated[str, typer.Option(help="Any address but loopback needs API keys.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 8000,
    data: Data = DEFAULT_DATA,
    workers: Annotated[int, typer.Option(min=0, max=256, help="Local workers, when there is no broker.")] = 2,
) -> None:
    """Serve the web page and the HTTP API."""
    from loadpath.api.server import run_server
    from loadpath.workers.config import read_config
    from loadpath.workers.logs import log_as_json
    from loadpath.workers.stores import Stores

    log_as_json()
    run_server(Stores(read_config(data)), host, port, workers)
