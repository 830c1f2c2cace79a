"""The loads that reach a transfer wall and the storeys on it from outside.

What one storey puts on the next is left out: elastic walls arch, and would spare the tie a force that it must carry
once they crack.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from loadpath.analysis.actions import load_cases as shared
from loadpath.analysis.actions.load_cases import Source
from loadpath.analysis.loads.sampling import COMPACT, divisions, lever_rule, midpoints
from loadpath.analysis.takedown.wall_spans import WallStatics
from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.frame import Frame, wall_frame
from loadpath.model.loads import SELF_WEIGHT, Applied, Takedown
from loadpath.model.members.transfer_wall import TransferWall
from loadpath.model.plans import centre_of
from loadpath.model.structure import GREATEST_GAP, TOUCH, Part, Structure

_LOW = 0.7  # of the height, or of the span if that is less: a load that acts below this must be hung up
_CELL = 400.0  # spread loads are gathered into lengths of about this
_MOST_CELLS = 60
_NOISE = 0.01  # of the whole load
_SPREAD = "floor or given load"


@dataclass(frozen=True, eq=False)
class WallLoads:
    wall: TransferWall
    structure: Structure
    takedown: Takedown

    @cached_property
    def part(self) -> Part:
        return self.structure.parts[self.wall.parts[0]]

    @cached_property
    def frame(self) -> Frame:
        return wall_frame(self.part, self.wall.origin)

    @cached_property
    def sources(self) -> list[Source]:
        """Gravity load as an engineer would take it down, with what wind adds to the reactions."""
        is_gravity = of_nature(self.takedown.cases, "permanent", "imposed", "snow", state=None)
        counted = of_nature(self.takedown.cases, "permanent", "imposed")
        is_short = self._unbalanced[0, counted].sum() > _NOISE * self._reactions[:, counted].sum()
        return self._merged([*self._outside, *self._balancing(self._unbalanced * (is_short | ~is_gravity))])

    @cached_property
    def balanced_sources(self) -> list[Source]:
        """The same loads, in balance with `reactions` in every load case."""
        return self._merged([*self._outside, *self._balancing(self._unbalanced)])

    @cached_property
    def reactions(self) -> Floats:
        """(patches, cases): those of the building's analysis, with every span loaded."""
        return self.to_patches @ self._reactions

    @cached_property
    def to_patches(self) -> Floats:
        """(patches, supports): the share of each support's reaction that each of the wall's patches takes."""
        supports, centres = self.structure.under(self.part.id), np.array([patch.x for patch in self.wall.supports])
        halves = np.array([patch.length / 2 for patch in self.wall.supports])
        shares = np.zeros((len(centres), len(supports)))
        for number, support in enumerate(supports):
            for piece in shapely.get_parts(support.contact):
                if piece.area > 0:
                    shares[(np.abs(centres - self.frame.patch(piece)[0]) - halves).argmin(), number] += piece.area
        return shares / shares.sum(axis=0)

    @cached_property
    def _reactions(self) -> Floats:
        return self.statics.reactions

    @cached_property
    def statics(self) -> WallStatics:
        return WallStatics(self.part, self.structure, self.takedown)

    @cached_property
    def _outside(self) -> list[Source]:
        """A row for a wall in the stack replaces all that reaches it and the storeys on it."""
        loads = _by_origin(self.statics.loads)
        sources: list[Source] = []
        for storey in reversed(self.statics.storeys):
            sources += [self._source(applied, part) for part, applied in loads if part in storey]
            rows = [shared.rows_of(part) for part in storey]
            if storey[0] is not self.part and any(rows) and sources:
                sources = self._with_rows(sources, storey)
        return sources

    def _with_rows(self, sources: Sequence[Source], storey: Sequence[Part]) -> list[Source]:
        """Walls side by side share the load from above by their lengths."""
        places = [place for source in sources for place in source.places]
        values = np.concatenate([source.values for source in sources]) / sum(part.length for part in storey)
        return [Source(places, values * part.length, part, shared.rows_of(part)) for part in storey]

    def _source(self, applied: Applied, receiver: Part) -> Source:
        wall, frame, upper = self.wall, self.frame, self.structure.parts.get(applied.origin)
        level = float(applied.points[:, 2].min() - frame.origin[2])
        if upper and upper.role == "wall" and upper.bottom < receiver.top - GREATEST_GAP:  # its strut ends at its foot
            level = min(level, float(max(upper.bottom, receiver.bottom) - frame.origin[2]))
        acts = receiver is self.part or receiver.id in wall.storeys
        is_weight = applied.origin == SELF_WEIGHT and acts
        low = self._hanging_level(level) if acts and not is_weight else None
        patch = None if applied.contact is None else frame.patch(shared.footprint(applied, upper), wall.thickness)
        if upper and patch is None:  # a wall that is cast against it
            x = float(frame.plan(applied.points)[:, 0].mean().round(1))
            patch = (x, 0.0, round(upper.width, 1), wall.thickness)
        if upper and patch and upper.role != "weight" and (upper.role == "column" or patch[2] <= COMPACT):
            spread = patch if acts else self._fanned_out(patch, level - wall.height)
            places, values = shared.as_patch(applied, frame, spread, name=upper.name, level=low)
        else:
            name = SELF_WEIGHT if is_weight else upper.name if upper else _SPREAD
            places, values = shared.as_points(applied, frame, name=name, level=low, length=round(applied.spread, 1))
        rows = shared.rows_reaching(upper, self.structure, self.takedown)
        return Source(places, _in_plane(values), upper, rows)

    def _hanging_level(self, level: float) -> float | None:
        wall = self.wall
        sole = wall.sole.depth if wall.sole else 0.0
        places = [0.0, *(patch.x for patch in wall.supports), wall.length]
        height = min(wall.height, max(np.diff(places))) if wall.joints else wall.height
        if level >= _LOW * height:
            return None
        return round(level, 1) if level > sole + TOUCH else sole - TOUCH

    def _fanned_out(self, patch: tuple[float, ...], rise: float) -> tuple[float, ...]:
        """A load from above the deep beam spreads at 1 in 2 on its way down, as far as the nearer end lets it."""
        x, y, length, _ = patch
        room = 2 * min(x, self.wall.length - x)
        return x, y, round(max(min(length + rise, room), length), 1), 0.0

    @cached_property
    def _unbalanced(self) -> Floats:
        """(2, cases): the force, and the moment about the middle, by which the reactions exceed the loads."""
        middle = self.wall.length / 2
        lacking = np.zeros((2, len(self.takedown.cases)))
        for support, force in zip(self.statics.supports, self._reactions, strict=True):
            reaction, (x, _) = self.takedown.reaction(support), self.frame.plan(centre_of(support.contact))
            lacking += np.outer((1.0, x - middle), force)
            is_clamped = self.frame.patch(support.contact)[2] > COMPACT or len(self.wall.supports) == 1
            if reaction.moment is not None and is_clamped:
                lacking[1] += self.frame.axes[0, :2] @ reaction.moment[0]
        for source in self._outside:
            arms = np.array([place["x"] - middle for place in source.places])
            lacking -= [source.values[:, 0].sum(axis=0), arms @ source.values[:, 0] + source.values[:, 1].sum(axis=0)]
        return lacking

    def _balancing(self, lacking: Floats) -> Iterator[Source]:
        """A force and a moment as a linear pressure on the top, which is how a wall above passes on its overturning."""
        if np.abs(lacking).max(axis=1) @ (1, 1 / self.wall.length) > _NOISE / 10 * np.abs(self._reactions).max():
            arms = self._stations - self.wall.length / 2
            yield self._on_stations(lacking[0] / len(arms) + np.outer(arms / (arms @ arms), lacking[1]), _SPREAD, None)

    @cached_property
    def _stations(self) -> Floats:
        return midpoints(min(max(divisions(self.wall.length, _CELL), 12), _MOST_CELLS)) * self.wall.length

    def _merged(self, sources: Sequence[Source]) -> list[Source]:
        """Spread loads of one level as one row of loads, so that pressure and suction net out."""
        kept, rows = [], dict[tuple[str, float | None], list[Source]]()
        for source in sources:
            place = source.places[0]
            if source.rows or "width" in place or not place["length"]:
                kept.append(source)
            else:
                rows.setdefault((SELF_WEIGHT if place["name"] == SELF_WEIGHT else _SPREAD, place["level"]), []).append(
                    source
                )
        for (name, level), group in rows.items():
            is_few = len(group) == 1 and len(group[0].places) <= _MOST_CELLS
            kept += (
                group
                if is_few
                else [self._on_stations(np.sum(list(map(self._at_stations, group)), axis=0), name, level)]
            )
        return kept

    def _at_stations(self, source: Source) -> Floats:
        """(stations, cases), with the force and the moment of the source."""
        x, length = np.array([(place["x"], place["length"]) for place in source.places]).T
        pieces = (x[:, None] + np.outer(length, midpoints(8) - 0.5)).ravel()
        forces = lever_rule(self._stations, pieces) @ np.repeat(source.values[:, 0], 8, axis=0) / 8
        arms = self._stations - self.wall.length / 2
        return forces + np.outer(arms / (arms @ arms), source.values[:, 1].sum(axis=0))

    def _on_stations(self, forces: Floats, name: str, level: float | None) -> Source:
        length = round(self.wall.length / len(forces), 1)
        places = [{"name": name, "x": round(x, 1), "length": length, "level": level} for x in self._stations.tolist()]
        values = np.zeros((len(forces), 3, forces.shape[1]))
        values[:, 0] = forces
        return Source(places, values)


def _by_origin(loads: Sequence[tuple[Part, Applied]]) -> list[tuple[Part, Applied]]:
    """With the loads that come through one contact joined."""
    joined: dict[tuple[Part, str, int], Applied] = {}
    for part, applied in loads:
        key = (part, applied.origin, id(applied if applied.contact is None else applied.contact))
        if first := joined.get(key):
            points, forces = np.vstack([first.points, applied.points]), np.vstack([first.forces, applied.forces])
            applied = replace(first, points=points, forces=forces)
        joined[key] = applied
    return [(part, applied) for (part, _, _), applied in joined.items()]


def _in_plane(values: Floats) -> Floats:
    """Only the vertical force and the moment in the wall's plane."""
    return values * (np.arange(values.shape[1]) < 2)[:, None]
