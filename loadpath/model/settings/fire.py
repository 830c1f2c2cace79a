"""The table `[fire]`, and the member keys of fire."""

from typing import Literal

from pydantic import Field

from loadpath.model.settings.base import Table


class Fire(Table):
    minutes: float | None = Field(
        None, ge=0, le=240, description="Period of the standard fire; it outranks the model's FireRating. 0 for none"
    )


class FireKeys(Table):
    fire_minutes: float | None = Field(None, ge=0, le=240, description="Its own period of fire; 0 for none")
    fire_sides: Literal["one", "all"] | None = Field(
        None, description="Whether fire reaches a wall or column from one side only"
    )
