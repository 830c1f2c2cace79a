"""Puts the vertical loads on the analytical model, as the columns that the solver takes.

The first columns are the gravity cases that hold any load, permanent load first. Then come the spans that make up the
load patterns, and last the structure's own weight, which is part of the permanent load.
"""

from dataclasses import dataclass

import numpy as np

from loadpath.analysis.building.assembly import Assembly
from loadpath.analysis.building.bodies import Bodies
from loadpath.analysis.building.floors import Floors, PlacedFloor
from loadpath.analysis.building.system import Loads, System
from loadpath.analysis.building.vertical_loads import VerticalLoads
from loadpath.analysis.floors.layout import corners_of, digest
from loadpath.analysis.floors.patterns import PATTERNS
from loadpath.analysis.floors.placing import Placed
from loadpath.analysis.loads.floor_loads import Patch
from loadpath.analysis.loads.ledger import LOAD, Load, actions
from loadpath.model.base import Floats, Ints
from loadpath.model.cases import GRAVITY, PERMANENT, of_nature
from loadpath.model.loads import SELF_WEIGHT
from loadpath.model.settings import Settings

_LIFT = 20e3  # N of tension, and at least a hundredth of the floor's load, lift a floor off a wall
_STILL_NEEDED = 0.2  # of that tension: a bearing that takes more once released is what holds the floor up


@dataclass(frozen=True, eq=False)
class Columns:
    action: Ints  # in GRAVITY, for all but the last
    spans_loaded: Ints  # a case of `Spans`; 0 is every span

    @property
    def present(self) -> Ints:
        return self.action[self.spans_loaded == 0]


class Gravity:
    def __init__(
        self, assembly: Assembly, bodies: Bodies, floors: Floors, loads: VerticalLoads, settings: Settings
    ) -> None:
        self._assembly, self._bodies, self._floors, self._loads = assembly, bodies, floors, loads
        self._weighs = settings.loads.self_weight
        self.columns = _columns(loads, settings.analysis.pattern_loading)
        self._spread: dict[tuple[object, bytes], Placed] = {}
        self.on_bodies, self.resultant = self._on_bodies()
        self._resultants = {name: loads.resultant(name) for name in floors.placed}
        self.resultant += sum(self._resultants.values())
        self.on_plates = {name: self._on_plate(name, floor) for name, floor in floors.placed.items()}

    def loads(self, system: System) -> Loads:
        """All columns."""
        on_feet = {name: self._on_feet(name, system) for name in self.on_plates}
        return Loads(self.on_bodies, on_feet, {name: placed.nodal for name, placed in self.on_plates.items()})

    def lifting(self, name: str) -> np.ndarray:
        """By bearing. Masonry cannot hold a floor down, so where it would be pulled hard it lets go."""
        layout = self._floors.placed[name].mesh.plate.layout
        loose = np.array([not bearing.holds_down for bearing in layout.bearings])
        if not loose.any():
            return loose

        def reactions(released: np.ndarray | None) -> Floats:
            whole = Placed(
                *(each[:, : len(self.columns.present)].sum(axis=1, keepdims=True) for each in self.on_plates[name])
            )
            return layout.by_bearing(self._floors.element(name, released).on_feet(whole)[: 3 * len(layout.feet) : 3, 0])

        before = reactions(None)
        lifting = loose & (before < -max(_LIFT, before.sum() / 100))
        if lifting.any() and np.abs(reactions(lifting)[lifting]).sum() > _STILL_NEEDED * np.abs(before[lifting]).sum():
            return np.zeros_like(lifting)
        return lifting

    def _as_columns(self, load: Load) -> Floats:
        """Loads at points are not patterned: they are there under every pattern."""
        forces = load.forces[:, self.columns.action] * (self.columns.spans_loaded == 0)
        return np.column_stack([forces, load.forces[:, PERMANENT] * (load.origin == SELF_WEIGHT)])

    def _on_bodies(self) -> tuple[Floats, Floats]:
        """The loads on the freedoms, and their `VerticalLoads.resultant`."""
        bodies, count = self._bodies, len(self.columns.action) + 1
        owners, points, forces = [np.zeros(0, np.int64)], [np.zeros((0, 3))], [np.zeros((0, count))]
        for name in (name for name in bodies.of if name not in self._floors.placed):
            for load in self._loads.loads[name]:
                columns = self._as_columns(load)
                if load.origin == SELF_WEIGHT:
                    own, centres, shares = bodies.masses(name, load.points)
                    columns = np.outer(shares, columns.sum(axis=0))
                else:
                    own, centres = bodies.at(name, load.points), load.points
                owners.append(own)
                points.append(centres)
                forces.append(columns)
        places, downward, present = np.vstack(points), np.vstack(forces), self.columns.present
        resultant = np.zeros((3, len(GRAVITY)))
        resultant[:, present] = np.column_stack([np.ones(len(places)), places[:, :2]]).T @ downward[:, : len(present)]
        return -(self._assembly.freedoms.motion(np.concatenate(owners), places)[2::6].T @ downward), resultant

    def _on_plate(self, name: str, floor: PlacedFloor) -> Placed:
        frame, placing, loads = floor.laid.frame, floor.mesh.placing, self._loads.loads[name]
        patches = [Patch(frame.shape(patch.area), patch.pressure) for patch in self._loads.patches.get(name, ())]
        if name not in self._loads.patches:  # a footing, whose weight lies all over it
            loads = [load for load in loads if load.origin != SELF_WEIGHT]
            (footing,) = floor.laid.floor.slabs
            patches = [Patch(frame.shape(footing.plan), actions(self._weighs * footing.weight / footing.plan.area))]
        key = floor.mesh, digest([*corners_of(patch.area), *patch.pressure * 1e7] for patch in patches)
        if key not in self._spread:
            columns = self.columns
            zones = [Patch(frame.shape(z.plan), actions(z.weight * self._weighs)) for z in floor.laid.floor.zones]
            all_loads = placing.patches(placing.sampled(patches), columns.spans_loaded, columns.action)
            weight = placing.patches(placing.sampled(zones), np.array([0]), np.array([PERMANENT]))
            self._spread[key] = Placed(*map(np.hstack, zip(all_loads, weight, strict=True)))
        if not loads:
            return self._spread[key]
        points = frame.local(np.vstack([load.points[:, :2] for load in loads]))
        standing = placing.points(points, np.vstack([self._as_columns(load) for load in loads]))
        return Placed(*map(np.add, self._spread[key], standing))

    def _on_feet(self, name: str, system: System) -> Floats:
        """Loads that are moved to a node or a bearing shift a little. The floor as a whole takes the lost couple."""
        floor, placed, present = self._floors.placed[name], self.on_plates[name], self.columns.present
        mesh, frame, element = floor.mesh, floor.laid.frame, system.elements[name]
        forces = element.on_feet(placed)
        whole = slice(len(present))
        wanted = self._resultants[name][:, present]
        wanted[1:] = frame.axes @ (wanted[1:] - np.outer(frame.origin, wanted[0]))
        taken = _resultant(mesh.points, forces[:, whole])
        if element.soil.any():
            sunk = element.displacements(placed.nodal[:, whole], np.zeros((mesh.size, len(present))))
            taken += _resultant(mesh.grid.nodes, sunk * np.outer(element.soil, [1, 0, 0]).reshape(-1, 1))
        forces[:, whole] += mesh.mean_tilt.T @ (wanted - taken)
        return forces


def mixing_of(columns: Columns) -> Floats:
    """(columns, patterns, GRAVITY): how much of each solved column is in each load pattern of each case."""
    is_patterned = bool(columns.spans_loaded.any())
    patterns = PATTERNS if is_patterned else np.ones((1, 1))
    mixing = np.zeros((len(columns.action), len(patterns), len(GRAVITY)))
    varied = set(columns.action[columns.spans_loaded > 0].tolist())
    for column, (action, spans) in enumerate(zip(columns.action.tolist(), columns.spans_loaded.tolist(), strict=True)):
        mixing[column, :, action] = patterns[:, spans] if action in varied else 1.0
    return mixing


def _columns(loads: VerticalLoads, patterns: bool) -> Columns:
    spread = sum((np.abs(loads.spread(name)) for name in loads.patches), actions())
    at_points = sum(
        (np.abs(load.forces[:, LOAD]).sum(axis=0) for own in loads.loads.values() for load in own), actions(1.0)
    )
    varied = np.flatnonzero(of_nature(GRAVITY, "imposed") & (spread > 0) & patterns)
    pairs = [(action, 0) for action in np.flatnonzero(spread + at_points)]
    pairs += [(action, spans) for action in varied for spans in range(1, PATTERNS.shape[1])]
    return Columns(*np.array(pairs, np.int64).T)


def _resultant(points: Floats, forces: Floats) -> Floats:
    """(3, columns) about the frame's origin, from a force and two moments at each point."""
    by_point = forces.reshape(len(points), 3, -1)
    sums = by_point.sum(axis=0)
    sums[1:] += points.T @ by_point[:, 0]
    return sums
