"""Finds the run that a request names. Another key's run does not exist."""

import re
from typing import Annotated

from fastapi import Depends, HTTPException, Path

from loadpath.api.access import Owner
from loadpath.api.context import Service
from loadpath.api.schemas import EXAMPLE_ID
from loadpath.workers.records import UNFINISHED, Outcome, Run


def own_run(
    id: Annotated[str, Path(description="The run's id", examples=[EXAMPLE_ID])], owner: Owner, service: Service
) -> Run:
    run = service.stores.runs.get(id) if re.fullmatch("[0-9a-f]{32}", id) else None
    if run is None or run.owner != owner:
        raise HTTPException(404, "There is no such run.")
    return run


def outcome_of(run: Run) -> Outcome:
    if run.outcome is None:
        yet = " yet" if run.state in UNFINISHED else ""
        raise HTTPException(409, f'Run {run.id} has no results{yet}: its state is "{run.state}".')
    return run.outcome


def output_path(run: Run, name: str) -> str:
    """The name is only compared with those of the run's outputs, and is no part of the path."""
    outcome = outcome_of(run)
    if path := outcome.path(name):
        return path
    raise HTTPException(404, f"The run has no such file. It has {', '.join(o.name for o in outcome.outputs)}.")


OwnRun = Annotated[Run, Depends(own_run)]
