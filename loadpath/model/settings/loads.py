"""Settings of loads and analysis."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from loadpath.model.settings.base import Table
from loadpath.model.uses import RECOMMENDED_IMPOSED, Use

Pressure: TypeAlias = Annotated[float, Field(ge=0, le=10_000)]
Force: TypeAlias = Annotated[float, Field(ge=-1e7, le=1e7)]
Metres: TypeAlias = Annotated[float, Field(ge=-1e8, le=1e8)]
Place: TypeAlias = tuple[Metres, Metres]


class ElementLoad(Table):
    on: str = Field(description="GlobalId, Name or Tag; * and ? are wildcards. Every match gets the whole load")
    use: Use | None = Field(None, description="Category of the imposed part; by default that of the storey")


class PointLoad(ElementLoad):
    permanent_kN: Force = Field(0.0, description="Characteristic permanent load, downward positive")
    imposed_kN: Force = Field(0.0, description="Characteristic imposed load, downward positive")
    at_m: Place | None = Field(None, description="x and y in the model's coordinates; by default the element's centre")


class LineLoad(ElementLoad):
    permanent_kN_m: Force = Field(0.0, description="Characteristic permanent load, downward positive")
    imposed_kN_m: Force = Field(0.0, description="Characteristic imposed load, downward positive")
    path_m: tuple[Place, ...] | None = Field(
        None, min_length=2, description="Points in the model's coordinates; by default the element's whole length"
    )


class AreaLoad(ElementLoad):
    permanent_kN_m2: Force = Field(0.0, description="Characteristic permanent load, on top of the finishes")
    imposed_kN_m2: Force = Field(0.0, description="Characteristic imposed load, on top of the floor's own")
    outline_m: tuple[Place, ...] | None = Field(
        None, min_length=3, description="Corners in the model's coordinates; by default the whole element"
    )


class LoadKeys(Table):
    finishes_kN_m2: Pressure | None = Field(None, description="Finishes on this floor area")
    imposed_kN_m2: Pressure | None = Field(None, description="Imposed load on this floor area")
    use: Use | None = Field(None, description="Category of imposed load. Alone, it brings its EN 1991-1-1 value")

    @property
    def imposed(self) -> float | None:
        """kN/m2: as stated, or as its use brings it."""
        return RECOMMENDED_IMPOSED.get(self.use) if self.imposed_kN_m2 is None and self.use else self.imposed_kN_m2


class StoreyLoad(LoadKeys):
    match: str = Field(description="Name of the storey that the slabs belong to; * and ? are wildcards")


class SpaceLoad(LoadKeys):
    match: str = Field(description="GlobalId, Name, LongName or occupancy of an IfcSpace; * and ? are wildcards")


class Loads(Table):
    self_weight: bool = Field(True, description="Weigh the model's elements, partitions and facades included")
    finishes_kN_m2: Pressure = Field(1.5, description="Finishes and services on every slab")
    imposed_kN_m2: Pressure = Field(2.5, description="Imposed load on floors, stairs and landings")
    roof_imposed_kN_m2: Pressure = Field(1.0, description="Imposed load on slab area with no slab or roof above it")
    use: Use = Field("office", description="Category of the imposed load: it sets psi. Alone, it may raise that load")
    storey_reduction: bool = Field(False, description="Reduce imposed load on columns by EN 1991-1-1 (6.2)")
    gamma_G: float | None = Field(None, gt=0, le=10, description="With gamma_Q: the only ultimate combination")
    gamma_Q: float | None = Field(None, ge=0, le=10, description="With gamma_G: the only ultimate combination")
    storey: tuple[StoreyLoad, ...] = Field((), description="Floor loads by storey")
    space: tuple[SpaceLoad, ...] = Field((), description="Floor loads by IfcSpace; they outrank those of the storey")
    point: tuple[PointLoad, ...] = Field((), description="Point loads on top of an element")
    line: tuple[LineLoad, ...] = Field((), description="Line loads on top of an element")
    area: tuple[AreaLoad, ...] = Field((), description="Area loads on top of an element")

    @property
    def imposed(self) -> float:
        """kN/m2: as stated; or the default, raised to what a stated use brings."""
        if "use" in self.model_fields_set and "imposed_kN_m2" not in self.model_fields_set:
            return max(RECOMMENDED_IMPOSED.get(self.use, 0.0), self.imposed_kN_m2)
        return self.imposed_kN_m2

    @model_validator(mode="after")
    def _both_factors(self) -> Self:
        if (self.gamma_G is None) != (self.gamma_Q is None):
            raise ValueError("gamma_G and gamma_Q replace the code's combinations together: give both, or neither")
        return self


class Analysis(Table):
    method: Literal["building", "plate", "tributary"] = Field(
        "building",
        description="building: one model of the whole. The others go floor by floor, held sideways. plate: finite "
        "elements. tributary: nearest support, which underrates inner columns",
    )
    lateral: Literal["frame", "held"] = Field(
        "frame", description="held: something outside the model holds every floor sideways, and takes the wind"
    )
    stiffness: Literal["cracked", "gross"] = Field(
        "cracked",
        description="cracked halves the bending stiffness of slabs, beams and columns, and softens walls for buckling",
    )
    foundations: Literal["springs", "fixed"] = Field(
        "springs", description="Piles and soil as springs, or the building fixed at the top of its foundations"
    )
    column_ends: Literal["fixed", "pinned"] = Field("fixed", description="Whether floors pass moments to columns")
    pattern_loading: bool = Field(True, description="Also load alternate and adjacent spans, EN 1992-1-1 5.1.3")
    imported: bool = Field(True, description="Use the loads and reactions of an IfcStructuralAnalysisModel")
