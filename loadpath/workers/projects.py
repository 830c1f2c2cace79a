"""The settings that a project keeps for uploads that bring none."""

import hashlib
import time

from sqlalchemy import ColumnElement, Connection, and_, delete, exists, insert, select

from loadpath.workers.config import Config
from loadpath.workers.database import Database
from loadpath.workers.records import Run
from loadpath.workers.tables import projects, runs


class ProjectStore:
    def __init__(self, database: Database, config: Config) -> None:
        self._database = database
        self._config = config

    def settings(self, owner: str, name: str) -> str | None:
        """The text of its loadpath.toml, or None if it keeps none."""
        with self._database.read() as db:
            return _settings(db, owner, name)

    def keep(self, owner: str, name: str, settings: str) -> None:
        with self._database.write(alone=True) as db:
            _keep(db, owner, name, settings)

    def changed(self, owner: str) -> dict[str, float]:
        """When the settings of each of the owner's projects last changed."""
        with self._database.read() as db:
            return dict(db.execute(select(projects.c.name, projects.c.changed_at).filter_by(owner=owner)).all())

    def remove_expired(self) -> None:
        """Settings last while their project has a run, and at least as long as a run would."""
        if days := self._config.retention_days:
            in_use = exists().where(runs.c.owner == projects.c.owner, runs.c.project == projects.c.name)
            expired = and_(projects.c.changed_at < time.time() - days * 86400, ~in_use)
            with self._database.read() as db:
                if not db.scalar(select(exists().where(expired))):
                    return
            with self._database.write() as db:
                db.execute(delete(projects).where(expired))


def digest(settings: str | None) -> str:
    """What `Run.replaces_settings` holds."""
    return hashlib.sha256((settings or "").encode()).hexdigest()


def take_over(db: Connection, run: Run, settings: str) -> None:
    """Makes a run's settings its project's, unless someone changed those meanwhile. `db` must be writing alone."""
    if run.replaces_settings == digest(_settings(db, run.owner, run.project)):
        _keep(db, run.owner, run.project, settings)


def _settings(db: Connection, owner: str, name: str) -> str | None:
    text: str | None = db.scalar(select(projects.c.settings).where(_is(owner, name)))
    return text


def _keep(db: Connection, owner: str, name: str, settings: str) -> None:
    db.execute(delete(projects).where(_is(owner, name)))
    db.execute(insert(projects).values(owner=owner, name=name, settings=settings, changed_at=time.time()))


def _is(owner: str, name: str) -> ColumnElement[bool]:
    return and_(projects.c.owner == owner, projects.c.name == name)
