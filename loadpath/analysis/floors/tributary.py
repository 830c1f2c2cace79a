"""The tributary method: each point of a slab loads its nearest support or beam, and beams span simply."""

from collections.abc import Sequence

import numpy as np
import shapely

from loadpath.analysis.floor_loads import Patch
from loadpath.analysis.floors.beams import crossings, touching
from loadpath.analysis.floors.frame import whole_mm
from loadpath.analysis.floors.layout import Layout
from loadpath.analysis.floors.one_way import Decks
from loadpath.analysis.ledger import LOAD, summed_by
from loadpath.analysis.sampling import NUDGE, STEP, divisions, lever_rule, midpoints, nearest
from loadpath.model.base import Floats, Ints

_ROUNDS = 12  # of beams handing load to beams


class Tributary:
    """Sites are the points that take load: first `Layout.feet`, then points along the beams."""

    def __init__(self, layout: Layout, decks: Decks) -> None:
        self._layout, self._decks = layout, decks
        self._positions = [midpoints(divisions(beam.length, STEP / 2)) * beam.length for beam in layout.beams]
        on_beams = [beam.at(positions) for beam, positions in zip(layout.beams, self._positions, strict=True)]
        self._sites = np.vstack([layout.feet, *on_beams])
        self._first = np.cumsum([len(layout.feet), *map(len, on_beams)])
        self._seats = self._beam_seats()

    def under_patches(self, patches: Sequence[Patch]) -> Floats:
        """(feet, actions)."""
        points, forces, on_plates = self._decks.sampled(patches)
        return self.under_points(points, forces) + self._to_feet(cell_loads(self._sites, on_plates))

    def under_points(self, points: Floats, forces: Floats) -> Floats:
        direct, points, forces = self._decks.carried(points, forces)
        return direct + self._to_feet(summed_by(nearest(self._sites, points + NUDGE), forces, len(self._sites)))

    def _to_feet(self, loads: Floats) -> Floats:
        feet = len(self._layout.feet)
        for _ in range(_ROUNDS):
            handed = np.zeros_like(loads)
            for index, (seats, sites) in enumerate(self._seats):
                on_beam = loads[self._first[index] : self._first[index + 1]]
                if len(seats) and on_beam.any():
                    np.add.at(handed, sites, lever_rule(seats, self._positions[index]) @ on_beam)
                    on_beam[:] = 0
            loads += handed
        return loads[:feet] + summed_by(nearest(self._layout.feet, self._sites[feet:] + NUDGE), loads[feet:], feet)

    def _beam_seats(self) -> list[tuple[Floats, Ints]]:
        """For each beam, where it is carried and by which site: its supports, and the beams that its free ends meet."""
        layout = self._layout
        seats: list[dict[int, float]] = [{} for _ in layout.beams]
        for bearing, index in touching(layout.beams, [bearing.contact for bearing in layout.bearings]).tolist():
            beam, feet = layout.beams[index], np.flatnonzero(layout.bearing_of_foot == bearing)
            distances = shapely.distance(beam.plan, shapely.points(layout.feet[feet]))
            for foot in feet[distances <= distances.min() + STEP / 5].tolist():
                seats[index][foot] = float(beam.position(layout.feet[foot]))
        supported = [list(found.values()) for found in seats]
        for first, second, point in crossings(layout.beams):
            for index, other in ((first, second), (second, first)):
                position, across = (float(layout.beams[i].position(point)) for i in (index, other))
                if self._leans(index, position, supported[index]) > self._leans(other, across, supported[other]):
                    seats[index][self._first[other] + int(np.abs(self._positions[other] - across).argmin())] = position
        ordered = [sorted(found.items(), key=lambda seat: (round(seat[1]), seat[0])) for found in seats]
        return [
            (np.array([at for _, at in found]), np.array([site for site, _ in found], np.int64)) for found in ordered
        ]

    def _leans(self, index: int, position: float, supports: list[float]) -> tuple[bool, bool, bool]:
        """How much a beam needs carrying at this place. Of two that meet, the needier rests on the other."""
        within = bool(supports) and min(supports) - STEP < position < max(supports) + STEP
        at_end = not STEP < position < self._layout.beams[index].length - STEP
        return not within, not within and len(supports) < 2, not within and at_end


def cell_loads(sites: Floats, patches: Sequence[Patch]) -> Floats:
    """(sites, actions): the load on the Voronoi cell of each site. Sites that coincide share theirs."""
    loads = np.zeros((len(sites), LOAD.stop))
    if not patches:
        return loads
    distinct, site_of, copies = np.unique(whole_mm(sites), axis=0, return_inverse=True, return_counts=True)
    everything = shapely.box(*shapely.total_bounds([patch.area for patch in patches])).buffer(1e3, join_style="mitre")
    if len(distinct) == 1:
        cells = np.array([everything])
    else:
        diagram = shapely.voronoi_polygons(shapely.multipoints(distinct), extend_to=everything, ordered=True)
        cells = shapely.make_valid(shapely.get_parts(diagram))
    tree = shapely.STRtree(cells)
    for patch in patches:
        near = tree.query(patch.area)
        areas = shapely.area(shapely.intersection(cells[near], patch.area))
        by_cell = summed_by(near, areas * patch.area.area / areas.sum(), len(cells))
        loads += np.outer((by_cell / copies)[site_of], patch.pressure)
    return loads
