"""A row or ring of piles that retains soil."""

from typing import Any, ClassVar, Literal

from pydantic import ConfigDict, Field

from loadpath.model.base import Record
from loadpath.model.members.base import Member
from loadpath.model.members.pile import EXAMPLE_SHAFT, Pile, Retaining
from loadpath.model.members.traits import Traits


class PileInPlan(Record):
    x: float
    y: float
    diameter: float = Field(gt=0)
    reinforced: bool


_STRIP = {"toe": 9000, "ground": {"excavation": 3000, "layers": [{"friction": 30}]}}
_EXAMPLE: dict[str, Any] = {
    "kind": "pile_wall",
    "retaining": {"strip": _STRIP, "shaft": EXAMPLE_SHAFT, "spacing": 1000},
}


class PileWall(Member):
    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    traits: ClassVar[Traits] = Traits(
        check_names={"pile_wall.props": "prop forces", "pile_wall.primary_help": "help of the primary piles"},
        repeats="pile",
    )

    kind: Literal["pile_wall"] = "pile_wall"
    gap: float = Field(0.0, description="The widest between two neighbours; negative where all overlap")
    primary_toe: float | None = Field(None, gt=0, description="Depth of the shortest primary pile")
    retains_water: bool = False
    retaining: Retaining | None = None
    piles: tuple[Pile, ...] = Field(
        (), max_length=5000, description="The secondary piles; by default that of `retaining`"
    )
    plan: tuple[PileInPlan, ...] = Field((), max_length=10_000)
