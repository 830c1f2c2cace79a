"""Placements as 4 x 4 matrices, in the file's unit of length."""

import math

import numpy as np

from loadpath.ingest import limits
from loadpath.ingest.ifc_file import Entity, Unreadable
from loadpath.model.base import Floats, Point3

IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


class Placements:
    def __init__(self) -> None:
        self._known: dict[int, Floats] = {}

    def of(self, placement: Entity, depth: int = 0) -> Floats:
        if placement is None:
            return IDENTITY
        known = self._known.get(placement.id())
        if known is None:
            if depth > limits.NESTING_DEPTH:
                raise Unreadable("its placement refers to itself, or is nested too deeply")
            known = self._known[placement.id()] = self._compose(placement, depth)
        return known

    def _compose(self, placement: Entity, depth: int) -> Floats:
        if placement.is_a() != "IfcLocalPlacement":
            raise Unreadable(f"it is placed by an {placement.is_a()}")
        parent, own = self.of(placement.get_argument(0), depth + 1), axes(placement.get_argument(1))
        return parent if own is IDENTITY else parent @ own


def axes(position: Entity) -> Floats:
    """An IfcAxis2Placement2D or 3D."""
    if position is None:
        return IDENTITY
    origin = triple(position.get_argument(0))
    if position.is_a() == "IfcAxis2Placement2D":
        z, x = None, position.get_argument(1)
    else:
        z, x = position.get_argument(1), position.get_argument(2)
    return _frame(origin, _Z if z is None else triple(z), None if x is None else triple(x))


def mapping_target(operator: Entity) -> Floats:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    x, y, origin, scale = (operator.get_argument(index) for index in range(4))
    kind = operator.is_a()
    z = operator.get_argument(4) if "3D" in kind else None
    matrix = _frame(triple(origin), _Z if z is None else triple(z), None if x is None else triple(x))
    scales = [scale or 1.0] * 3
    if kind.endswith("nonUniform"):
        scales[1] = operator.Scale2 or scales[0]
        scales[2] = (operator.Scale3 if "3D" in kind else None) or scales[0]
    if y is not None and np.dot(matrix[:3, 1], triple(y)) < 0:
        scales[1] *= -1
    return matrix if scales == [1.0, 1.0, 1.0] else matrix * [*scales, 1.0]


def triple(point_or_direction: Entity) -> Point3:
    values = point_or_direction.get_argument(0)
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def moved(points: Floats, matrix: Floats) -> Floats:
    return points if matrix is IDENTITY else points @ matrix[:3, :3].T + matrix[:3, 3]


def _frame(origin: Point3, z: Point3, x: Point3 | None) -> Floats:
    if z == _Z and x in (None, _X) and origin == (0.0, 0.0, 0.0):
        return IDENTITY
    z = _unit(z)
    if x is None or math.hypot(*_cross(z, x)) < 1e-9:
        x = _X if math.hypot(z[1], z[2]) > 1e-9 else _Y
    y = _unit(_cross(z, x))
    return np.array([*zip(_cross(y, z), y, z, origin, strict=True), (0.0, 0.0, 0.0, 1.0)])


def _cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _unit(a: Point3) -> Point3:
    length = math.hypot(*a)
    if not 0 < length < math.inf:
        raise Unreadable("its placement has a direction of no length")
    return a[0] / length, a[1] / length, a[2] / length
