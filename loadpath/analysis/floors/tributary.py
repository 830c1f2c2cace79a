"""The tributary method: each point of a slab loads its nearest support or beam."""

from collections.abc import Sequence

import numpy as np
import shapely

from loadpath.analysis.floor_loads import Patch
from loadpath.analysis.ledger import LOAD, summed_by
from loadpath.model.base import Floats


def tributary_loads(sites: Floats, patches: Sequence[Patch]) -> Floats:
    """(sites, actions): the load on the Voronoi cell of each site. Sites that coincide share theirs."""
    loads = np.zeros((len(sites), LOAD.stop))
    if not patches:
        return loads
    distinct, site_of, copies = np.unique(np.floor(sites + 0.4137), axis=0, return_inverse=True, return_counts=True)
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
