"""The soil, water and props around a pile wall. N and mm; depths run down from the wall's head."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Self

from pydantic import Field, model_validator

from loadpath.model.base import Floats, Record

WATER_WEIGHT = 10e-6  # N/mm3
DEEPEST = 200_000.0
_SANDY = 30.0  # degrees of friction
_FIRM = 0.010  # MPa of cohesion


class Soil(Record):
    name: str = ""
    thickness: float = Field(DEEPEST, gt=0, description="The last layer continues downward")
    weight: float = Field(18e-6, gt=0, le=30e-6, description="Above the water")
    saturated_weight: float = Field(20e-6, ge=WATER_WEIGHT, le=30e-6)
    friction: float = Field(30.0, ge=0, le=50, description="Degrees")
    cohesion: float = Field(0.0, ge=0, le=10)
    wall_friction: float = Field(0.0, ge=0, le=1, description="As a share of the friction angle")
    subgrade: float = Field(0.01, gt=0, le=10, description="Modulus of subgrade reaction, N/mm3")

    @property
    def is_tight(self) -> bool:
        """Whether it may hold water back, as a clay, a silt or a peat does."""
        return self.cohesion > 0 and self.friction < _SANDY

    @property
    def is_firm_clay(self) -> bool:
        """Whether it is too tight and cohesive for seepage to loosen it."""
        return self.is_tight and (self.cohesion >= _FIRM or self.friction == 0)


class Prop(Record):
    """A strut, an anchor or a floor. Its values are horizontal and per unit length of wall."""

    depth: float = Field(ge=0, le=DEEPEST)
    stiffness: float = Field(50.0, gt=0, le=1e6)
    prestress: float = Field(0.0, ge=0, le=1e5)
    angle: float = Field(0.0, ge=0, le=70, description="Of an anchor, in degrees below the horizontal")


class StripLoad(Record):
    """A footing behind the wall, that runs along it."""

    distance: float = Field(ge=0, le=DEEPEST, description="From the wall to its near edge")
    width: float = Field(gt=0, le=DEEPEST)
    depth: float = Field(ge=0, le=DEEPEST, description="Of its underside")
    pressure: float = Field(ge=0, le=10, description="Characteristic, and taken as permanent")


class Ground(Record):
    layers: tuple[Soil, ...] = Field(min_length=1, max_length=50, description="From the retained surface down")
    excavation: float = Field(gt=0, le=DEEPEST)
    surface: float = Field(0.0, ge=0, description="Depth of the retained surface")
    surcharge: float = Field(0.0, ge=0, le=10)
    water_behind: float | None = Field(None, ge=0, description="None: dry")
    water_in_front: float | None = Field(None, ge=0, description="None: pumped down to the excavation")
    props: tuple[Prop, ...] = Field((), max_length=12)
    footings: tuple[StripLoad, ...] = Field((), max_length=12)
    water_in_cracks: bool = Field(True, description="Whether water may fill the tension cracks of a cohesive soil")
    overdig: float | None = Field(None, ge=0, le=5000, description="None: as EN 1997-1 9.3.2.2")
    gamma_soil: float = Field(1.25, ge=1, le=3, description="On tan phi and the cohesion")
    gamma_G: float | None = Field(None, gt=0, le=10, description="None: the code's")
    gamma_Q: float | None = Field(None, ge=0, le=10, description="None: the code's")
    deflection_limit: float | None = Field(None, gt=0, description="None: 1/100 of the retained height")

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.surface >= self.excavation:
            raise ValueError("the excavation must lie below the retained surface")
        if any(prop.depth > self.excavation for prop in self.props):
            raise ValueError("a prop lies below the excavation")
        if self.water_in_front is not None and self.water_behind is None:
            raise ValueError("there is a water level in front of the wall but none behind it")
        return self

    @property
    def retained_height(self) -> float:
        return self.excavation - self.surface

    @property
    def water_levels(self) -> tuple[float, float]:
        """Behind the wall and in front of it; infinite where it is dry."""
        behind = math.inf if self.water_behind is None else self.water_behind
        return behind, max(behind, self.excavation) if self.water_in_front is None else self.water_in_front

    def soil_at(self, depth: float) -> Soil:
        """Returns the layer at this depth; at a boundary, the upper one."""
        bottoms = accumulate(layer.thickness for layer in self.layers)
        reaching = (layer for layer, bottom in zip(self.layers, bottoms, strict=True) if self.surface + bottom >= depth)
        return next(reaching, self.layers[-1])

    def head_at_toe(self, cut_off: float) -> float:
        """Returns the head that is left, above the water in front, where seepage passes under a cut-off.

        It is lost on the two faces in proportion to the roots of their wet lengths, after Bent Hansen. That leaves
        more for the short way up than the mean gradient does.
        """
        behind, in_front = self.water_levels
        down, up = cut_off - max(behind, self.surface), cut_off - max(in_front, self.excavation)
        return (in_front - behind) / (1 + math.sqrt(down / up)) if behind < in_front and up > 0 else 0.0

    @property
    def retains_water(self) -> bool:
        return self.water_levels[0] < min(self.excavation, self.water_levels[1])


class Strip(Record):
    """A unit length of wall."""

    ground: Ground
    toe: float = Field(gt=0, le=DEEPEST, description="Depth of the reinforced piles")
    closed_to: float = Field(DEEPEST, ge=0, description="Depth of the primary piles")
    open_share: float = Field(1.0, gt=0, le=1, description="Share of the soil that acts on the piles below that depth")


class Stiffness(Record):
    """In bending: Nmm2 and Nmm for a pile, and that per mm for a strip."""

    EI_1: float = Field(gt=0, description="Uncracked")
    EI_2: float = Field(gt=0, description="Cracked")
    M_r: float = Field(gt=0, description="Cracking moment")

    def per(self, spacing: float) -> "Stiffness":
        return Stiffness(EI_1=self.EI_1 / spacing, EI_2=self.EI_2 / spacing, M_r=self.M_r / spacing)


@dataclass(frozen=True, eq=False)
class Lines:
    """A strip in equilibrium, by depth. Pressure and movement are positive towards the excavation."""

    depths: Floats
    deflection: Floats
    moment: Floats  # positive where the retained face is in tension
    shear: Floats
    pressure: Floats
    props: tuple[float, ...]  # horizontal, from the highest down
    downward: float = 0.0  # what inclined anchors add to the wall's axial force


@dataclass(frozen=True)
class Embedment:
    """Blum's result for one stage of the excavation."""

    excavation: float  # with the overdig
    balanced: float  # embedment at which the moments balance; infinite if they never do
    factor: float

    @property
    def toe(self) -> float:
        return self.excavation + self.factor * self.balanced


@dataclass(frozen=True, eq=False)
class Response:
    """What a strip does in every stage. The ultimate lines are design values."""

    service: tuple[Lines, ...]
    ultimate: tuple[Lines, ...]
    embedment: Embedment  # the stage that needs the deepest toe
    collapse: str = ""  # the first case in which no equilibrium exists
    with_seepage: Embedment | None = None  # the last stage, with water flowing under the wall
    falls_with_seepage: bool = False  # its springs then find no equilibrium
