"""The load-bearing parts of a building and what rests on what."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from shapely import Geometry

from loadpath.model.bars import BarNote, Bars
from loadpath.model.base import Floats, Source
from loadpath.model.elements import Building, Element
from loadpath.model.forces import GivenForces
from loadpath.model.materials import Concrete, Exposure, Family, Steel
from loadpath.model.results import CheckResult, Skipped
from loadpath.model.section import Section
from loadpath.model.settings.loads import LoadKeys
from loadpath.model.settings.member import MemberKeys

# `weight` is anything that only loads the structure: a partition, a facade, a stair.
Role: TypeAlias = Literal["slab", "beam", "wall", "column", "pile", "cap", "footing", "weight"]

GROUND = "ground"
TOUCH = 50.0  # parts this close touch
GREATEST_GAP = 500.0  # load crosses a gap up to this, and the gap is a finding


@dataclass(frozen=True, eq=False)
class Specification:
    """What a part is made of and what the user says of it, after precedence: settings, model, default."""

    concrete: Concrete
    steel: Steel
    exposure: Exposure
    cover: Mapping[str, float]  # top, bottom, other; to the outermost bar
    keys: MemberKeys
    sources: Mapping[str, Source]  # of concrete, steel, exposure, cover_mm and of every key that is set
    bar_notes: tuple[BarNote, ...] = ()  # from the model's text; the keys outrank them


@dataclass(frozen=True, eq=False)
class Part:
    """A storey-high piece of column or wall, or a whole slab, beam, pile, cap or footing."""

    id: str  # stable: the key of its first element, with `.2`, `.3` for higher segments
    role: Role
    elements: tuple[Element, ...]  # several for a wall or pile drawn in pieces
    family: Family
    spec: Specification
    storey: str
    plan: Geometry  # footprint, with a slab's openings; a pile's is that of its head
    bottom: float  # a column or wall runs clear from the floor below to the soffit above
    top: float
    start: Floats  # axis: a column or pile from foot to head; any other part along its length, at mid-height
    end: Floats
    width: float  # across the axis in plan; of a layered wall, its load-bearing layer
    weight: float  # N; what overlaps another part counts once
    section: Section | None = None  # columns and piles, square to the axis
    elevation: Geometry | None = None  # straight walls: (distance from `start`, z), with the openings
    given: tuple[GivenForces, ...] = ()
    assumptions: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.elements[0].label

    @property
    def global_ids(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(element.global_id for element in self.elements))

    @property
    def is_checked(self) -> bool:
        """Whether members are made of it. Other parts only carry and pass on load."""
        return self.family == "concrete" and not self.spec.keys.ignore

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @cached_property
    def direction(self) -> Floats:
        return (self.end - self.start) / max(self.length, 1e-9)


@dataclass(frozen=True, eq=False)
class Zone:
    """A piece of floor of one thickness. Stacked slabs, such as a drop panel under a floor, add up."""

    plan: Geometry
    bottom: float  # of the load-bearing layers; for a sloping slab, at its centroid
    top: float
    slab: Part  # the main one
    weight: float  # N/mm2 of plan, all layers
    span: Floats | None = None  # a one-way floor's direction in plan
    exposed: Geometry | None = None  # the share of `plan` with no slab above it: roof
    load_keys: LoadKeys | None = None  # of stacked slabs together; otherwise those of `slab` hold

    @property
    def thickness(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True, eq=False)
class Floor:
    """Slabs and beams that touch at one level and are analysed as one. It may consist of beams alone."""

    id: str
    storey: str
    slabs: tuple[Part, ...]
    beams: tuple[Part, ...]  # a beam's `weight` leaves out what lies within a slab
    zones: tuple[Zone, ...]  # they do not overlap
    outline: Geometry  # all zones, with the joints between slabs closed; empty without slabs
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Support:
    """`upper` rests on `lower`. Each is the id of a floor or of a part that is in no floor; `lower` may be GROUND."""

    upper: str
    lower: str
    contact: Geometry  # an area in plan, never empty; for a gap or a side contact, on `lower`
    level: float
    gap: float = 0.0
    through: Part | None = None  # the slab or beam that lies between them
    touches: tuple[Part, ...] = ()  # the floor's slabs and beams at the contact, where `upper` or `lower` is a floor
    hung: bool = False  # a floor that hangs from the foot of a transfer wall
    yields: bool = False  # a wall that may sink away under this floor, which can stand without it


@dataclass(frozen=True, eq=False)
class Structure:
    building: Building
    parts: Mapping[str, Part]  # slabs and beams too
    floors: Mapping[str, Floor]
    supports: tuple[Support, ...]  # no cycles; what has none floats, and its load is lost
    order: tuple[str, ...]  # floors and the parts outside them, each before all that carries it
    transfer_walls: frozenset[str] = frozenset()  # concrete walls that are carried at separate points
    hosted: Mapping[str, Bars] = field(default_factory=dict)  # by part: the whole of every bar that enters it
    embedded: Mapping[str, tuple[Element, ...]] = field(default_factory=dict)  # by pile: steel that stands inside it
    aliases: Mapping[str, str] = field(default_factory=dict)  # key of a duplicate element: key of the copy kept
    findings: Mapping[str, tuple[CheckResult, ...]] = field(default_factory=dict)  # `load_path.*`, by part
    doubts: Mapping[str, str] = field(default_factory=dict)  # part or floor: why load may be missing from it
    skipped: tuple[Skipped, ...] = ()
    assumptions: tuple[str, ...] = ()

    def with_role(self, role: Role) -> list[Part]:
        return [part for part in self.parts.values() if part.role == role]

    def under(self, node: str) -> list[Support]:
        """What this floor or part rests on."""
        return self._by_end[0].get(node, [])

    def over(self, node: str) -> list[Support]:
        """What rests on this floor or part."""
        return self._by_end[1].get(node, [])

    def holds_head(self, column: Part) -> bool:
        """Whether something that has other supports too meets its head. The building as a whole counts as braced."""
        for support in self.over(column.id):
            upper = self.parts.get(support.upper)
            has_others = len(self.under(support.upper)) > 1 and not (upper and upper.role == "weight")
            if has_others or support.through is not None:
                return True
        return False

    def highest_piece(self, column: Part) -> Part:
        """Of the pieces that continue it upward with nothing to hold them at the joints."""
        while not self.holds_head(column):
            uppers = (self.parts.get(support.upper) for support in self.over(column.id))
            pieces = [upper for upper in uppers if upper and upper.role == "column"]
            if len(pieces) != 1:
                break
            column = pieces[0]
        return column

    def is_cantilever(self, column: Part) -> bool:
        return not (column.spec.keys.braced or self.holds_head(self.highest_piece(column)))

    def bars_of(self, part: Part) -> Bars:
        return self.hosted.get(part.id) or Bars.empty()

    def graded_bars(self, part: Part) -> Bars:
        """Each with a grade: that of the settings, else its own, else the part's."""
        bars, spec = self.bars_of(part), part.spec
        is_own = (bars.f_yk > 0) & (spec.sources["steel"] != "settings")
        return replace(bars, f_yk=np.where(is_own, bars.f_yk, spec.steel.f_yk))

    @cached_property
    def floor_of(self) -> dict[str, Floor]:
        """By the id of a slab or beam."""
        return {part.id: floor for floor in self.floors.values() for part in floor.slabs + floor.beams}

    @cached_property
    def _by_end(self) -> tuple[dict[str, list[Support]], dict[str, list[Support]]]:
        by_upper, by_lower = defaultdict(list), defaultdict(list)
        for support in self.supports:
            by_upper[support.upper].append(support)
            by_lower[support.lower].append(support)
        return by_upper, by_lower
