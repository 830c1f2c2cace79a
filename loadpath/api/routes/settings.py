"""The settings of a project and of a run, as the text of loadpath.toml."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Request, Response

from loadpath.api.access import Owner
from loadpath.api.context import Service
from loadpath.api.limits import capped, in_turn
from loadpath.api.lookup import OwnRun
from loadpath.api.problems import documented
from loadpath.api.schemas import Label
from loadpath.api.settings_text import SETTINGS_MB, TOML_ANSWER, TOML_BODY, as_download, file_of, worked_out

router = APIRouter(prefix="/v1", default_response_class=Response, responses=TOML_ANSWER | documented(404))

ProjectName = Annotated[Label, Path(description="The project", examples=["Harbour block"])]


@router.get("/projects/{name:path}/settings", summary="Read a project's settings")
def read_project_settings(name: ProjectName, owner: Owner, service: Service) -> Response:
    """Empty for a project that keeps none."""
    text = service.stores.projects.settings(owner, name)
    if text is None and not (name and service.stores.runs.latest(owner, 1, project=name)):
        raise HTTPException(404, "There is no such project.")
    return as_download(text or "")


@router.put(
    "/projects/{name:path}/settings",
    summary="Keep a project's settings",
    responses=documented(400, 413, 429),
    openapi_extra=TOML_BODY,
)
async def keep_project_settings(name: ProjectName, request: Request, owner: Owner, service: Service) -> Response:
    """An upload without `config` takes them. Settings with a fault are refused, and the project keeps those it had."""
    if name in ("", ".", ".."):
        raise HTTPException(422, "Give the project a name that is more than dots.")
    body = await capped(request, SETTINGS_MB).body()

    def keep() -> str:
        text = worked_out(service, "checked", body)
        service.stores.projects.keep(owner, name, text)
        return text

    return as_download(await in_turn(service, keep))


@router.get("/runs/{id}/settings", summary="Read a run's settings", responses=documented(409, 429))
async def read_run_settings(run: OwnRun, service: Service) -> Response:
    """Its settings file, with the upload's code and loads written in. `loadpath check` repeats the run with it."""
    text = await in_turn(service, lambda: worked_out(service, "in_force", file_of(run, service), run.order.options))
    return as_download(text)


@router.post(
    "/runs/{id}/settings",
    summary="Write new values into a run's settings",
    responses=documented(400, 409, 413, 429),
    openapi_extra=TOML_BODY,
)
async def edit_run_settings(run: OwnRun, request: Request, service: Service) -> Response:
    """Answers a file with the values of the body, and the comments and order of the run's. It stores nothing."""
    body, options = await capped(request, SETTINGS_MB).body(), run.order.options
    text = await in_turn(service, lambda: worked_out(service, "edited", file_of(run, service), options, body))
    return as_download(text)
