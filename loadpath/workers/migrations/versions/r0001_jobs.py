"""Keys, runs, tasks and litter."""

from alembic import op
from sqlalchemy import JSON, Column, Double, ForeignKey, Integer, String

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "api_keys",
        Column("id", String, primary_key=True),
        *(Column(name, String, nullable=False) for name in ("name", "digest")),
        Column("created_at", Double, nullable=False),
        Column("revoked_at", Double),
    )
    op.create_index("api_keys_by_digest", "api_keys", ["digest"], unique=True)
    op.create_table(
        "runs",
        Column("id", String, primary_key=True),
        *(Column(name, String, nullable=False) for name in ("owner", "project", "revision", "fingerprint")),
        Column("order", JSON, nullable=False),
        *(Column(name, String, nullable=False) for name in ("state", "stage")),
        Column("fraction", Double, nullable=False),
        *(Column(name, JSON) for name in ("outcome", "error")),
        Column("reused_from", String),
        Column("created_at", Double, nullable=False),
        *(Column(name, Double) for name in ("started_at", "finished_at")),
    )
    op.create_index("runs_by_project", "runs", ["owner", "project", "created_at"])
    op.create_index("runs_by_state", "runs", ["state", "finished_at"])
    op.create_table(
        "tasks",
        Column("run_id", String, ForeignKey("runs.id"), primary_key=True),
        Column("step", String, primary_key=True),
        Column("part", Integer, primary_key=True),
        Column("state", String, nullable=False),
        *(Column(name, Integer, nullable=False) for name in ("attempt", "failures")),
        *(Column(name, Double, nullable=False) for name in ("queued_at", "due_at")),
    )
    op.create_index("tasks_by_state", "tasks", ["state", "due_at"])
    op.create_table("litter", Column("folder", String, primary_key=True), Column("due_at", Double, nullable=False))
