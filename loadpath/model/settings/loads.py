"""Settings of loads and analysis."""

from typing import Literal

from pydantic import Field

from loadpath.model.settings.base import Table


class PointLoad(Table):
    on: str = Field(description="GlobalId, Name or Tag")
    permanent_kN: float = 0.0
    imposed_kN: float = 0.0


class Loads(Table):
    self_weight: bool = True
    finishes_kN_m2: float = Field(1.5, ge=0)
    imposed_kN_m2: float = Field(2.5, ge=0)
    roof_imposed_kN_m2: float = Field(1.0, ge=0)
    gamma_G: float | None = Field(None, gt=0)
    gamma_Q: float | None = Field(None, ge=0)
    point: tuple[PointLoad, ...] = ()


class Analysis(Table):
    method: Literal["plate", "tributary"] = "plate"
    column_ends: Literal["fixed", "pinned"] = "fixed"
    pattern_loading: bool = True


class LoadKeys(Table):
    finishes_kN_m2: float | None = Field(None, ge=0, description="Finishes on this slab")
    imposed_kN_m2: float | None = Field(None, ge=0, description="Imposed load on this slab")
