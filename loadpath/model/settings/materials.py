"""Keys of `[[material]]`."""

from typing import Literal, Self

from pydantic import Field, model_validator

from loadpath.model.settings.base import Table

MaterialKind = Literal["concrete", "lightweight_concrete", "masonry", "steel", "timber", "other"]


class MaterialRule(Table):
    match: str = Field(
        description="A material's name, or a grade as the model writes it, in any case; * and ? are wildcards. "
        "Later rules outrank earlier ones"
    )
    kind: MaterialKind | None = Field(None, description="What it is; other bears nothing, as a finish or insulation")
    concrete: str | None = Field(None, description="Concrete grade; it also makes the material concrete")
    steel: str | None = Field(None, description="Grade of the bars that have this material or this stated grade")
    weight_kN_m3: float | None = Field(None, gt=0, le=250, description="Unit weight; by default that of its kind")

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if not (self.kind or self.concrete or self.steel or self.weight_kN_m3):
            raise ValueError("it says nothing of the material: give kind, concrete, steel or weight_kN_m3")
        if self.concrete and self.kind not in (None, "concrete"):
            raise ValueError(f'a material of kind "{self.kind}" has no concrete grade: leave one of them out')
        return self
