"""The plate method: a floor's stiffness is factorised once, and then answers any load."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from loadpath.analysis.floors.beams import onto_axes
from loadpath.analysis.floors.grid import build_grid
from loadpath.analysis.floors.layout import Layout
from loadpath.analysis.floors.one_way import Decks
from loadpath.analysis.floors.patterns import PATTERNS, Spans
from loadpath.analysis.floors.seats import seat_moments
from loadpath.analysis.floors.slab_moments import CUTS, moment_reader
from loadpath.analysis.floors.springs import springs_of
from loadpath.analysis.loads.floor_loads import Patch
from loadpath.analysis.loads.ledger import LOAD
from loadpath.analysis.loads.sampling import NUDGE, along, nearest, summed_by
from loadpath.model.base import Floats
from loadpath.model.cases import GRAVITY, of_nature

_FEWEST_THIRDS = 150  # a patch that covers fewer is placed by its own points


class UnsolvableError(Exception):
    """The message completes "The floor ..."."""


@dataclass(frozen=True, eq=False)
class Response:
    """The last axes are the load cases."""

    forces: Floats  # (feet, ...)
    moments: Floats  # (bearings, 2, ...)
    slab: Floats  # (bearings, *CUTS, ...)
    unheld: Floats  # (...) the moment that no support can take


class Plate:
    def __init__(self, layout: Layout, decks: Decks, fineness: float = 1.0) -> None:
        self.layout, self._decks = layout, decks
        self.grid = build_grid(layout, fineness)
        if not len(self.grid.nodes):
            raise UnsolvableError("is too small to mesh")
        self._springs = springs_of(layout, self.grid)
        self._slab = moment_reader(layout, self.grid)
        stiffness = (self.grid.stiffness + self._springs.stiffness).tocsc()
        try:
            self._factors = splu(
                stiffness,
                "MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                relax=1,
                panel_size=4,
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            raise UnsolvableError("is a mechanism") from None

    @property
    def loose_area(self) -> float:
        """Of the pieces that are joined to no support."""
        return float(self.grid.areas[~self._springs.held[self.grid.triangles[:, 0]]].sum())

    def under_points(self, points: Floats, forces: Floats) -> Response:
        return self._respond(*self._placed(points, forces))

    def under_patches(self, patches: Sequence[Patch], patterns: bool) -> Response:
        """With the last axes (patterns, actions)."""
        on_thirds, points, forces = self._sampled(patches)
        present = np.flatnonzero(on_thirds.any(axis=0) | forces.any(axis=0))
        varies = of_nature(GRAVITY, "imposed") & patterns
        patterned = varies[present].any()
        wanted = [(case, action) for action in present for case in range(7 if varies[action] else 1)]
        case, action = np.array(wanted, np.int64).reshape(-1, 2).T
        spans = Spans(self.layout)
        nodal, direct = self._placed(points, forces[:, action] * spans.cases(points)[:, case])
        shares = on_thirds[:, action] * spans.cases(self.grid.thirds)[:, case]
        for column, share in enumerate(shares.T):
            nodal[::3, column] += np.bincount(self.grid.triangles.ravel(), share, len(self.grid.nodes))
        solved = self._respond(nodal, direct)
        mixing = np.zeros((len(case), len(PATTERNS) if patterned else 1, LOAD.stop))
        for index in range(len(case)):
            mixing[index, :, action[index]] = PATTERNS[:, case[index]] if varies[action[index]] else 1
        fields = (solved.forces, solved.moments, solved.slab, solved.unheld)
        return Response(*(np.tensordot(values, mixing, 1) for values in fields))

    def displacements(self, nodal: Floats) -> Floats:
        return self._factors.solve(nodal)

    def _sampled(self, patches: Sequence[Patch]) -> tuple[Floats, Floats, Floats]:
        """The load on each third of a triangle, and the rest as points and forces."""
        (x, y), areas = (self.grid.thirds + NUDGE).T, np.repeat(self.grid.areas / 3, 3)
        on_thirds = np.zeros((len(areas), LOAD.stop))
        points, forces, on_plates = self._decks.sampled(patches)
        for patch in on_plates:
            left, bottom, right, top = patch.area.bounds
            boxed = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
            inside = boxed[shapely.contains_xy(patch.area, x[boxed], y[boxed])]
            covered, load = areas[inside].sum(), patch.pressure * patch.area.area
            if len(inside) >= _FEWEST_THIRDS and abs(covered / patch.area.area - 1) < 0.1:
                on_thirds[inside] += np.outer(areas[inside] / covered, load)
            else:
                samples = along(patch.area, self.grid.size / 2)
                points, forces = (
                    np.vstack([points, samples.points]),
                    np.vstack([forces, np.outer(samples.shares, load)]),
                )
        return on_thirds, points, forces

    def _placed(self, points: Floats, forces: Floats) -> tuple[Floats, Floats]:
        """Loads on the nodes, and loads that decks put straight on the feet."""
        direct, points, forces = self._decks.carried(points, forces)
        return self.grid.deflection_at(onto_axes(self.layout.beams, points)).T @ forces, direct

    def _respond(self, nodal: Floats, direct: Floats) -> Response:
        loose = np.flatnonzero(~self._springs.held)
        if len(loose):  # a piece with no support of its own leans on the nearest
            direct = direct + summed_by(
                nearest(self.grid.feet, self.grid.nodes[loose] + NUDGE), nodal[3 * loose], len(direct)
            )
        loaded = np.flatnonzero(nodal.any(axis=0))
        displacements = self.displacements(nodal[:, loaded]) if len(loaded) else nodal[:, loaded]
        displacements[np.repeat(~self._springs.held, 3)] = 0

        def read(matrix: sparse.csr_array, *shape: int) -> Floats:
            values = np.zeros((matrix.shape[0], nodal.shape[1]))
            values[:, loaded] = matrix @ displacements
            return values.reshape(*shape, nodal.shape[1])

        count = len(self.layout.bearings)
        unheld = np.zeros(nodal.shape[1])
        unheld[loaded] = np.abs(self._springs.steadying @ displacements).sum(axis=0)
        forces = read(self._springs.forces, len(direct)) + direct
        moments = read(self._springs.moments, count, 2)
        if seats := self.layout.seats:
            moments += seat_moments(seats, read(self.grid.seated, len(seats)), self.layout.by_bearing(forces))
        return Response(forces, moments, read(self._slab, count, *CUTS), unheld)
