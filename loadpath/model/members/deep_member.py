"""What transfer walls and pile caps share. Axes: x along the member, y across it, z up from its soffit."""

from typing import Annotated, NamedTuple, TypeAlias

from pydantic import Field

from loadpath.model.base import Record
from loadpath.model.forces import Situation
from loadpath.model.loads import SELF_WEIGHT as SELF_WEIGHT
from loadpath.model.materials import B500B, C30_37, Concrete, Exposure, Steel
from loadpath.model.members.base import Member
from loadpath.model.settings.walls_and_caps import TieEnds

Position: TypeAlias = Annotated[float, Field(ge=-1e6, le=1e6)]
Length: TypeAlias = Annotated[float, Field(ge=0, le=1e6)]
Size: TypeAlias = Annotated[float, Field(ge=1, le=1e6)]
Force: TypeAlias = Annotated[float, Field(ge=-1e11, le=1e11)]
Moment: TypeAlias = Annotated[float, Field(ge=-1e15, le=1e15)]
Diameter: TypeAlias = Annotated[float, Field(ge=1, le=100)]


class Run(NamedTuple):
    """A straight stretch of a bar. At each end: a bend's inner radius and the length of bar beyond, or 0 and 0."""

    diameter: Diameter
    x0: Position
    y0: Position
    z0: Position
    x1: Position
    y1: Position
    z1: Position
    radius0: Length = 0.0
    tail0: Length = 0.0
    radius1: Length = 0.0
    tail1: Length = 0.0
    f_yk: Annotated[float, Field(ge=0, le=2000)] = 0.0  # 0: the member's grade


class BarSet(Record):
    """Bars as text gives them: a count, or a spacing."""

    diameter: Diameter
    count: int | None = Field(None, ge=1, le=1000)
    spacing: Size | None = None
    legs: int = Field(2, ge=1, le=50, description="Of links")

    def number(self, width: float) -> float:
        return self.count or width / (self.spacing or float("inf"))

    def pitch(self, width: float) -> float:
        return self.spacing or width / (self.count or 1)

    def __str__(self) -> str:
        return f"{self.count}Ø{self.diameter:g}" if self.count else f"Ø{self.diameter:g}-{self.spacing or 0:g}"


class Reinforcement(Record):
    """A set that is given outranks the model's bars in that role. What neither gives is sized."""

    runs: tuple[Run, ...] = Field((), max_length=100_000, description="The model's bars")
    modelled: bool = Field(False, description="`runs` holds the member's own steel, so what it lacks is absent")
    cages: tuple[tuple[Position, Position, Position], ...] = Field(
        (), max_length=2000, description="The centres of its contacts with columns and piles that have modelled bars"
    )
    bottom: tuple[BarSet, ...] = Field((), max_length=10, description="The tie; in a cap, each way")
    top: tuple[BarSet, ...] = Field((), max_length=10)
    opening: tuple[BarSet, ...] = Field((), max_length=10, description="Along each side of an opening")
    web: tuple[BarSet, ...] = Field((), max_length=10, description="Level bars in each band of tension in a wall's web")
    hangers: BarSet | None = Field(None, description="Upright bars at each place where a wall hangs in this one")
    nodes: BarSet | None = Field(None, description="Anchored upright bars through each node that needs them")
    vertical: BarSet | None = Field(None, description="A wall's mesh, a leg on each face; a cap's links")
    horizontal: BarSet | None = Field(None, description="On each face")
    ends: TieEnds | None = Field(None, description="Of the ties that are given as sets")
    bend_radius: Size | None = None


class Starters(Record):
    """Upright bars through a support, as text gives them."""

    diameter: Diameter
    count: int = Field(ge=1, le=1000)
    per_bundle: int = Field(1, ge=1, le=4)
    embedded: Length | None = Field(None, description="Their length in this member, where it is known")


class Patch(Record):
    """An area of contact: a rectangle, or what that rectangle stands for."""

    name: str = ""
    x: Position
    y: Position = 0.0
    length: Size = Field(description="Along x")
    width: Size = Field(description="Along y")
    dowels: Starters | None = Field(None, description="They outrank the model's bars through it")
    share: float = Field(1.0, gt=0, le=1, description="Of its area, where other walls bear on it too")
    indirect: bool = Field(False, description="A crossing wall holds the member by its side, and nothing presses on it")
    joint_height: Size | None = Field(None, description="Of the upright joint with that wall, if it is cast apart")


class Load(Record):
    """Downward is positive."""

    name: str = ""
    x: Position
    y: Position = 0.0
    force: Force
    length: Length = Field(0.0, description="What it is spread over, along x")
    width: Length = Field(0.0, description="Along y, for a column or wall that bears on the member; else 0")
    moment_x: Moment = Field(0.0, description="As the force times an eccentricity along x")
    moment_y: Moment = 0.0
    shear_x: Force = 0.0
    shear_y: Force = 0.0
    level: Position | None = Field(None, description="Where a load acts that hangs below the top")

    def times(self, factor: float) -> "Load":
        scaled = ("force", "moment_x", "moment_y", "shear_x", "shear_y")
        return self.model_copy(update={name: getattr(self, name) * factor for name in scaled})


class LoadCase(Record):
    label: str = ""
    situation: Situation = "uls"
    loads: tuple[Load, ...] = Field(max_length=2000)
    reactions: tuple[Force, ...] = Field((), description="Of a wall or a thin cap, where statics cannot tell")
    reaction_moments: tuple[Moment, ...] = Field((), description="Each reaction times its eccentricity along x")

    def heavier(self, factor: float) -> "LoadCase":
        """With the member's own weight times this."""
        loads = tuple(load.times(factor) if load.name == SELF_WEIGHT else load for load in self.loads)
        return self.model_copy(update={"loads": loads})

    def resultant(self, height: float) -> tuple[float, float, float]:
        """The vertical force, and that force times the x and the y at which it passes the soffit."""
        return (
            sum(load.force for load in self.loads),
            sum(load.force * load.x + load.moment_x + load.shear_x * height for load in self.loads),
            sum(load.force * load.y + load.moment_y + load.shear_y * height for load in self.loads),
        )


class DeepMember(Member):
    height: float = Field(ge=50, le=1e5)
    concrete: Concrete = C30_37
    steel: Steel = B500B
    exposure: Exposure = "XC1"
    cover: float = Field(30, ge=0, le=300, description="To the outermost bar")
    bottom_cover: float | None = Field(None, ge=0, le=1000, description="Where it differs")
    lever_arm: Size | None = Field(None, description="An upper limit")
    reinforcement: Reinforcement = Field(default_factory=Reinforcement)
    obstacle: str = Field("", description="Why the member is beyond these methods")
    cases: tuple[LoadCase, ...] = Field((), max_length=5000)
