"""Where a transfer wall rests on a column, directly or through a slab."""

from typing import Annotated, ClassVar, Literal, Self

import shapely
from pydantic import ConfigDict, Field, model_validator

from loadpath.model.base import Record, Source
from loadpath.model.cage import MOST_BARS, Cage, Coordinate, Diameter
from loadpath.model.materials import B500B, Concrete, Steel
from loadpath.model.members.base import Member
from loadpath.model.members.traits import Traits
from loadpath.model.section import Section

LEAST_OVERLAP = 100.0  # mm2
Length = Annotated[float, Field(gt=0, le=1e6)]
Outline = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=3, max_length=2000)]


class Dowel(Record):
    """A bar, or a bundle of bars, that runs from the wall into the column."""

    u: Coordinate
    v: Coordinate
    diameter: Diameter
    count: int = Field(1, ge=1, le=MOST_BARS, description="Bars in the bundle")
    in_wall: float | None = Field(None, ge=0, description="Length above the wall's foot, where it is known")
    in_column: float | None = Field(None, ge=0, description="Length below the column's head, where it is known")


class DowelSet(Record):
    """Dowels whose places are ours to choose."""

    count: int = Field(ge=1, le=MOST_BARS)
    diameter: Diameter
    per_bundle: int = Field(1, ge=1, le=4)
    length: Length | None = None


class Slab(Record):
    thickness: Length
    concrete: Concrete
    outline: Outline | None = Field(None, description="Near the column; by default it covers the column")


class Bearing(Member):
    """Plans are in the axes of the column's section: u along its depth, from its centre."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "kind": "bearing",
                    "column": {"shape": "rectangle", "h": 1000, "b": 400},
                    "column_concrete": {"name": "C45/55", "f_ck": 45, "f_ck_cube": 55},
                    "wall": [[-125, -800], [125, -800], [125, 3000], [-125, 3000]],
                    "wall_concrete": {"name": "C45/55", "f_ck": 45, "f_ck_cube": 55},
                    "slab": {"thickness": 475, "concrete": {"name": "C30/37", "f_ck": 30, "f_ck_cube": 37}},
                    "N": 3.8e6,
                }
            ]
        }
    )

    traits: ClassVar[Traits] = Traits(
        joint="Bearing on",
        check_names={"bearing.concrete": "bearing pressure", "bearing.anchorage_vbc": "anchorage to VBC 1995"},
        keys=(
            "dowels",
            "dowels_per_bundle",
            "dowel_length_mm",
            "joint_concrete",
            "splitting_bars",
            "wall_splitting_bars",
        ),
    )

    kind: Literal["bearing"] = "bearing"
    column: Section
    column_concrete: Concrete
    column_length: Length = 3000
    column_cage: Cage | None = Field(None, description="By default the least steel that a column may have")
    wall: Outline = Field(description="The wall's foot near the column")
    wall_concrete: Concrete
    wall_height: Length = 3000
    slab: Slab | None = None
    steel: Steel = B500B
    cover: float = Field(30, gt=0, le=200)
    dowels: Annotated[tuple[Dowel, ...], Field(max_length=MOST_BARS)] | DowelSet | None = Field(
        None, description="Without them they are sized; an empty list says that there are none"
    )
    dowel_source: Source = "model"
    column_ties: tuple[float, float] | None = Field(
        None, description="Area of links along u and v in the column's head"
    )
    wall_ties: float | None = Field(None, ge=0, description="Area of horizontal bars in the wall over the bearing")
    N: float = Field(0.0, ge=0, le=1e11, description="The greatest design force")
    uplift: float = Field(0.0, ge=0, le=1e11, description="The greatest design tension")
    combination: str = ""
    patterned: bool = Field(False, description="The analysis puts imposed load on the wall's spans in turn")

    @model_validator(mode="after")
    def _touches(self) -> Self:
        if self.column.shape == "polygon" and len(self.column.outline) < 3:
            raise ValueError("a polygon needs an outline of three corners or more")
        plans = [self.column.polygon(), shapely.Polygon(self.wall)]
        plans += [shapely.Polygon(self.slab.outline)] if self.slab and self.slab.outline else []
        if not all(plan.is_valid for plan in plans):
            raise ValueError("an outline crosses itself")
        if shapely.intersection_all(plans).area < LEAST_OVERLAP:
            raise ValueError("the wall, the slab and the column share no area in plan")
        return self
