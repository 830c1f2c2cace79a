"""Member keys of slab-column connections."""

from typing import Literal

from pydantic import Field

from loadpath.model.settings.base import Table


class PunchingKeys(Table):
    position: Literal["interior", "edge", "corner"] | None = Field(None, description="Where the column stands")
