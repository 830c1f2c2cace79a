"""A transfer wall and the storeys on it by hand statics, on the loads that any method of analysis brings to them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadpath.analysis.loads.sampling import COMPACT
from loadpath.model.base import Floats
from loadpath.model.cases import GRAVITY, of_nature
from loadpath.model.frame import Frame, wall_frame
from loadpath.model.loads import Applied, Takedown
from loadpath.model.plans import centre_of
from loadpath.model.structure import Part, Structure, Support
from loadpath.model.wall_stacks import sharing, storeys_on

SLIGHT = 0.05  # of the imposed load: a span or overhang with less is not loaded apart
_OVER_SUPPORT = 100.0
_ONE_SUPPORT = 1000.0  # supports that lie closer together than this act as one
_NOISE = 0.01  # of a reaction


@dataclass(frozen=True, eq=False)
class WallStatics:
    wall: Part
    structure: Structure
    takedown: Takedown

    @cached_property
    def storeys(self) -> list[list[Part]]:
        return [[self.wall], *storeys_on(self.wall, self.structure)]

    @cached_property
    def supports(self) -> list[Support]:
        return self.structure.under(self.wall.id)

    @cached_property
    def loads(self) -> list[tuple[Part, Applied]]:
        """What reaches the stack from outside, each with the wall that it meets.

        In the whole-building model, a floor or a crossing wall that holds the stack up is left out, and a wall that
        rests on it brings at least its reaction by statics.
        """
        inside = self._ids | {support.lower for support in self.supports}
        inside |= {name for names in self._neighbours for name in names}
        loads = [(part, each) for part, each in self._applied if each.origin not in inside]
        if not self.takedown.walls:
            return loads
        return [(part, each) for part, each in loads if not self._holds_up(each)] + self._lacking_from_walls()

    @cached_property
    def reactions(self) -> Floats:
        """(supports, cases): those of the analysis, without what a wall on the same column passes through this one."""
        found = np.array([self.takedown.reaction(support).force[0] for support in self.supports])
        for reaction, names in zip(found, self._neighbours, strict=True):
            reaction -= sum(each.forces.sum(axis=0) for _, each in self._applied if each.origin in names)
        return found

    @cached_property
    def shortfall(self) -> Floats:
        """(supports, cases): by how much the analysis stays below the gravity reactions of a wall on two supports."""
        is_determinate = len(self._centres) == 2 and all(self._length(each) <= COMPACT for each in self.supports)
        if not (self.takedown.walls and is_determinate and self.loads):
            return np.zeros_like(self.reactions)
        is_gravity = np.arange(len(self.takedown.cases)) < len(GRAVITY)
        real = np.equal.outer(self._group, self._group) @ self.reactions / np.bincount(self._group)[self._group, None]
        lacking = (self._unit_reactions @ self._forces - real) * is_gravity
        return lacking * (lacking.sum(axis=1) > _NOISE * np.abs(real @ is_gravity))[:, None]

    @cached_property
    def imposed_by_stretch(self) -> Floats:
        """(supports, stretches, cases), as on a continuous beam. That spreads load further than a deep wall does."""
        if len(self._centres) < 2 or not self.loads:
            return np.zeros((len(self.supports), 1, len(self.takedown.cases)))
        imposed = self._forces * of_nature(self.takedown.cases, "imposed")
        shares = in_stretches(self._centres, self._x)
        shares *= (shares @ np.abs(imposed).sum(axis=1) > SLIGHT * np.abs(imposed).sum())[:, None]
        return (self._unit_reactions[:, None] * shares) @ imposed

    @cached_property
    def _ids(self) -> set[str]:
        return {part.id for storey in self.storeys for part in storey}

    @cached_property
    def _applied(self) -> list[tuple[Part, Applied]]:
        parts = (part for storey in self.storeys for part in storey)
        return [(part, each) for part in parts for each in self.takedown.loads[part.id].applied]

    @cached_property
    def _neighbours(self) -> list[set[str]]:
        """For each support, the walls of the stacks that share its column."""
        others = (sharing(support, self.structure)[1:] for support in self.supports)
        return [{name for each in group for name in self._of(each.upper)._ids} for group in others]

    def _of(self, wall: str) -> "WallStatics":
        return WallStatics(self.structure.parts[wall], self.structure, self.takedown)

    def _holds_up(self, applied: Applied) -> bool:
        other = self.structure.parts.get(applied.origin)
        is_neighbour = applied.origin in self.structure.floors or (other is not None and other.role == "wall")
        return is_neighbour and bool(applied.forces[:, : len(GRAVITY)].sum() < 0)

    def _lacking_from_walls(self) -> list[tuple[Part, Applied]]:
        """What a carried wall lacks of its static reaction, after all that its storeys pass on at their corners."""
        found = []
        for part in (part for storey in self.storeys for part in storey):
            for support in self.structure.over(part.id):
                if (
                    support.upper not in self.structure.transfer_walls
                    or self.structure.parts[support.upper].elevation is None
                ):
                    continue
                upper = self._of(support.upper)
                higher = [each for _, each in self._applied if each.origin in upper._ids - {support.upper}]
                at_corners = sum(each.forces.sum(axis=0) for each in higher if not self._holds_up(each))
                lacking = upper.shortfall[upper.supports.index(support)] - at_corners
                lacking[len(GRAVITY) :] = 0.0
                if lacking.sum() > 0:
                    point = np.append(centre_of(support.contact), support.level)
                    found.append((part, Applied(support.upper, point[None], lacking[None], contact=support.contact)))
        return found

    @cached_property
    def _frame(self) -> Frame:
        return wall_frame(self.wall)

    def _length(self, support: Support) -> float:
        return self._frame.patch(support.contact, self.wall.width)[2]

    @cached_property
    def _at(self) -> Floats:
        return self._frame.plan(np.array([centre_of(each.contact) for each in self.supports]).reshape(-1, 2))[:, 0]

    @cached_property
    def _centres(self) -> Floats:
        ordered = np.sort(self._at)
        groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > _ONE_SUPPORT) + 1)
        return np.array([group.mean() for group in groups if len(group)])

    @cached_property
    def _group(self) -> np.ndarray:
        """For each support, the number of its centre."""
        return np.abs(self._at[:, None] - self._centres).argmin(axis=1)

    @cached_property
    def _x(self) -> Floats:
        return self._frame.plan(np.vstack([each.points for _, each in self.loads]))[:, 0]

    @cached_property
    def _forces(self) -> Floats:
        return np.vstack([each.forces for _, each in self.loads])

    @cached_property
    def _unit_reactions(self) -> Floats:
        """(supports, points of load)."""
        influence = _influence(self._centres / self.wall.length, self._x / self.wall.length)
        return influence[self._group] / np.bincount(self._group)[self._group, None]


def in_stretches(supports: Floats, x: Floats) -> Floats:
    """(stretches, loads): the share of each load on each overhang and span. One right over a support is on both."""
    past = np.clip((x - supports[:, None]) / _OVER_SUPPORT + 0.5, 0, 1)
    return -np.diff(past, axis=0, prepend=1.0, append=0.0)


def _influence(supports: Floats, x: Floats) -> Floats:
    """(supports, loads): the reactions to unit loads. An influence line is the cubic spline through its support."""

    def terms(places: Floats) -> Floats:
        return np.vstack([np.abs(supports[:, None] - places) ** 3, np.ones(len(places)), places])

    left = terms(supports)
    system = np.hstack([left, np.vstack([left[-2:].T, np.zeros((2, 2))])])
    return np.linalg.solve(system, terms(x))[:-2]
