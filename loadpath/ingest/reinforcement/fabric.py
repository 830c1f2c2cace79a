"""The wires of an IfcReinforcingMesh that is drawn as a plate, from the sizes and spacings that it states."""

import numpy as np
import shapely

from loadpath.ingest.geometry.meshes import area_vectors
from loadpath.ingest.geometry.placements import unit
from loadpath.ingest.model_file import Unreadable
from loadpath.ingest.properties import Fact, length_within
from loadpath.ingest.reinforcement.tubes import Tube
from loadpath.ingest.step.table import Entity
from loadpath.model.base import Floats
from loadpath.model.elements import Mesh
from loadpath.model.notation import DIAMETERS, SPACINGS

_THICKEST = 80.0  # mm; in a thicker solid the level of the wires is anybody's guess


def wires_of(plate: Mesh, described: list[Entity], x_axis: Floats, mm: float) -> list[Tube]:
    """Both layers lie in the plate's middle plane. `described` holds the mesh and its type."""

    def stated(name: str, limits: tuple[float, float]) -> float | None:
        facts = (Fact("size", name, getattr(entity, name), "LENGTH", mm / 1000) for entity in described)
        return next(filter(None, (length_within(fact, *limits) for fact in facts)), None)

    centre, frame = _plane_of(plate, x_axis, stated("MeshLength", (100, 1e5)))
    flat = (plate.vertices - centre) @ frame[:2].T
    triangles = shapely.polygons(flat[plate.faces])
    outline = shapely.union_all(triangles[shapely.area(triangles) > 1], grid_size=1e-3)
    wires = []
    for along, layer in enumerate(("Longitudinal", "Transverse")):
        diameter, spacing = stated(f"{layer}BarNominalDiameter", DIAMETERS), stated(f"{layer}BarSpacing", SPACINGS)
        if not (diameter and spacing):
            raise Unreadable("it is drawn as a plate, and does not state the diameters and spacings of its wires")
        low, high = flat.min(axis=0), flat.max(axis=0)
        count = max(1, int((high - low)[1 - along] / spacing + 1e-6))
        lines = np.tile([low, high], (count, 1, 1))
        lines[:, :, 1 - along] = ((low + high)[1 - along] / 2 + spacing * (np.arange(count) - (count - 1) / 2))[:, None]
        pieces = shapely.get_parts(shapely.line_merge(shapely.intersection(shapely.linestrings(lines), outline)))
        wires += [Tube(centre + shapely.get_coordinates(piece)[[0, -1]] @ frame[:2], diameter) for piece in pieces]
    return wires


def _plane_of(plate: Mesh, x_axis: Floats, length: float | None) -> tuple[Floats, Floats]:
    """Its centre and axes. The first axis runs along its stated length, or else its longer side."""
    areas = area_vectors(plate)
    normal = unit(areas[np.linalg.norm(areas, axis=1).argmax()])
    levels = plate.vertices @ normal
    if not np.ptp(levels) <= _THICKEST:
        raise Unreadable("its solid is neither round wires nor a flat plate")
    u = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    basis = np.array([u, np.cross(normal, u)])
    box = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(plate.vertices @ basis.T)))
    sides = np.diff(box[:3], axis=0) @ basis
    sizes = np.linalg.norm(sides, axis=1)
    misfit = np.abs(sizes - length) if length else -sizes
    first = (misfit - np.abs(unit(sides) @ x_axis)).argmin()
    centre = box[:4].mean(axis=0) @ basis + normal * (levels.min() + levels.max()) / 2
    return centre, np.array([unit(sides[first]), unit(sides[1 - first]), normal])
