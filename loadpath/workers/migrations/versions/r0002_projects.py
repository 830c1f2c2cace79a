"""The settings of projects, and runs that keep their uploads."""

from alembic import op
from sqlalchemy import Boolean, Column, Double, String, Text, false

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "projects",
        *(Column(name, String, primary_key=True) for name in ("owner", "name")),
        Column("settings", Text, nullable=False),
        Column("changed_at", Double, nullable=False),
    )
    op.add_column("runs", Column("keeps_inputs", Boolean, nullable=False, server_default=false()))
    for name in ("rerun_of", "settings_from", "replaces_settings"):
        op.add_column("runs", Column(name, String))
