"""Settings of wind and snow. Only the whole-building model uses them."""

from typing import Literal, Self, TypeAlias

from pydantic import Field, model_validator

from loadpath.model.settings.base import Table
from loadpath.model.settings.loads import Force, Metres

Terrain: TypeAlias = Literal["coast", "open", "built-up", "0", "I", "II", "III", "IV"]


class WindForce(Table):
    storey: str = Field(description="Name of the storey that the floor belongs to; * and ? are wildcards")
    x_kN: Force = Field(0.0, description="Characteristic force in the case W+x, at the centre of the floor's area")
    y_kN: Force = Field(0.0, description="Characteristic force in the case W+y, at the centre of the floor's area")


class Wind(Table):
    area: Literal["I", "II", "III"] | None = Field(None, description="Dutch wind area; II under a Dutch code")
    speed_m_s: float | None = Field(
        None, ge=0, le=100, description="Basic wind speed; it outranks the area. By default 25, and 0 means no wind"
    )
    terrain: Terrain = Field("open", description="In words, or the terrain category of the code's annex")
    ground_level_m: Metres | None = Field(
        None, description="z of the ground in the model's coordinates; by default that of the ground floor"
    )
    structural_factor: float | None = Field(None, ge=0.5, le=3, description="cs cd; by default it is calculated")
    force: tuple[WindForce, ...] = Field((), description="Forces on the floors, which replace the derived wind")

    @model_validator(mode="after")
    def _site_exists(self) -> Self:
        if self.area == "III" and self.terrain in ("coast", "0"):
            raise ValueError('wind area III has no coast: give the area "I" or "II", or another terrain')
        return self


class Snow(Table):
    ground_kN_m2: float | None = Field(
        None,
        ge=0,
        le=50,
        description="Snow load on the ground, sk; by default 0.7, or the Belgian value",
    )
    altitude_m: float = Field(0.0, ge=-500, le=5000, description="Of the site. It sets the Belgian sk")
