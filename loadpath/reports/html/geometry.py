"""Packs the model for the viewer, as pieces that it colours one by one.

A piece is a solid between two levels, so that each storey of a tall column has its own colour. A joint has no solid
of its own, and gets a disc.
"""

import json
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.model.elements import Mesh
from loadpath.model.results import MemberResult
from loadpath.model.scene import Scene
from loadpath.reports.solids import JOINTS, Solids, enclosing, normals, unit

_EVERY_LEVEL = (-1e9, 1e9)
_CREASE = 0.85  # the cosine of the angle between two faces from which their edge is drawn
_SIDES = 16


def packed_geometry(scene: Scene, members: Sequence[MemberResult]) -> bytes:
    """The length of a JSON header, the header, and the arrays whose lengths it lists: all words of four bytes."""
    solids = Solids(scene)
    pieces: dict[tuple[int, tuple[float, float]], list[int]] = defaultdict(list)
    meshes = list(scene.meshes)
    boxes = [solids.box_of(member) for member in members]
    for row, (member, box) in enumerate(zip(members, boxes, strict=True)):
        if box is None:
            continue
        own = solids.own(member, box)
        if member.kind in JOINTS or not own:
            pieces[len(meshes), _EVERY_LEVEL].append(row)
            meshes.append(_disc(box, solids.bounds[own[0]] if own else box, member.kind))
        else:
            for index in own:
                pieces[index, _levels(solids.bounds[index], box)].append(row)
    for index in range(len(scene.meshes)):
        pieces.setdefault((index, _EVERY_LEVEL), [])
    chosen = [meshes[index] for index, _ in pieces]
    sizes = np.array([len(mesh.vertices) for mesh in chosen], np.int64)
    vertices = np.concatenate([np.zeros((0, 3)), *(mesh.vertices for mesh in chosen)])
    faces = np.concatenate([np.zeros((0, 3), np.int64), *(mesh.faces for mesh in chosen)])
    faces += np.repeat(np.cumsum(sizes) - sizes, [len(mesh.faces) for mesh in chosen])[:, None]
    placed = np.array([box for box in boxes if box is not None]).reshape(-1, 2, 3)
    centre = enclosing(placed).mean(axis=0).round() if len(placed) else np.zeros(3)
    levels = np.array([levels for _, levels in pieces]).reshape(-1, 2) - centre[2]
    arrays = {
        "positions": (vertices - centre).round().astype("<f4"),
        "levels": np.repeat(levels, sizes, axis=0).astype("<f4"),
        "pieceOf": np.repeat(np.arange(len(chosen)), sizes).astype("<f4"),
        "triangles": faces.astype("<u4"),
        "edges": _creases(vertices, faces).astype("<u4"),
    }
    header = {
        "lengths": {name: array.size for name, array in arrays.items()},
        "rowsOfPiece": list(pieces.values()),
        "heights": [
            vertices[:, 2].min(initial=centre[2]) - centre[2],
            vertices[:, 2].max(initial=centre[2]) - centre[2],
        ],
        "boxes": [None if box is None else (box - centre).astype(int).tolist() for box in boxes],
    }
    text = json.dumps(header, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    return b"".join([len(text).to_bytes(4, "little"), text, *(array.tobytes() for array in arrays.values())])


def _levels(bounds: Floats, box: Floats) -> tuple[float, float]:
    """A member that is nearly all of its solid takes the whole of it."""
    low, high = box[:, 2].tolist()
    return _EVERY_LEVEL if bounds[1, 2] - bounds[0, 2] < high - low + 600 else (low + 20, high - 20)


def _disc(box: Floats, support: Floats, kind: str) -> Mesh:
    """Wide and flat in a slab; a bearing's is narrow and tall, so that both show where they coincide."""
    rim, half_height = (110.0, 260.0) if kind == "bearing" else (300.0, 70.0)
    radius = min(0.6 * max(np.minimum(box[1] - box[0], support[1] - support[0]).tolist()[:2]), 600.0) + rim
    return Mesh(_UNIT_DISC.vertices * (radius, radius, half_height) + (box[0] + box[1]) / 2, _UNIT_DISC.faces)


def _unit_disc() -> Mesh:
    angles = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)
    vertices = [(np.cos(angle), np.sin(angle), z) for z in (-1, 1) for angle in angles]
    rim = [(i, (i + 1) % _SIDES) for i in range(_SIDES)]
    faces = [face for a, b in rim for face in ((a, b, b + _SIDES), (a, b + _SIDES, a + _SIDES))]
    faces += [face for a, b in rim[1:-1] for face in ((0, b, a), (_SIDES, a + _SIDES, b + _SIDES))]
    return Mesh(np.array(vertices), np.array(faces))


def _creases(vertices: Floats, faces: Ints) -> Ints:
    """(n, 2): the edges that do not lie between two faces of about one plane."""
    facing = unit(normals(vertices[faces])).astype(np.float32)
    start, end = faces.ravel(), np.roll(faces, 1, axis=1).ravel()
    keys = np.minimum(start, end) * len(vertices) + np.maximum(start, end)
    order = keys.argsort(kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    drawn = np.ones(len(order), bool)
    drawn[repeats] = abs(np.einsum("ij,ij->i", facing[order[repeats] // 3], facing[order[repeats + 1] // 3])) < _CREASE
    drawn[repeats + 1] = False
    return np.column_stack([start[order[drawn]], end[order[drawn]]])


_UNIT_DISC = _unit_disc()
