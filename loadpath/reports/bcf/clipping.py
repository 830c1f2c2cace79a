"""Cuts solids with the faces of boxes, and closes the cuts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from loadpath.model.base import Floats, Ints
from loadpath.reports.solids import normals


@dataclass(frozen=True, eq=False)
class Triangles:
    corners: Floats  # (n, 3, 3), anticlockwise from outside
    solid: Ints
    is_cut: Ints  # 1 on a face that a cut has made

    @classmethod
    def uncut(cls, corners: Floats, solid: Ints) -> "Triangles":
        return cls(corners, solid, np.zeros_like(solid))

    @classmethod
    def joined(cls, parts: Sequence["Triangles"]) -> "Triangles":
        return cls(*map(np.concatenate, zip(*((part.corners, part.solid, part.is_cut) for part in parts), strict=True)))

    @cached_property
    def normals(self) -> Floats:
        return normals(self.corners)

    def within(self, boxes: Floats) -> "Triangles":
        """`boxes` (solids, 2, 3) holds the box of each solid."""
        triangles = self
        for side, outward in enumerate((-1, 1)):
            for axis in range(3):
                triangles = triangles.cut(axis, outward, boxes[:, side, axis])
        return triangles

    def cut(self, axis: int, outward: int, limits: Floats) -> "Triangles":
        """Takes from each solid what lies beyond its limit, in the direction `outward` (1 or -1) along `axis`."""
        inside = outward * (limits[self.solid, None] - self.corners[:, :, axis])
        if (inside >= 0).all():
            return self
        count = (inside >= 0).sum(axis=1)
        whole, crossing = np.flatnonzero(count == 3), np.flatnonzero((count == 1) | (count == 2))
        if not len(crossing):
            return Triangles(self.corners[whole], self.solid[whole], self.is_cut[whole])
        tip = count[crossing] == 1
        alone = ((inside[crossing] >= 0) == tip[:, None]).argmax(axis=1)
        order = (alone[:, None] + np.arange(3)) % 3
        a, b, c = self.corners[crossing[:, None], order].transpose(1, 0, 2)
        at_a, at_b, at_c = inside[crossing[:, None], order].T[:, :, None]
        # Written so that both triangles of an edge get the very same point, which the outline of the cut needs.
        ab, ac = (b * at_a - a * at_b) / (at_a - at_b), (c * at_a - a * at_c) / (at_a - at_c)
        ab[:, axis] = ac[:, axis] = limits[self.solid[crossing]]
        pieces = [np.stack((a, ab, ac), 1)[tip], np.stack((ab, b, c), 1)[~tip], np.stack((ab, c, ac), 1)[~tip]]
        source = np.concatenate([whole, crossing[tip], crossing[~tip], crossing[~tip]])
        lids, lid_solid = _lids(np.stack((ab, ac), 1), self.solid[crossing], axis, outward, limits)
        return Triangles(
            np.concatenate([self.corners[whole], *pieces, lids]),
            np.concatenate([self.solid[source], lid_solid]),
            np.concatenate([self.is_cut[source], np.ones_like(lid_solid)]),
        )


def _lids(edges: Floats, solid: Ints, axis: int, outward: int, limits: Floats) -> tuple[Floats, Ints]:
    """Fills the outlines that `edges` (n, 2, 3) form. A mesh that is not closed has none, and stays open."""
    plane = [(axis + 1) % 3, (axis + 2) % 3]
    order = solid.argsort(kind="stable")
    solids, group = np.unique(solid[order], return_inverse=True)
    outlines = shapely.multilinestrings(shapely.linestrings(edges[order][:, :, plane].round(3)), indices=group)
    try:
        areas = shapely.simplify(shapely.build_area(outlines), 0.01, preserve_topology=False)
        fills = shapely.constrained_delaunay_triangles(areas)
    except shapely.errors.GEOSException:  # shells that cross one another
        return np.zeros((0, 3, 3)), solid[:0]
    points, owner = shapely.get_coordinates(fills, return_index=True)
    flat, lid_solid = points.reshape(-1, 4, 2)[:, :3], solids[owner[::4]]
    u, v = flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0]
    inward = outward * (u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) < 0
    lids = np.empty((len(flat), 3, 3))
    lids[:, :, plane] = np.where(inward[:, None, None], flat[:, ::-1], flat)
    lids[:, :, axis] = limits[lid_solid, None]
    return lids, lid_solid
