"""Chooses how a floor is analysed."""

from collections.abc import Sequence

import numpy as np

from loadpath.analysis.bearings import bearing_points
from loadpath.analysis.floor_loads import Patch
from loadpath.analysis.floors.tributary import tributary_loads
from loadpath.analysis.ledger import Ledger, Load, Share, gathered, summed_by
from loadpath.analysis.sampling import nearest
from loadpath.model.settings.loads import Analysis
from loadpath.model.structure import Floor, Structure


class FloorSolver:
    def __init__(self, structure: Structure, settings: Analysis, ledger: Ledger) -> None:
        self._structure, self._settings, self._ledger = structure, settings, ledger

    def solve(self, floor: Floor, patches: Sequence[Patch], loads: Sequence[Load]) -> tuple[list[Share], list[str]]:
        bearings = [bearing_points(self._structure, support) for support in self._structure.under(floor.id)]
        sites = np.vstack([bearing.points for bearing in bearings])
        points, forces = gathered(loads, self._ledger.width)
        taken = self._ledger.enter(tributary_loads(sites, patches), floor.storey)
        taken += summed_by(nearest(sites, points), forces, len(sites))
        pieces = np.split(taken, np.cumsum([len(bearing.areas) for bearing in bearings])[:-1])
        return [Share(b.points, f, b.spread, method="tributary") for b, f in zip(bearings, pieces, strict=True)], []
