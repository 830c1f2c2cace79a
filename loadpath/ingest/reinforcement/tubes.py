"""The centre lines of bars that were exported as meshes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from loadpath.ingest.geometry.meshes import (
    area_vectors,
    components,
    edges_of,
    neighbours,
    open_loops,
    principal_normals,
    welded,
)
from loadpath.ingest.geometry.placements import dot, unit
from loadpath.model.base import Floats, Ints
from loadpath.model.elements import Mesh

_FEWEST_SIDES = 5
_ROUNDNESS = 0.08


@dataclass(frozen=True, eq=False)
class Tube:
    points: Floats
    diameter: float


def tubes_of(mesh: Mesh) -> list[Tube | None]:
    """One for each separate shell; None for a shell that is no round bar."""
    mesh = welded(mesh)
    labels = components(len(mesh.vertices), *edges_of(mesh.faces).T)[mesh.faces[:, 0]]
    order = np.argsort(labels, kind="stable")
    shells = np.split(mesh.faces[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [_tube(mesh if len(shells) == 1 else welded(Mesh(mesh.vertices, faces))) for faces in shells if len(faces)]


def chained(tubes: list[Tube], gap: float) -> list[Tube]:
    """Joins the pieces of one bar: those of one size that meet end to end, two at a time."""
    from scipy.spatial import KDTree

    ends = np.array([tube.points[end] for tube in tubes for end in (0, -1)])
    pairs = KDTree(ends).query_pairs(gap, output_type="ndarray")
    alone = (np.bincount(pairs.ravel(), minlength=len(ends))[pairs] == 1).all(axis=1)
    links = {}
    for a, b in pairs[alone].tolist():
        if a // 2 != b // 2 and abs(tubes[a // 2].diameter - tubes[b // 2].diameter) < 0.5:
            links[a], links[b] = b, a
    bars, used = [], set()
    for start in sorted(range(len(ends)), key=links.__contains__):
        pieces: list[Floats] = []
        end = start
        while end >= 0 and end // 2 not in used:
            used.add(end // 2)
            pieces.append(tubes[end // 2].points[:: -1 if end % 2 else 1][bool(pieces) :])
            end = links.get(end ^ 1, -1)
        if pieces:
            bars.append(Tube(np.concatenate(pieces), tubes[start // 2].diameter))
    return bars


def _tube(shell: Mesh) -> Tube | None:
    adjacent: dict[int, set[int]] = defaultdict(set)
    for a, b in edges_of(shell.faces).tolist():
        adjacent[a].add(b)
        adjacent[b].add(a)
    found = (_along_rings(shell.vertices, adjacent, rim, end) for rim, end in _ends(shell))
    return next(filter(None, found), None) or _straight(shell)


def _ends(shell: Mesh) -> Iterator[tuple[Ints, Ints]]:
    """The rim, and all the vertices, of each flat or open face that is round."""
    normals = unit(area_vectors(shell))
    one, other = (edges // 3 for edges in neighbours(shell.faces))
    flat = np.abs(dot(normals[one], normals[other])) > 0.995
    labels = components(len(normals), one[flat], other[flat])
    patches = (np.unique(shell.faces[labels == label]) for label in np.flatnonzero(np.bincount(labels) >= 3))
    for end in (*(open_loops(shell.faces) if 2 * len(one) < 3 * len(normals) else ()), *patches):
        distances = np.linalg.norm(shell.vertices[end] - shell.vertices[end].mean(axis=0), axis=1)
        rim = end[distances > (1 - _ROUNDNESS) * distances.max()]
        if len(rim) >= max(_FEWEST_SIDES, len(end) - 1):
            yield rim, end


def _along_rings(vertices: Floats, adjacent: dict[int, set[int]], rim: Ints, end: Ints) -> Tube | None:
    """A swept mesh is a row of rings, each of which touches only the next."""
    rings, seen = [rim.tolist()], set(end.tolist())
    while len(ring := {other for vertex in rings[-1] for other in adjacent[vertex]} - seen) == len(rim):
        rings.append(sorted(ring))
        seen |= ring
    if len(rings) < 2 or len(seen) < len(vertices) - 1:
        return None
    corners = vertices[rings]
    centres = corners.mean(axis=1)
    spokes = corners - centres[:, None]
    # At a bend a ring is an ellipse, but it is still a circle when seen along the bar.
    along = unit(np.diff(centres, axis=0))[:, None]
    radii = np.linalg.norm(np.cross(spokes[1:], along), axis=2).max(axis=1)
    radius = float(np.linalg.norm(spokes[0], axis=1).mean())
    return Tube(centres, 2 * radius) if (np.abs(radii / radius - 1) < 2 * _ROUNDNESS).all() else None


def _straight(shell: Mesh) -> Tube | None:
    """Any mesh of a straight round bar, with or without heads. Its shaft has the greatest share of the surface."""
    areas = area_vectors(shell)
    sizes = np.linalg.norm(areas, axis=1)
    axis = principal_normals(shell)[:, 0]
    centre = np.average(shell.vertices[shell.faces].mean(axis=1), axis=0, weights=sizes + 1e-12)
    radii = np.linalg.norm(np.cross(shell.vertices - centre, axis), axis=1)
    radius = radii[shell.faces[sizes.argmax()]].mean()
    on_shaft = (np.abs(radii[shell.faces] / radius - 1) < _ROUNDNESS).all(axis=1) & (np.abs(areas @ axis) < 0.1 * sizes)
    facets = np.unique(np.round(unit(areas[on_shaft]), 1) + 0.0, axis=0)
    if sizes[on_shaft].sum() < 0.5 * sizes.sum() or len(facets) < _FEWEST_SIDES:
        return None
    along = (shell.vertices - centre) @ axis
    return Tube(centre + np.outer([along.min(), along.max()], axis), 2 * float(radius))
