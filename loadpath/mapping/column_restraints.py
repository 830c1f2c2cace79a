"""What holds the two ends of a column, EN 1992-1-1 5.8.3.2(3) to (5)."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from loadpath.model.base import Floats
from loadpath.model.members.column import PINNED
from loadpath.model.section_properties import second_moments
from loadpath.model.structure import GROUND, Floor, Part, Structure, Support

_FOUNDATION = 1.0  # relative flexibility of a footing or cap under a braced column
_RIGID = 0.1
_CRACKED = 2.0  # times EI / l: half of the 4 EI / l of an uncracked beam
_STRIP = 0.25  # width of slab that restrains a column, as a share of the span
_REACH = 1200.0  # from the column's face to where the slab is measured, past most drop panels
_IN_PLANE = 0.87  # cosine up to which a wall restrains bending in its own plane
_NO_SPRING = np.zeros((2, 2))


@dataclass(frozen=True)
class Restraint:
    free_length: float
    braced: bool
    k_foot: Floats  # about the strong and the weak axis
    k_head: Floats


class Restraints:
    def __init__(self, structure: Structure, fixed: bool) -> None:
        self._structure, self._fixed = structure, fixed
        self._springs: dict[str, Floats] = {}
        self._stiffnesses: dict[str, Floats] = {}
        self._zones: dict[str, shapely.STRtree] = {}
        self._beam_supports: dict[str, dict[str, list[Floats]]] = {}

    def of(self, column: Part) -> Restraint:
        """Pieces that stand on each other with no floor at the joint buckle together."""
        lowest, highest, length = column, column, column.length
        while (lower := self._only_column(self._structure.under(lowest.id), "lower")) and not self._is_held(lower):
            lowest, length = lower, length + lower.length
        while not self._is_held(highest) and (upper := self._only_column(self._structure.over(highest.id), "upper")):
            highest, length = upper, length + upper.length
        keyed = column.spec.keys.braced
        braced = self._is_held(highest) if keyed is None else keyed
        return Restraint(length, braced, self._at_foot(column, lowest, braced), self._at_head(column, highest))

    def _only_column(self, supports: list[Support], side: str) -> Part | None:
        parts = [self._structure.parts.get(getattr(support, side)) for support in supports]
        columns = [part for part in parts if part and part.role == "column"]
        return columns[0] if len(columns) == 1 else None

    def _is_held(self, column: Part) -> bool:
        """Whether something that has other supports too meets its head. The building as a whole counts as braced."""
        structure = self._structure
        return any(
            support.through is not None
            or (len(structure.under(support.upper)) > 1 and self._role(support.upper) != "weight")
            for support in structure.over(column.id)
        )

    def _role(self, node: str) -> str:
        part = self._structure.parts.get(node)
        return "floor" if node in self._structure.floors else part.role if part else GROUND

    def _at_head(self, column: Part, highest: Part) -> Floats:
        supports = self._structure.over(highest.id)
        walls = [self._structure.parts[each.upper] for each in supports if self._role(each.upper) == "wall"]
        return self._flexibility(column, self._joint(highest), self._floor_spring(highest), walls)

    def _at_foot(self, column: Part, lowest: Part, braced: bool) -> Floats:
        supports = self._structure.under(lowest.id)
        roles = {self._role(support.lower) for support in supports}
        if not braced:  # it could not stand otherwise
            return np.minimum(
                self._at_foot(column, lowest, braced=True), _RIGID if roles - {"floor", "column"} else 1.0
            )
        if self._fixed and roles & {"footing", "cap"}:
            return np.full(2, _FOUNDATION)
        if lower := self._only_column(supports, "lower"):
            return self._flexibility(column, self._joint(lower), self._floor_spring(lower), [])
        on_floors = [support for support in supports if support.lower in self._structure.floors and not support.gap]
        spring = sum((self._spring(lowest, lowest.start, each.lower, each.touches) for each in on_floors), _NO_SPRING)
        walls = [self._structure.parts[each.lower] for each in supports if self._role(each.lower) == "wall"]
        return self._flexibility(column, self._stiffness(lowest), spring, walls)

    def _flexibility(self, column: Part, joint: Floats, spring: Floats, walls: list[Part]) -> Floats:
        """k = (theta / M) (EI / l), where EI / l is that of all the columns at the joint."""
        if not self._fixed or column.section is None:
            return np.full(2, PINNED)
        axes = column.section.axes()
        k = ((axes @ joint) * axes).sum(axis=1) / np.maximum(((axes @ spring) * axes).sum(axis=1), 1.0)
        for wall in walls:
            if wall.family == "concrete" and wall.elevation is not None:
                k = np.where(np.abs(axes @ wall.direction[:2]) >= _IN_PLANE, _RIGID, k)
        return np.clip(np.round(k, 3), _RIGID, PINNED)

    def _joint(self, column: Part) -> Floats:
        uppers = (each.upper for each in self._structure.over(column.id) if self._role(each.upper) == "column")
        return sum((self._stiffness(self._structure.parts[upper]) for upper in uppers), self._stiffness(column))

    def _stiffness(self, column: Part) -> Floats:
        """EI / l on the building's axes."""
        if column.id not in self._stiffnesses:
            inertia = _NO_SPRING
            if column.section and column.family == "concrete":
                axes = column.section.axes()
                inertia = axes.T @ second_moments(column.section) @ axes
            self._stiffnesses[column.id] = column.spec.concrete.E_cm * inertia / max(column.length, 1.0)
        return self._stiffnesses[column.id]

    def _floor_spring(self, column: Part) -> Floats:
        """Of the floors on this column's head."""
        if column.id not in self._springs:
            floors = (each for each in self._structure.over(column.id) if each.upper in self._structure.floors)
            springs = (self._spring(column, column.end, each.upper, each.touches) for each in floors if not each.gap)
            self._springs[column.id] = sum(springs, _NO_SPRING)
        return self._springs[column.id]

    def _spring(self, column: Part, point: Floats, floor_id: str, touches: tuple[Part, ...]) -> Floats:
        """M / theta on the building's axes. Only concrete that can be cast with the column counts."""
        floor, cast = self._structure.floors[floor_id], [part for part in touches if part.family == "concrete"]
        spring = sum((self._beam_spring(floor, part, point) for part in cast if part.role == "beam"), _NO_SPRING)
        if any(part.role == "slab" for part in cast):
            spring = spring + self._slab_spring(column, floor, point)
        return spring

    def _slab_spring(self, column: Part, floor: Floor, point: Floats) -> Floats:
        """A strip whose width is a share of its span has a stiffness that does not depend on the span."""
        if column.section is None or not floor.zones:
            return _NO_SPRING
        if floor.id not in self._zones:
            self._zones[floor.id] = shapely.STRtree([zone.plan for zone in floor.zones])
        axes = column.section.axes()
        reach = axes * (np.array([[column.section.h], [column.section.b]]) / 2 + _REACH)
        probes = shapely.points(point[:2] + np.concatenate([reach, -reach]))
        sides = np.zeros(4)
        for side, number in self._zones[floor.id].query(probes, "intersects").T.tolist():
            zone = floor.zones[number]
            if zone.span is None and zone.slab.family == "concrete":
                sides[side] = _CRACKED * _STRIP * zone.slab.spec.concrete.E_cm * zone.thickness**3 / 12
        # Along an edge, half of the strip is missing.
        width = np.maximum((sides.reshape(2, 2) > 0).mean(axis=0)[::-1], 0.5)
        return axes.T @ np.diag((sides[:2] + sides[2:]) * width) @ axes

    def _beam_spring(self, floor: Floor, beam: Part, point: Floats) -> Floats:
        """Each span that runs from here to another support. A cantilever restrains nothing."""
        if floor.id not in self._beam_supports:
            by_beam = self._beam_supports[floor.id] = defaultdict(list)
            for support in self._structure.under(floor.id):
                for part in support.touches:
                    if part.role == "beam":
                        by_beam[part.id].append(shapely.get_coordinates(support.contact.centroid)[0])
        along = beam.direction[:2]
        offsets = [float((other - point[:2]) @ along) for other in self._beam_supports[floor.id][beam.id]]
        spans = (min((sense * each for each in offsets if sense * each > 1000), default=np.inf) for sense in (1, -1))
        EI = beam.spec.concrete.E_cm * beam.width * _depth(beam) ** 3 / 12
        return sum(_CRACKED * EI / span for span in spans) * np.outer(along, along)


def _depth(beam: Part) -> float:
    """Without the rise of a sloping beam."""
    return max(beam.top - beam.bottom - abs(float(beam.end[2] - beam.start[2])), 0.0)
