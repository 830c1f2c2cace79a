"""Faceted BReps, surface models and face sets as triangles."""

from dataclasses import dataclass

import numpy as np

from loadpath.ingest.geometry.curves import point_lists
from loadpath.ingest.geometry.meshes import triangulate
from loadpath.ingest.geometry.placements import dot, points, unit
from loadpath.ingest.model_file import IfcFile, Unreadable
from loadpath.ingest.ragged import spread, starts_of
from loadpath.model.base import Floats, Ints
from loadpath.model.elements import Mesh

_SHELLS = ("IfcFacetedBrep.Outer", "IfcFaceBasedSurfaceModel.FbsmFaces", "IfcShellBasedSurfaceModel.SbsmBoundary")


@dataclass(frozen=True, eq=False)
class _Loops:
    """The rims of faces, item by item and face by face."""

    items: Ints  # by loop
    faces: Ints  # by loop
    counts: Ints  # by loop
    points: Floats


def read_facets(model: IfcFile, rows: Ints) -> dict[int, Mesh]:
    """By row, with faces as the file turns them. An item with curved or crossing faces is left to the kernel."""
    table = model.table
    meshes: dict[int, Mesh] = {}
    for classes, reader in (
        (tuple(column.split(".")[0] for column in _SHELLS), _shell_loops),
        (("IfcPolygonalFaceSet",), _polygon_loops),
        (("IfcTriangulatedFaceSet",), _triangle_loops),
    ):
        own = rows[table.is_a(rows, *classes) & ~table.is_a(rows, "IfcFacetedBrepWithVoids")]
        if len(own):
            meshes |= {int(own[place]): mesh for place, mesh in _meshes(reader(model, own)).items()}
    return meshes


def _shell_loops(model: IfcFile, rows: Ints) -> _Loops:
    table = model.table
    items, shells = map(np.concatenate, zip(*(table.refs(rows, column) for column in _SHELLS), strict=True))
    order = np.argsort(items, kind="stable")
    shell_of, faces = table.refs(shells[order], "IfcConnectedFaceSet.CfsFaces")
    face_of, bounds = table.refs(faces, "IfcFace.Bounds")
    loop_of, corners = table.refs(table.ref(bounds, "IfcFaceBound.Bound"), "IfcPolyLoop.Polygon")
    counts = np.bincount(loop_of, minlength=len(bounds))
    place, first = np.arange(len(corners)), starts_of(counts)[loop_of]
    backwards = table.flags(bounds, "IfcFaceBound.Orientation", "F")[loop_of]
    corners = corners[np.where(backwards, 2 * first + counts[loop_of] - 1 - place, place)]
    return _Loops(items[order][shell_of][face_of], face_of, counts, points(model, corners))


def _polygon_loops(model: IfcFile, rows: Ints) -> _Loops:
    table = model.table
    items, faces = table.refs(rows, "IfcPolygonalFaceSet.Faces")
    counts, indices = table.numbers(faces, "IfcIndexedPolygonalFace.CoordIndex")
    pierced = np.flatnonzero(table.is_a(faces, "IfcIndexedPolygonalFaceWithVoids"))
    texts = table.raw(faces[pierced], "IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices")
    holes = [[hole.strip(b", \r\n").count(b",") + 1 for hole in text.split(b")")[:-2]] for text in texts]
    inner = table.numbers(faces[pierced], "IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices")[1]
    face_of = np.append(np.arange(len(faces)), np.repeat(pierced, [len(own) for own in holes]).astype(np.int64))
    counts = np.append(counts, np.array([count for own in holes for count in own], np.int64))
    order = np.argsort(face_of, kind="stable")
    loop_of, places = spread(starts_of(counts)[order], counts[order])
    indices = np.concatenate([indices, inner, np.full(counts.sum(), np.nan)])[places]
    items = items[face_of[order]]
    return _Loops(items, face_of[order], counts[order], _indexed_points(model, rows, items[loop_of], indices))


def _triangle_loops(model: IfcFile, rows: Ints) -> _Loops:
    counts, indices = model.table.numbers(rows, "IfcTriangulatedFaceSet.CoordIndex")
    whole = counts % 3 == 0
    items = np.repeat(np.arange(len(rows)), counts * whole // 3)
    corners = _indexed_points(model, rows, np.repeat(items, 3), indices[np.repeat(whole, counts)])
    return _Loops(items, np.arange(len(items)), np.full(len(items), 3), corners)


def _indexed_points(model: IfcFile, rows: Ints, items: Ints, indices: Floats) -> Floats:
    table = model.table
    lists, list_of = np.unique(table.ref(rows, "IfcTessellatedFaceSet.Coordinates"), return_inverse=True)
    # In the first release of IFC4, normals were indexed where PnIndex now stands.
    is_flat = np.array([text.count(b"(") == 1 for text in table.raw(rows, "IfcTessellatedFaceSet.PnIndex")])
    counts, detour = table.numbers(np.where(is_flat, rows, -1), "IfcTessellatedFaceSet.PnIndex")
    indices = np.where(is_flat[items], np.append(detour, np.nan)[_places(counts, items, indices)], indices)
    counts, coordinates = point_lists(model, lists)
    return np.vstack([coordinates, np.full(3, np.nan)])[_places(counts, list_of[items], indices)]


def _places(counts: Ints, owners: Ints, indices: Floats) -> Ints:
    """Where one-based indices into their owners' lists lie in all the lists together; -1 if outside."""
    inside = (indices >= 1) & (indices <= counts[owners])
    return np.where(inside, starts_of(counts)[owners] + indices - 1, -1).astype(np.int64)


def _meshes(loops: _Loops) -> dict[int, Mesh]:
    first = starts_of(loops.counts)
    loop_of = np.repeat(np.arange(len(first)), loops.counts)
    failed = {*loops.items[loops.counts == 0].tolist(), *loops.items[loop_of[np.isnan(loops.points).any(1)]].tolist()}
    areas, is_convex = _survey(loops, first, loop_of)
    is_simple = is_convex & (np.bincount(loops.faces)[loops.faces] == 1)
    fan, second = spread(first[is_simple] + 1, np.maximum(loops.counts[is_simple] - 2, 0))
    triangles = [np.column_stack([first[is_simple][fan], second, second + 1])]
    others = np.flatnonzero(~is_simple & (loops.counts >= 3) & (areas > 0))
    for face in np.split(others, np.flatnonzero(np.diff(loops.faces[others])) + 1) if len(others) else ():
        rings = [np.arange(first[loop], first[loop] + loops.counts[loop]) for loop in face[np.argsort(-areas[face])]]
        try:
            triangles.append(np.concatenate(rings)[triangulate([loops.points[ring] for ring in rings])])
        except Unreadable:
            failed.add(int(loops.items[face[0]]))
    faces = np.concatenate(triangles)
    faces = faces[np.argsort(faces[:, 0], kind="stable")]
    items, starts = np.unique(loops.items[loop_of[faces[:, 0]]], return_index=True)
    by_item = zip(items.tolist(), np.split(faces, starts)[1:], strict=True)
    return {item: Mesh(loops.points, own) for item, own in by_item if item not in failed}


def _survey(loops: _Loops, first: Ints, loop_of: Ints) -> tuple[Floats, np.ndarray]:
    """The area of each loop, and whether it is convex."""
    if (loops.counts == 3).all():
        return np.ones(len(first)), np.ones(len(first), bool)
    onward, filled = np.arange(1, len(loop_of) + 1), loops.counts > 0
    onward[(first + loops.counts - 1)[filled]] = first[filled]
    spokes, sides = loops.points - loops.points[first[loop_of]], loops.points[onward] - loops.points
    slices = np.cross(spokes, sides)
    normals = np.column_stack([np.bincount(loop_of, part, len(first)) for part in slices.T]).astype(float)
    normal = unit(normals)[loop_of]
    is_reflex = (dot(np.cross(sides, sides[onward]), normal) < -1e-6) | (dot(slices, normal) < -1e-6)
    return np.linalg.norm(normals, axis=1) / 2, np.bincount(loop_of, is_reflex, len(first)) == 0
