"""The vertices, edges and faces on which an analysis model puts its members and loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loadpath.ingest.geometry.curves import between, read_curves
from loadpath.ingest.geometry.meshes import ring_area
from loadpath.ingest.geometry.placements import axes, dot, moved, unit
from loadpath.ingest.geometry.polylines import GAP, to_polylines
from loadpath.ingest.model_file import IfcFile
from loadpath.ingest.step.table import Entity
from loadpath.model.base import Floats

_CHORD_ANGLE = math.radians(7.5)
_UPRIGHT = 0.7  # the least sine of an edge's slope


@dataclass(frozen=True, eq=False)
class Topology:
    """A vertex, an edge or a face, in mm in the model's coordinates."""

    points: Floats  # of a face: its outline
    frame: Floats  # the placement that it is given in
    plane: Floats | None = None  # of a face: its local axes and origin
    holes: tuple[Floats, ...] = ()

    @property
    def stations(self) -> Floats:
        """The distance along an edge to each of its points."""
        return np.append(0, np.cumsum(np.linalg.norm(np.diff(self.points, axis=0), axis=1)))

    @property
    def is_upright_edge(self) -> bool:
        return self.plane is None and bool(abs(unit(self.points[-1] - self.points[0])[2]) > _UPRIGHT)

    def at(self, distances: Floats) -> Floats:
        """The points at these distances along an edge."""
        return np.column_stack([np.interp(distances, self.stations, axis) for axis in self.points.T])

    def distance_to(self, point: Floats) -> float:
        """How far along an edge it comes nearest to a point."""
        starts, chords = self.points[:-1], np.diff(self.points, axis=0)
        shares = np.clip(dot(point - starts, chords) / dot(chords, chords), 0, 1)
        chord = int(np.nanargmin(np.linalg.norm(starts + shares[:, None] * chords - point, axis=1)))
        return float(np.interp(chord + shares[chord], np.arange(len(self.points)), self.stations))

    def tangent(self, point: Floats) -> Floats:
        """The direction of an edge where it comes nearest to a point."""
        before, after = self.at(self.distance_to(point) + np.array([-1.0, 1.0]))
        return unit(after - before)


def topologies(model: IfcFile, product: Entity, frame: Floats) -> list[Topology]:
    """The items of a product's topology. Malformed ones raise AttributeError, TypeError or ValueError."""
    if not product.Representation and product.ObjectPlacement and product.is_a("IfcStructuralPointConnection"):
        return [Topology(frame[None, :3, 3], frame)]
    representations = product.Representation.Representations
    chosen = next((each for each in representations if each.is_a("IfcTopologyRepresentation")), representations[0])
    items = [part for item in chosen.Items for part in item.CfsFaces or (item,)]
    if not items:
        raise ValueError
    return [_topology(model, item, frame) for item in items]


def coordinates(model: IfcFile, corners: Sequence[Entity]) -> Floats:
    """(n, 3) in mm, of points or vertices."""
    return np.array([(*(corner.VertexGeometry or corner).Coordinates, 0.0)[:3] for corner in corners]) * model.units.mm


def _topology(model: IfcFile, item: Entity, frame: Floats) -> Topology:
    if not item.is_a("IfcFace"):
        return Topology(moved(_edge(model, item) if item.is_a("IfcEdge") else coordinates(model, [item]), frame), frame)
    rings = (moved(_ring(model, bound), frame) for bound in item.Bounds)
    outline, *holes = sorted(rings, key=lambda ring: -np.linalg.norm(ring_area(ring)))
    if (surface := item.FaceSurface) and surface.is_a("IfcPlane"):
        plane = frame @ axes(model, np.array([surface.Position.row]))[0]
    else:
        x, z, plane = unit(outline[1] - outline[0]), unit(ring_area(outline)), np.eye(4)
        plane[:3] = np.column_stack([x, np.cross(z, x), z, outline[0]])
    return Topology(outline, frame, plane, tuple(holes))


def _ring(model: IfcFile, bound: Entity) -> Floats:
    if bound.Bound.Polygon:
        ring = coordinates(model, bound.Bound.Polygon)
    else:
        ring = np.concatenate([_edge(model, edge)[:-1] for edge in bound.Bound.EdgeList])
    return ring[::-1] if bound.Orientation is False else ring


def _edge(model: IfcFile, edge: Entity) -> Floats:
    """Its points from start to end, with arcs as chords."""
    own = edge.EdgeElement or edge
    line, curve = coordinates(model, [own.EdgeStart, own.EdgeEnd]), own.EdgeGeometry
    if curve and curve.is_a("IfcCircle", "IfcBoundedCurve"):
        rows = np.array([curve.row])
        if curve.is_a("IfcCircle"):
            local = moved(line, np.linalg.inv(axes(model, np.array([curve.Position.row]))[0]))
            start, end = np.arctan2(local[:, 1:2], local[:, :1]) / model.units.si("PLANEANGLE")
            pieces = between(model, rows, start, end, np.array([own.SameSense is not False]))
        else:
            pieces = read_curves(model, rows)
        drawn = to_polylines(pieces, 1, _CHORD_ANGLE, math.inf).points
        fitting = (way for way in (drawn, drawn[::-1]) if len(way) and np.abs(way[[0, -1]] - line).max() < GAP)
        line = next(fitting, line)
    return line[::-1] if edge.Orientation is False else line
