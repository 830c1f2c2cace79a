"""Keys of `[[member]]` and of the property set `Loadpath_Input`."""

from typing import Literal

from pydantic import Field

from loadpath.model.materials import Exposure
from loadpath.model.settings.columns import ColumnKeys
from loadpath.model.settings.fire import FireKeys
from loadpath.model.settings.loads import LoadKeys
from loadpath.model.settings.piles import PileKeys
from loadpath.model.settings.punching import PunchingKeys
from loadpath.model.settings.spans import SpanKeys
from loadpath.model.settings.walls_and_caps import WallAndCapKeys
from loadpath.model.settings.walls_and_footings import WallAndFootingKeys

Kind = Literal["column", "wall", "transfer_wall", "slab", "beam", "pile", "pile_cap", "footing", "weight"]


class MemberKeys(FireKeys, WallAndFootingKeys, SpanKeys, ColumnKeys, PunchingKeys, WallAndCapKeys, PileKeys, LoadKeys):
    kind: Kind | None = Field(None, description="What the element is, where its shape misleads; weight only loads")
    ignore: bool = Field(False, description="Do not check it. It still carries and passes on load")
    concrete: str | None = Field(None, description="Concrete grade; it also makes the element concrete")
    steel: str | None = Field(None, description="Grade of the bars")
    exposure: Exposure | None = Field(None, description="Exposure class")
    cover_mm: float | None = Field(None, gt=0, le=200, description="Cover to the outermost bar")
    bars: str | None = Field(
        None, description="Main bars of a column or pile, a tie, a beam's bottom or a slab's top: 8Ø20"
    )
    links: str | None = Field(None, description="Links or hoops: Ø8-200")
    span_deg: float | None = Field(None, description="Makes a slab span one way, at this angle to the model's x axis")
    on_ground: bool | None = Field(None, description="Whether a slab lies on the soil and loads nothing else")
    one_way: bool | None = Field(None, description="Whether a slab spans one way, where its name misleads")


class MemberRule(MemberKeys):
    match: str = Field(description="GlobalId, Name or Tag; * and ? are wildcards. Later rules outrank earlier ones")
