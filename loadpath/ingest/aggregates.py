"""An element whose geometry lies in its parts, as one element."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from loadpath.ingest.geometry.meshes import area_vectors, joined, signed_volume
from loadpath.ingest.materials import main_material
from loadpath.model.elements import Element, Layer, Material, Mesh

_INSERT = 0.02  # of the greatest part's volume: lattice girders, lifting eyes, conduit boxes
_MARGIN = 50.0  # mm


def lies_within(part: Mesh, whole: Mesh) -> bool:
    return bool(
        (part.bounds[0] > whole.bounds[0] - _MARGIN).all() and (part.bounds[1] < whole.bounds[1] + _MARGIN).all()
    )


def is_filled(whole: Element, parts: list[Element]) -> bool:
    """Whether a whole that has a body of its own only repeats its parts."""
    inside = sum(signed_volume(part.mesh) for part in parts if lies_within(part.mesh, whole.mesh))
    return inside > 0.9 * signed_volume(whole.mesh)


def as_weight(whole: Element, parts: list[Element]) -> Element:
    """A stair or a curtain wall: all its parts, at their mean unit weight."""
    volumes = np.array([signed_volume(part.mesh) for part in parts])
    shares = [Layer(part.material, volume) for part, volume in zip(parts, volumes.tolist(), strict=True)]
    main = max(shares, key=lambda share: share.thickness).material
    main = whole.material if main.family == "unknown" else main
    weight = np.average([part.material.weight or main.weight for part in parts], weights=volumes)
    material = replace(main, weight=float(weight) if main.weight else 0.0)
    return replace(whole, mesh=joined([part.mesh for part in parts]), material=material, layers=())


def as_member(whole: Element, parts: list[Element]) -> Element:
    """A slab, wall, beam or column: without its inserts, and with parts of different materials as its layers."""
    volumes = [signed_volume(part.mesh) for part in parts]
    if parts[int(np.argmax(volumes))].material.family not in ("steel", "timber"):
        parts = [part for part, volume in zip(parts, volumes, strict=True) if volume >= _INSERT * max(volumes)]
    meshes: dict[Material, list[Mesh]] = defaultdict(list)
    for part in parts:
        meshes[whole.material if part.material.family == "unknown" else part.material].append(part.mesh)
    by_material = {material: joined(own) for material, own in meshes.items()}
    main = main_material([Layer(material, signed_volume(mesh)) for material, mesh in by_material.items()])
    if whole.ifc_class not in ("IfcSlab", "IfcWall") or len(by_material) == 1:
        # A column's cladding is no part of its section.
        kept = [mesh for material, mesh in by_material.items() if material.family == main.family]
        is_plain = main.family == "unknown" or whole.layers
        return replace(whole, mesh=joined(kept), material=whole.material if is_plain else main)
    mesh = joined(list(by_material.values()))
    direction = np.array([0.0, 0.0, -1.0]) if whole.ifc_class == "IfcSlab" else _face_normal(mesh)
    return replace(
        whole,
        mesh=mesh,
        material=main,
        layers=_layers(by_material, direction),
        layer_direction=None if whole.ifc_class == "IfcSlab" else tuple(direction.tolist()),
    )


def _face_normal(mesh: Mesh) -> np.ndarray:
    areas = area_vectors(mesh)
    sizes = np.linalg.norm(areas, axis=1)
    normal = np.linalg.eigh(areas.T @ (areas / np.maximum(sizes, 1e-9)[:, None]))[1][:, -1]
    return normal * np.sign(normal[np.abs(normal).argmax()])


def _layers(meshes: dict[Material, Mesh], direction: np.ndarray) -> tuple[Layer, ...]:
    """A layer's thickness is its volume over its own face."""
    placed = sorted(meshes.items(), key=lambda entry: float(entry[1].bounds.mean(axis=0) @ direction))
    return tuple(
        Layer(material, round(2 * signed_volume(mesh) / float(np.abs(area_vectors(mesh) @ direction).sum()), 3))
        for material, mesh in placed
    )
