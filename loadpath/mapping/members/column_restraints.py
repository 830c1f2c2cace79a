"""What holds the two ends of a column, EN 1992-1-1 5.8.3.2(3) to (5)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from loadpath.mapping import tolerances as tol
from loadpath.model.base import Floats
from loadpath.model.members.column import PINNED
from loadpath.model.plans import centre_of
from loadpath.model.rows import PARALLEL, ColumnRows, are_parallel
from loadpath.model.section import Section
from loadpath.model.section_properties import second_moments
from loadpath.model.structure import GROUND, Floor, Part, Structure, Support

Springs: TypeAlias = list[tuple[float, float]]  # each a stiffness against a slope, and that slope's angle in plan
Flexibilities: TypeAlias = tuple[float, float]  # about the strong and the weak axis

_FOUNDATION = 1.0  # relative flexibility of a footing or cap under a braced column
_RIGID = 0.1
_CRACKED = 2.0  # times EI / l: half of the 4 EI / l of an uncracked beam
_STRIP = 0.25  # width of slab that restrains a column, as a share of the span


@dataclass(frozen=True)
class Restraint:
    """About one axis."""

    free_length: float
    braced: bool
    k_foot: float
    k_head: float
    k_foot_sway: float  # in a frame that sways, where a foundation counts as fixed


class _Slide(NamedTuple):
    """What meets a column's head holds it in one direction only."""

    across: Floats  # the other direction
    sways: bool  # a slab on one row of columns; otherwise a lone beam

    def frees(self, direction: Floats) -> bool:
        return not are_parallel(direction, np.array([-self.across[1], self.across[0]]))


class Restraints:
    def __init__(self, structure: Structure, fixed: bool) -> None:
        self._structure, self._fixed = structure, fixed
        self._rows = ColumnRows(structure)
        self._slides: dict[str, _Slide | None] = {}
        self._springs: dict[str, Springs] = {}
        self._stiffnesses: dict[str, Springs] = {}
        self._zones: dict[str, shapely.STRtree] = {}
        self._lying: dict[str, shapely.STRtree] = {}
        self._beam_supports: dict[str, dict[str, list[Floats]]] = {}

    def of(self, column: Part, section: Section) -> list[Restraint]:
        """About the strong and the weak axis. Pieces with nothing to hold the joint that way buckle together."""
        restraints, ends = [], {}
        for axis, direction in enumerate(section.axes()):
            pieces = self._pieces(column, direction)
            lowest, highest, stated = pieces[0], pieces[-1], column.spec.keys.braced
            slide = self._slide(highest)
            sways = bool(slide and slide.sways and slide.frees(direction) and not stated)
            braced = self._structure.holds_head(highest) and not sways if stated is None else stated
            if (key := (lowest.id, highest.id, braced)) not in ends:
                ends[key] = (
                    self._at_foot(column, lowest, braced),
                    self._at_head(column, highest),
                    self._at_foot(column, lowest, braced=not self._structure.is_founded(lowest)),
                )
            foot, head, swaying = ends[key]
            length = sum(piece.length for piece in pieces)
            restraints.append(Restraint(length, braced, foot[axis], PINNED if sways else head[axis], swaying[axis]))
        return restraints

    def _pieces(self, column: Part, direction: Floats) -> list[Part]:
        """From the lowest up."""
        under, pieces = self._structure.under, [column]
        while (lower := self._only_column(under(pieces[0].id), "lower")) and self._runs_on(lower, direction):
            pieces.insert(0, lower)
        while self._runs_on(pieces[-1], direction) and (upper := self._next(pieces[-1])):
            pieces.append(upper)
        return pieces

    def _next(self, column: Part) -> Part | None:
        return self._only_column(self._structure.over(column.id), "upper")

    def _runs_on(self, column: Part, direction: Floats) -> bool:
        """Past its head. A frame that has only lone beams up to its top lacks its floors, and counts as braced."""
        if not self._structure.holds_head(column):
            return True
        if not ((slide := self._slide(column)) and slide.frees(direction)):
            return False
        while upper := self._next(column):
            column, slide = upper, self._slide(upper)
            if self._structure.holds_head(column) and not (slide and not slide.sways and slide.frees(direction)):
                return True
        return False

    def _slide(self, column: Part) -> _Slide | None:
        if column.id not in self._slides:
            sway = self._rows.sway(column)
            across = self._across_lone_beam(column) if sway is None else sway
            self._slides[column.id] = None if across is None else _Slide(across, sway is not None)
        return self._slides[column.id]

    def _across_lone_beam(self, column: Part) -> Floats | None:
        """Where only beams in one direction meet its head, with no slab or cross beam near."""
        met: list[Part] = []
        for support in self._structure.holders(column):
            parts = (support.through,) if support.through else support.touches
            if not parts or self._role(support.upper) == "wall" or any(part.role != "beam" for part in parts):
                return None
            met += parts
        if not met:
            return None
        along = _in_plan(met[0])
        for floor in {self._structure.floor_of[beam.id] for beam in met}:
            if floor.id not in self._lying:
                self._lying[floor.id] = shapely.STRtree([part.plan for part in floor.slabs + floor.beams])
            lying = floor.slabs + floor.beams
            near = (lying[n] for n in self._lying[floor.id].query(column.plan, "dwithin", tol.HOLDS_BEAM))
            if any(part.role == "slab" or not are_parallel(_in_plan(part), along) for part in near):
                return None
        return np.array([-along[1], along[0]])

    def _only_column(self, supports: list[Support], side: str) -> Part | None:
        parts = [self._structure.parts.get(getattr(support, side)) for support in supports]
        columns = [part for part in parts if part and part.role == "column"]
        return columns[0] if len(columns) == 1 else None

    def _role(self, node: str) -> str:
        part = self._structure.parts.get(node)
        return "floor" if node in self._structure.floors else part.role if part else GROUND

    def _with_role(self, nodes: Sequence[str], role: str) -> list[Part]:
        return [self._structure.parts[node] for node in nodes if self._role(node) == role]

    def _at_head(self, column: Part, highest: Part) -> Flexibilities:
        walls = self._with_role([support.upper for support in self._structure.over(highest.id)], "wall")
        return self._flexibility(column, self._joint(highest), self._floors_on(highest), walls)

    def _at_foot(self, column: Part, lowest: Part, braced: bool) -> Flexibilities:
        supports = self._structure.under(lowest.id)
        roles = {self._role(support.lower) for support in supports}
        if not braced:  # it could not stand on a pin
            most = _FOUNDATION if roles & {"floor", "column"} else _RIGID
            strong, weak = self._at_foot(column, lowest, braced=True)
            return min(strong, most), min(weak, most)
        if self._fixed and roles & {"footing", "cap"}:
            return _FOUNDATION, _FOUNDATION
        if lower := self._only_column(supports, "lower"):
            return self._flexibility(column, self._joint(lower), self._floors_on(lower), [])
        springs = [spring for each in supports for spring in self._floor(lowest, lowest.start, each.lower, each)]
        walls = self._with_role([support.lower for support in supports], "wall")
        return self._flexibility(column, self._stiffness(lowest), springs, walls)

    def _flexibility(self, column: Part, joint: Springs, springs: Springs, walls: Sequence[Part]) -> Flexibilities:
        """k = (theta / M) (EI / l), where EI / l is that of all the columns at the joint."""
        if not self._fixed or column.section is None:
            return PINNED, PINNED
        planes = [_angle(wall) for wall in walls if wall.family == "concrete" and wall.elevation is not None]

        def along(angle: float) -> float:
            if any(math.cos(angle - plane) ** 2 >= PARALLEL for plane in planes):
                return _RIGID
            return min(max(round(_along(joint, angle) / max(_along(springs, angle), 1.0), 3), _RIGID), PINNED)

        return along(column.section.angle), along(column.section.angle + math.pi / 2)

    def _joint(self, column: Part) -> Springs:
        uppers = self._with_role([support.upper for support in self._structure.over(column.id)], "column")
        return [spring for part in (column, *uppers) for spring in self._stiffness(part)]

    def _stiffness(self, column: Part) -> Springs:
        """EI / l about its two axes."""
        if column.id not in self._stiffnesses:
            self._stiffnesses[column.id] = []
            if (section := self._structure.shaft_of(column)) and column.family == "concrete":
                (I_u, _), (_, I_v) = second_moments(section).tolist()
                E_l = column.spec.concrete.E_cm / max(column.length, 1.0)
                self._stiffnesses[column.id] = [(E_l * I_u, section.angle), (E_l * I_v, section.angle + math.pi / 2)]
        return self._stiffnesses[column.id]

    def _floors_on(self, column: Part) -> Springs:
        if column.id not in self._springs:
            supports = self._structure.over(column.id)
            self._springs[column.id] = [
                s for each in supports for s in self._floor(column, column.end, each.upper, each)
            ]
        return self._springs[column.id]

    def _floor(self, column: Part, point: Floats, node: str, support: Support) -> Springs:
        """M / theta. Only concrete that can be cast with the column counts, and no canopy that it alone carries."""
        floor = self._structure.floors.get(node)
        if floor is None or support.gap or support.hinged:
            return []
        if node == support.upper and len(self._structure.under(node)) == 1:
            return []
        cast = [part for part in support.touches if part.family == "concrete"]
        springs = [self._beam(floor, part, point) for part in cast if part.role == "beam"]
        return springs + (self._slab(column, floor, point) if len(springs) < len(cast) else [])

    def _slab(self, column: Part, floor: Floor, point: Floats) -> Springs:
        """A strip whose width is a share of its span has a stiffness that does not depend on the span."""
        if (section := column.section) is None or not floor.zones:
            return []
        if floor.id not in self._zones:
            self._zones[floor.id] = shapely.STRtree([zone.plan for zone in floor.zones])
        x, y, _ = point.tolist()
        angles = [section.angle + quarter * math.pi / 2 for quarter in range(4)]
        reaches = [side / 2 + tol.PAST_DROP_PANEL for side in (section.h, section.b) * 2]
        probes = [(x + r * math.cos(angle), y + r * math.sin(angle)) for r, angle in zip(reaches, angles, strict=True)]
        sides = [0.0] * 4
        for side, number in self._zones[floor.id].query(shapely.points(probes), "intersects").T.tolist():
            zone = floor.zones[number]
            if zone.span is None and zone.slab.family == "concrete":
                sides[side] = _CRACKED * _STRIP * zone.slab.spec.concrete.E_cm * zone.thickness**3 / 12
        # Along an edge, half of the strip is missing.
        return [(sides[n] * (1.0 if sides[n - 1] and sides[n - 3] else 0.5), angles[n]) for n in range(4)]

    def _beam(self, floor: Floor, beam: Part, point: Floats) -> tuple[float, float]:
        """Each span that runs from here to another support. A cantilever restrains nothing."""
        if floor.id not in self._beam_supports:
            by_beam = self._beam_supports[floor.id] = defaultdict(list)
            for support in self._structure.under(floor.id):
                for part in support.touches:
                    if part.role == "beam":
                        by_beam[part.id].append(centre_of(support.contact))
        offsets = [float((other - point[:2]) @ beam.direction[:2]) for other in self._beam_supports[floor.id][beam.id]]
        spans = (min((way * at for at in offsets if way * at > tol.TWIN_SUPPORT), default=math.inf) for way in (1, -1))
        depth = max(beam.top - beam.bottom - abs(float(beam.end[2] - beam.start[2])), 0.0)  # without its rise
        EI = beam.spec.concrete.E_cm * beam.width * depth**3 / 12
        return sum(_CRACKED * EI / span for span in spans), _angle(beam)


def _along(springs: Springs, angle: float) -> float:
    return sum(stiffness * math.cos(angle - own) ** 2 for stiffness, own in springs)


def _in_plan(part: Part) -> Floats:
    return np.array([math.cos(_angle(part)), math.sin(_angle(part))])


def _angle(part: Part) -> float:
    return math.atan2(part.direction[1], part.direction[0])
