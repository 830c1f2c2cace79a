"""IFC curves as polylines that remember their arcs."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from loadpath.ingest import limits
from loadpath.ingest.ifc_file import Entity, Unreadable
from loadpath.ingest.placements import axes, moved, triple
from loadpath.model.base import Floats, Point3

CHORD_ANGLE = math.radians(22.5)


@dataclass
class Polyline:
    points: list[Point3]
    radii: list[float]  # of the arc that the chord from each point lies on; 0 if straight, and at the last point

    @classmethod
    def straight(cls, points: list[Point3]) -> "Polyline":
        return cls(points, [0.0] * len(points))

    def reversed(self) -> "Polyline":
        return Polyline(self.points[::-1], [*self.radii[-2::-1], 0.0])

    def extend(self, other: "Polyline") -> None:
        """Goes on along a curve that starts where this one ends."""
        self.points += other.points[1:]
        self.radii[-1:] = other.radii


class Curves:
    def __init__(self, radians: float, mm: float, chord_angle: float = CHORD_ANGLE) -> None:
        self._radians = radians
        self._gap = 2.0 / mm  # the greatest between two segments of one curve
        self._chord_angle = chord_angle

    def read(self, curve: Entity, depth: int = 0) -> Polyline:
        if depth > limits.NESTING_DEPTH:
            raise Unreadable("its curve refers to itself, or is nested too deeply")
        match curve.is_a():
            case "IfcPolyline":
                return Polyline.straight([triple(point) for point in curve.get_argument(0)])
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
            case "IfcCompositeCurve" | "Ifc2DCompositeCurve":
                return self.join([self.segment(segment, depth) for segment in curve.get_argument(0)])
            case "IfcTrimmedCurve":
                return self._trimmed(curve)
            case "IfcCircle":
                return self._on_circle(curve, 0.0, math.tau)
        raise Unreadable(f"its curve is an {curve.is_a()}")

    def segment(self, segment: Entity, depth: int = 0) -> Polyline:
        line = self.read(segment.get_argument(2), depth + 1)
        return line if segment.get_argument(1) else line.reversed()

    def join(self, pieces: list[Polyline]) -> Polyline:
        """Exporters often state the sense of a segment wrongly, so the ends that meet decide."""
        whole = pieces[0]
        if len(pieces) > 1 and self._apart(whole.points[-1], pieces[1]) and not self._apart(whole.points[0], pieces[1]):
            whole = whole.reversed()
        for piece in pieces[1:]:
            if self._apart(whole.points[-1], piece):
                raise Unreadable("its curve has a gap")
            to_start, to_end = (math.dist(whole.points[-1], piece.points[end]) for end in (0, -1))
            whole.extend(piece if to_start <= to_end else piece.reversed())
        return whole

    def _apart(self, point: Point3, piece: Polyline) -> bool:
        return min(math.dist(point, piece.points[0]), math.dist(point, piece.points[-1])) > self._gap

    def _indexed(self, curve: Entity) -> Polyline:
        points = list(curve.get_argument(0).get_argument(0))
        if len(points[0]) == 2:
            points = [(x, y, 0.0) for x, y in points]
        segments = curve.get_argument(1)
        if not segments:
            return Polyline.straight(points)
        pieces = []
        for segment in segments:
            indices = segment.get_argument(0)
            if min(indices) < 1:
                raise Unreadable("its curve refers to a point that it does not have")
            through = [points[index - 1] for index in indices]
            pieces.append(self._arc(*through) if segment.is_a() == "IfcArcIndex" else Polyline.straight(through))
        return self.join(pieces)

    def _arc(self, start: Point3, middle: Point3, end: Point3) -> Polyline:
        a, b = np.subtract(middle, start), np.subtract(end, start)
        aa, bb, ab = a @ a, b @ b, a @ b
        square = aa * bb - ab * ab
        if square <= 1e-12 * aa * bb:
            return Polyline.straight([start, middle, end])
        centre = (bb * (aa - ab) * a + aa * (bb - ab) * b) / (2 * square)
        radius = math.sqrt(centre @ centre)
        normal = np.cross(a, b) / math.sqrt(square)
        along = np.cross(normal, -centre)
        sweep = math.atan2((b - centre) @ along, (centre - b) @ centre) % math.tau
        angles = self._angles(0.0, sweep)[:, None]
        return _chords(start + centre - centre * np.cos(angles) + along * np.sin(angles), radius)

    def _trimmed(self, curve: Entity) -> Polyline:
        basis, first, second, forward, master = (curve.get_argument(index) for index in range(5))
        ends = [_trim(trim, master == "CARTESIAN") for trim in (first, second)]
        if basis.is_a() == "IfcLine":
            return Polyline.straight([end if isinstance(end, tuple) else _on_line(basis, end) for end in ends])
        if basis.is_a() != "IfcCircle":
            raise Unreadable(f"its curve is a trimmed {basis.is_a()}")
        start, end = (_angle_of(basis, end) if isinstance(end, tuple) else end * self._radians for end in ends)
        sweep = (end - start if forward else start - end) % math.tau
        sweep = sweep if sweep > 1e-9 else math.tau
        return self._on_circle(basis, start, sweep if forward else -sweep)

    def _on_circle(self, circle: Entity, start: float, sweep: float) -> Polyline:
        radius, angles = circle.get_argument(1), self._angles(start, sweep)
        local = radius * np.column_stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)])
        return _chords(moved(local, axes(circle.get_argument(0))), radius)

    def _angles(self, start: float, sweep: float) -> Floats:
        chords = max(1, math.ceil(abs(sweep) / self._chord_angle - 1e-3))
        return start + sweep / chords * np.arange(chords + 1)


def length_of(line: Polyline) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line.points))


def _chords(points: Floats, radius: float) -> Polyline:
    return Polyline(list(map(tuple, points.tolist())), [radius] * (len(points) - 1) + [0.0])


def _trim(choices: tuple[Entity, ...], prefer_point: bool) -> Point3 | float:
    choice = next((trim for trim in choices if (trim.is_a() == "IfcCartesianPoint") == prefer_point), choices[0])
    return triple(choice) if choice.is_a() == "IfcCartesianPoint" else float(choice.get_argument(0))


def _on_line(line: Entity, parameter: float) -> Point3:
    direction = np.array(triple(line.Dir.Orientation))
    x, y, z = triple(line.Pnt) + parameter * line.Dir.Magnitude * direction / math.hypot(*direction)
    return x, y, z


def _angle_of(circle: Entity, point: Point3) -> float:
    frame = axes(circle.get_argument(0))
    x, y, _ = (point - frame[:3, 3]) @ frame[:3, :3]
    return math.atan2(y, x)
