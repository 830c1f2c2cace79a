"""Member keys of transfer walls and pile caps."""

from pydantic import Field

from loadpath.model.settings.base import Table


class WallAndCapKeys(Table):
    pile_tolerance_mm: float | None = Field(None, ge=0, description="How far a pile may stand from its place")
