"""Member keys of walls and footings. `mesh` also gives a wall's bars, and `bottom_bars` and `top_bars` a footing's."""

from pydantic import Field

from loadpath.model.settings.base import Table


class WallAndFootingKeys(Table):
    vertical_bars: str | None = Field(None, description="Upright bars on each face of a wall: Ø10-200")
    horizontal_bars: str | None = Field(None, description="Level bars on each face of a wall: Ø8-200")
    end_bars: str | None = Field(None, description="Further upright bars at each end of each pier of a wall: 4Ø20")
    lintel_bars: str | None = Field(None, description="Bars at the top, and at the bottom, of a wall's lintels: 2Ø16")
    lintel_links: str | None = Field(None, description="Links in a wall's lintels: Ø8-150")
    retains_soil: bool | None = Field(None, description="Whether soil presses on a wall, where its place misleads")
    bearing_kN_m2: float | None = Field(None, gt=0, le=1e5, description="Design resistance of the soil under a footing")
