"""The mesh of a product, in the file's coordinates and unit."""

import ifcopenshell.geom
import numpy as np

from loadpath.ingest.ifc_file import Entity, IfcFile, Unreadable
from loadpath.ingest.placements import Placements, moved
from loadpath.ingest.representations import Items, body_of
from loadpath.model.elements import Mesh


def joined(meshes):
    starts = np.cumsum([0] + [len(m.vertices) for m in meshes])
    return Mesh(
        np.concatenate([m.vertices for m in meshes]), np.concatenate([m.faces + s for m, s in zip(meshes, starts)])
    )


class Shapes:
    def __init__(self, model: IfcFile) -> None:
        self.placements, self.items = Placements(), Items()
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("no-normals", True)
        self._mm = model.units.mm

    def of(self, product: Entity) -> Mesh | None:
        body = body_of(product)
        if not body:
            return None
        shape = ifcopenshell.geom.create_shape(self._settings, product, body[0])
        vertices = np.frombuffer(shape.geometry.verts_buffer).reshape(-1, 3) * 1000 / self._mm
        faces = np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3).astype(np.int64)
        if not len(faces):
            raise Unreadable("its body has no faces")
        return Mesh(moved(vertices, self.placements.of(product.ObjectPlacement)) * self._mm, faces)
