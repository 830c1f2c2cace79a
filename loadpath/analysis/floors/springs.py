"""The supports of a floor as springs.

Columns and piles are vertically rigid. But two rigid supports close together would clamp the floor with a huge couple,
so a group is rigid only as a whole, and within it each support has its true stiffness. Walls have theirs throughout:
it is rigid over a span, and takes the singularity out of a wall's end.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from loadpath.analysis.floors.grid import Grid
from loadpath.analysis.floors.layout import Layout
from loadpath.analysis.loads.sampling import summed_by
from loadpath.model.base import Floats, Ints
from loadpath.model.structure import TOUCH

_CROWDED = 1213.0  # clear distance within which supports form a group
_LARGEST_GROUP = 40  # a longer row of piles is as stiff as a wall
_RIGID = 1e3  # times the floor's own stiffness at the node
_STEADYING = 1e-6  # likewise, against turning; it lets a mechanism be solved, and so be seen


@dataclass(frozen=True, eq=False)
class Springs:
    """Each matrix turns the floor's displacements into forces."""

    stiffness: sparse.csr_array
    forces: sparse.csr_array  # at `Layout.feet`
    moments: sparse.csr_array  # x and y for each bearing
    steadying: sparse.csr_array  # the moments that no real support takes
    held: np.ndarray  # by node: whether it is joined to any support


def springs_of(layout: Layout, grid: Grid) -> Springs:
    count, diagonal = 3 * len(grid.nodes), grid.stiffness.diagonal().reshape(-1, 3)
    feet = np.flatnonzero(_under_elements(layout, grid))
    areas = np.concatenate([bearing.samples.shares for bearing in layout.bearings])[feet]
    # The feet of one bearing that hang from one node form one spring.
    keys = layout.bearing_of_foot[feet] * len(grid.nodes) + grid.nearest(grid.feet[feet])
    distinct, spring_of_foot = np.unique(keys, return_inverse=True)
    bearing, node = np.divmod(distinct, len(grid.nodes))
    share = summed_by(spring_of_foot, areas, len(distinct))
    centres = summed_by(spring_of_foot, grid.feet[feet] * areas[:, None], len(distinct)) / share[:, None]

    spring, points, nodes, weights = _contact_points(grid, bearing, node, centres)
    averaging = sparse.csr_array((weights, (spring, np.arange(len(spring)))), (len(distinct), len(spring)))
    deflection = averaging @ grid.deflection_at(points, nodes)
    own = share * np.array([b.stiffness for b in layout.bearings])[bearing]
    vertical = (sparse.diags_array(own) + _group_stiffness(layout, bearing, own, diagonal[node, 0])) @ deflection
    to_feet = sparse.csr_array((areas / share[spring_of_foot], (feet, spring_of_foot)), (len(grid.feet), len(distinct)))

    rows, columns = (2 * bearing[spring][:, None] + [0, 1]).ravel(), (3 * nodes[:, None] + [1, 2]).ravel()
    slopes = sparse.csr_array((np.repeat(weights, 2), (rows, columns)), (2 * len(layout.bearings), count))
    fixity = np.array([b.column.spring if b.column else np.zeros((2, 2)) for b in layout.bearings])
    blocks = np.arange(len(fixity) + 1)
    moments = sparse.bsr_array((fixity, blocks[:-1], blocks)).tocsr() @ slopes

    weak = np.zeros_like(diagonal)
    weak[node, 1:] = _STEADYING * diagonal[node, 1:].mean(axis=1, keepdims=True)
    steadying = sparse.diags_array(weak.ravel()).tocsr()
    piece = connected_components(_links(grid.stiffness), directed=False)[1]
    held = np.isin(piece, piece[nodes])
    idle = sparse.diags_array((diagonal * ~held[:, None]).ravel() + np.repeat(~held, 3))
    stiffness = deflection.T @ vertical + slopes.T @ moments + steadying + idle
    return Springs(stiffness.tocsr(), to_feet @ vertical, moments, steadying, held)


def _links(stiffness: sparse.csr_array) -> sparse.csr_array:
    return abs(stiffness[1::3][:, 1::3]) + abs(stiffness[2::3][:, 2::3])


def _under_elements(layout: Layout, grid: Grid) -> np.ndarray:
    """By foot. Those that carry only a one-way deck take no part in the plate."""
    if not layout.decks:
        return np.ones(len(grid.feet), bool)
    reach = np.concatenate(
        [b.samples.areas / np.maximum(b.samples.spread, np.sqrt(b.samples.areas)) for b in layout.bearings]
    )
    tree = shapely.STRtree([*shapely.get_parts(layout.outline), *(beam.plan for beam in layout.beams)])
    near = tree.query(shapely.points(grid.feet), "dwithin", 0.71 * reach + TOUCH)[0]
    return np.isin(np.arange(len(grid.feet)), near)


def _contact_points(grid: Grid, bearing: Ints, node: Ints, centres: Floats) -> tuple[Ints, Floats, Ints, Floats]:
    """Spring, point, node and weight. A column holds the slab over its section: at one point it would be too soft."""
    padded = np.flatnonzero([index in grid.pads for index in bearing.tolist()])
    corners = np.array([grid.pads[index] for index in bearing[padded].tolist()]).reshape(-1, 2)
    weights = np.ones(len(bearing))
    weights[padded] = 2 / 3
    return (
        np.concatenate([np.arange(len(bearing)), np.repeat(padded, 4)]),
        np.vstack([centres, corners]),
        np.concatenate([node, grid.nearest(corners)]),
        np.concatenate([weights, np.full(len(corners), 1 / 12)]),
    )


def _group_stiffness(layout: Layout, bearing: Ints, own: Floats, floor_stiffness: Floats) -> sparse.csr_array:
    """(springs, springs): holds the mean deflection of each group of point supports at zero."""
    contacts = [b.contact for b in layout.bearings]
    pairs = shapely.STRtree(contacts).query(contacts, "dwithin", _CROWDED)
    links = sparse.coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (len(contacts), len(contacts)))
    count, group_of = connected_components(links, directed=False)
    at_points = summed_by(group_of, np.array([not b.at_a_point for b in layout.bearings], float), count) == 0
    group = group_of[bearing]
    rigid = np.flatnonzero((at_points & (np.bincount(group_of) <= _LARGEST_GROUP))[group])
    weights = own / summed_by(group, own, count)[group]
    mean = sparse.csr_array((weights[rigid], (group[rigid], rigid)), (count, len(bearing)))
    return mean.T @ sparse.diags_array(_RIGID * summed_by(group, floor_stiffness, count)) @ mean
