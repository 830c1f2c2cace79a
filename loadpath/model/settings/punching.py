"""Member keys of slab-column connections. On a column they hold for its connections, on a slab for all of its own."""

from typing import Literal

from pydantic import Field

from loadpath.model.settings.base import Table


class PunchingKeys(Table):
    position: Literal["interior", "edge", "corner"] | None = Field(
        None, description="Where the column stands in the slab, if the model's slab edges mislead"
    )
    raft: bool | None = Field(None, description="Whether a slab on the ground is the foundation of its columns")
    beta: float | None = Field(None, ge=1, le=10, description="Punching factor for eccentric load")
    top_bars: str | None = Field(
        None,
        description="A slab's top bars over its supports, each way: Ø16-150. Of a beam, transfer wall or cap: 4Ø16",
    )
    bottom_bars: str | None = Field(None, description="A slab's bottom bars, each way: Ø16-150. Of a beam: 4Ø20")
    punching_links: str | None = Field(
        None, description="Legs or studs in each perimeter, and the distance between perimeters: 12Ø10-150"
    )
    punching_perimeters: int = Field(2, ge=1, le=30, description="How many perimeters of `punching_links` there are")
