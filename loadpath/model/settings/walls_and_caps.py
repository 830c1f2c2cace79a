"""Member keys of transfer walls and pile caps. `bars` and `top_bars` give their ties, and `links` a cap's links."""

from typing import Literal, TypeAlias

from pydantic import Field

from loadpath.model.settings.base import Table

TieEnds: TypeAlias = Literal["straight", "bent"]


class WallAndCapKeys(Table):
    opening_bars: str | None = Field(None, description="Bars along each side of a transfer wall's openings: 2Ø16")
    web_bars: str | None = Field(None, description="Level bars in each band of tension in a transfer wall's web: 6Ø12")
    hanger_bars: str | None = Field(None, description="Upright bars wherever a wall hangs in a transfer wall: 8Ø16")
    node_bars: str | None = Field(None, description="Anchored upright bars through each node that needs them: 4Ø12")
    mesh: str | None = Field(None, description="Mesh on each face of a transfer wall, both ways: Ø8-200")
    flank_bars: str | None = Field(
        None, description="Horizontal bars on each side face of a pile cap or deep beam: 4Ø10"
    )
    tie_ends: TieEnds | None = Field(None, description="How the tie that `bars` gives ends: straight, or bent")
    bend_radius_mm: float | None = Field(None, gt=0, le=2000, description="Inner radius of a tie's bent ends")
    lever_arm_mm: float | None = Field(None, gt=0, description="Upper limit on the lever arm of a wall or cap")
    pile_tolerance_mm: float | None = Field(None, ge=0, le=500, description="How far a pile may stand from its place")
