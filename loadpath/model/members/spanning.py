"""What beams and slabs share."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from loadpath.model.fire import FireExposure
from loadpath.model.materials import B500B, C30_37, Concrete, Exposure, Steel
from loadpath.model.members.base import Member

Face: TypeAlias = Literal["bottom", "top"]
System: TypeAlias = Literal["simple", "end span", "inner span", "flat slab", "cantilever"]  # of table 7.4N
Cover: TypeAlias = Annotated[float, Field(ge=0, le=300)]
FACES: tuple[Face, Face] = ("bottom", "top")


def other(face: Face) -> Face:
    """The opposite face."""
    return "top" if face == "bottom" else "bottom"


class Spanning(Member):
    h: float = Field(ge=30, le=1e4, description="Overall depth")
    concrete: Concrete = C30_37
    steel: Steel = B500B
    exposure: Exposure = "XC1"
    cover: Cover = Field(30, description="To the outermost bar")
    bottom_cover: Cover | None = Field(None, description="Where it differs")
    top_cover: Cover | None = Field(None, description="Where it differs")
    fire: FireExposure | None = None
    brittle_partitions: bool = Field(False, description="It carries partitions that its deflection could crack")
    reserve: str = Field("", description="Strength that is not counted: where no bars suffice, it is then unchecked")
    obstacle: str = Field("", description="Why it cannot be checked, and what to supply")

    def cover_of(self, face: Face) -> float:
        own = self.bottom_cover if face == "bottom" else self.top_cover
        return self.cover if own is None else own
