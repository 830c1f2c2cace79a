"""Outlines in plan, and the IFC geometry of prisms and bars. Lengths come in as millimetres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from samples.step import StepFile, Token, enum, typed

Point = Sequence[float]
Outline = Sequence[Point]

_SIDES_OF_A_MESHED_CIRCLE = 48


def rectangle(x0: float, y0: float, x1: float, y1: float) -> list[Point]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def circle(centre: Point, diameter: float, sides: int = _SIDES_OF_A_MESHED_CIRCLE) -> list[Point]:
    angles = (2 * math.pi * i / sides for i in range(sides))
    return [(centre[0] + diameter / 2 * math.cos(a), centre[1] + diameter / 2 * math.sin(a)) for a in angles]


def placed(points: Outline, at: Point = (0, 0), turn_deg: float = 0) -> list[Point]:
    """The points turned about the origin and then moved in plan; a height stays as it is."""
    cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    return [(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos, *z) for x, y, *z in points]


@dataclass(frozen=True)
class Section:
    """A cross-section about its own origin: a rectangle's `size`, a `diameter`, or an `outline`."""

    size: Point | None = None
    diameter: float | None = None
    outline: Outline | None = None

    def corners(self) -> Outline:
        if self.outline is not None:
            return self.outline
        if self.diameter is not None:
            return circle((0, 0), self.diameter)
        assert self.size is not None, "a section needs a size, a diameter or an outline"
        return rectangle(-self.size[0] / 2, -self.size[1] / 2, self.size[0] / 2, self.size[1] / 2)


class Shapes:
    """Writes geometry into a file whose length unit is `unit_mm` millimetres."""

    def __init__(self, file: StepFile, unit_mm: float) -> None:
        self.file = file
        self.unit_mm = unit_mm

    def lengths(self, values: Point) -> list[float]:
        return [float(value) / self.unit_mm for value in values]

    def point(self, point: Point) -> Token:
        return self.file.shared("IfcCartesianPoint", self.lengths(point))

    def direction(self, vector: Point) -> Token:
        length = math.hypot(*vector)
        return self.file.shared("IfcDirection", [float(value) / length for value in vector])

    def axes(self, origin: Point = (0, 0, 0), turn_deg: float = 0) -> Token:
        if not turn_deg:
            return self.file.shared("IfcAxis2Placement3D", self.point(origin))
        x_axis = self.direction(placed([(1, 0, 0)], turn_deg=turn_deg)[0])
        return self.file.shared("IfcAxis2Placement3D", self.point(origin), self.direction((0, 0, 1)), x_axis)

    def extrusion(self, section: Section, sweep: Point) -> Token:
        depth = math.hypot(*sweep) / self.unit_mm
        return self.file.shared(
            "IfcExtrudedAreaSolid", self._profile(section), self.axes(), self.direction(sweep), depth
        )

    def prism_mesh(self, section: Section, sweep: Point) -> tuple[str, Token]:
        plan = shapely.orient_polygons(shapely.Polygon(section.corners()))
        corners = list(plan.exterior.coords[:-1])
        n = len(corners)
        vertices = [(x, y, 0) for x, y in corners] + [(x + sweep[0], y + sweep[1], sweep[2]) for x, y in corners]
        faces = []
        for triangle in shapely.orient_polygons(shapely.constrained_delaunay_triangles(plan)).geoms:
            a, b, c = (corners.index(corner) for corner in triangle.exterior.coords[:3])
            faces += [(c, b, a), (a + n, b + n, c + n)]
        for a, b in pairwise([*range(n), 0]):
            faces += [(a, b, b + n), (a, b + n, a + n)]
        return self.mesh(vertices, faces)

    def mesh(self, vertices: Outline, faces: Sequence[Sequence[int]]) -> tuple[str, Token]:
        """A closed triangle mesh, with the representation type that suits it in this schema."""
        add = self.file.add
        if self.file.schema == "IFC2X3":
            loops = (add("IfcPolyLoop", [self.point(vertices[i]) for i in face]) for face in faces)
            shell = add("IfcClosedShell", [add("IfcFace", [add("IfcFaceOuterBound", loop, True)]) for loop in loops])
            return "Brep", add("IfcFacetedBrep", shell)
        points = self.file.shared("IfcCartesianPointList3D", [self.lengths(vertex) for vertex in vertices])
        indices = [[int(i) + 1 for i in face] for face in faces]
        return "Tessellation", self.file.shared("IfcTriangulatedFaceSet", points, Closed=True, CoordIndex=indices)

    def bar(self, points: Outline, diameter: float, bend_radius: float) -> Token:
        radius = diameter / 2 / self.unit_mm
        pieces = _rounded(points, bend_radius) if bend_radius else []
        if self.file.schema == "IFC2X3":
            curve, end = self._composite_curve(pieces) if pieces else (self._polyline(points), len(points) - 1.0)
            return self.file.shared("IfcSweptDiskSolid", curve, radius, None, 0.0, end)
        return self.file.shared(
            "IfcSweptDiskSolid", self._indexed_curve(pieces) if pieces else self._polyline(points), radius
        )

    def moved(self, source: Token, offset: Point) -> Token:
        target = self.file.shared("IfcCartesianTransformationOperator3D", LocalOrigin=self.point(offset))
        return self.file.shared("IfcMappedItem", source, target)

    def _profile(self, section: Section) -> Token:
        shared = self.file.shared
        if section.outline is not None:
            return shared(
                "IfcArbitraryClosedProfileDef",
                enum("AREA"),
                None,
                self._polyline([*section.outline, section.outline[0]]),
            )
        centred = (enum("AREA"), None, shared("IfcAxis2Placement2D", self.point((0, 0))))
        if section.diameter is not None:
            return shared("IfcCircleProfileDef", *centred, section.diameter / 2 / self.unit_mm)
        assert section.size is not None, "a section needs a size, a diameter or an outline"
        return shared("IfcRectangleProfileDef", *centred, *self.lengths(section.size))

    def _polyline(self, points: Outline) -> Token:
        return self.file.shared("IfcPolyline", [self.point(point) for point in points])

    def _indexed_curve(self, pieces: list[Outline]) -> Token:
        points, segments = [pieces[0][0]], []
        for piece in pieces:
            indices = list(range(len(points), len(points) + len(piece)))
            segments.append(typed("IfcArcIndex" if len(piece) == 3 else "IfcLineIndex", indices))
            points += piece[1:]
        listed = self.file.shared("IfcCartesianPointList3D", [self.lengths(point) for point in points])
        return self.file.shared("IfcIndexedPolyCurve", listed, segments, False)

    def _composite_curve(self, pieces: list[Outline]) -> tuple[Token, float]:
        """The curve and its parametric length: one for a line, and its angle for an arc."""
        curves = [self._arc(*np.array(piece)) if len(piece) == 3 else (self._polyline(piece), 1.0) for piece in pieces]
        joints = [enum("CONTINUOUS")] * (len(curves) - 1) + [enum("DISCONTINUOUS")]
        segments = [
            self.file.shared("IfcCompositeCurveSegment", joint, True, curve)
            for joint, (curve, _) in zip(joints, curves, strict=True)
        ]
        return self.file.shared("IfcCompositeCurve", segments, False), sum(length for _, length in curves)

    def _arc(self, start: np.ndarray, middle: np.ndarray, end: np.ndarray) -> tuple[Token, float]:
        rise = middle - (start + end) / 2
        radius = math.dist(start, middle) ** 2 / (2 * math.hypot(*rise))
        centre = middle - radius * rise / math.hypot(*rise)
        angle = 4 * math.asin(math.dist(start, middle) / (2 * radius))
        normal = self.direction(np.cross(middle - start, end - middle).tolist())
        axes = self.file.shared("IfcAxis2Placement3D", self.point(centre), normal, self.direction(start - centre))
        basis = self.file.shared("IfcCircle", axes, radius / self.unit_mm)
        trims = [typed("IfcParameterValue", 0.0)], [typed("IfcParameterValue", angle)]
        return self.file.shared("IfcTrimmedCurve", basis, *trims, True, enum("PARAMETER")), angle


def _rounded(points: Outline, radius: float) -> list[Outline]:
    """A polyline with its corners rounded, as lines (two points) and arcs (three points)."""
    corners = np.array(points, dtype=float)
    pieces: list[Outline] = []
    reached = corners[0]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        back, on = (before - corner) / math.dist(before, corner), (after - corner) / math.dist(after, corner)
        if back @ on < -0.999999:
            continue
        half_angle = math.acos(back @ on) / 2
        inward = (back + on) / math.hypot(*(back + on))
        start, end = (corner + leg * radius / math.tan(half_angle) for leg in (back, on))
        if math.dist(reached, start) > 1e-6:
            pieces.append([reached, start])
        pieces.append([start, corner + inward * radius * (1 / math.sin(half_angle) - 1), end])
        reached = end
    return [*pieces, [reached, corners[-1]]] if math.dist(reached, corners[-1]) > 1e-6 else pieces
