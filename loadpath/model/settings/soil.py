"""The table `[soil]`: what carries the footings and presses on the basement walls."""

from pydantic import Field

from loadpath.model.settings.base import Table


class Soil(Table):
    bearing_kN_m2: float | None = Field(
        None, gt=0, le=1e5, description="Design resistance under footings; without it the pressure is only reported"
    )
    subgrade_MN_m3: float | None = Field(
        None, ge=0.1, le=1e5, description="Stiffness of the soil under footings and rafts; by default from their size"
    )
    pile_stiffness_kN_mm: float | None = Field(
        None, ge=0.1, le=1e6, description="Axial stiffness of every pile; by default EA over twice its length"
    )
    ground_level_m: float | None = Field(
        None, ge=-1e4, le=1e4, description="The model's z of the ground. Outer walls below it retain soil"
    )
    water_level_m: float | None = Field(
        None, ge=-1e4, le=1e4, description="The model's z of the highest ground water against those walls"
    )
    weight_kN_m3: float = Field(20, ge=10, le=30, description="Unit weight of the soil against walls, wet")
    friction_deg: float = Field(30, ge=0, le=50, description="Its angle of friction, which gives the pressure at rest")
    surcharge_kN_m2: float = Field(10, ge=0, le=1000, description="Imposed load on the ground beside the walls")
