"""`loadpath worker`: a Celery worker."""

import typer


def worker() -> None:
    """Do the work of a service that has a broker. Start one worker for each core.

    It needs LOADPATH_BROKER_URL, LOADPATH_DATABASE_URL and LOADPATH_STORE_URL, as the API has them.
    """
    from loadpath.workers.celery_app import work
    from loadpath.workers.config import read_config
    from loadpath.workers.logs import log_as_json
    from loadpath.workers.stores import Stores

    log_as_json()
    raise typer.Exit(work(Stores(read_config(None))))
