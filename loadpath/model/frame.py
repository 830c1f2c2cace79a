"""The own axes of a wall or cap: x along it, y across it, z up from its soffit."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from loadpath.model.base import Floats
from loadpath.model.plans import centre_of
from loadpath.model.structure import Part, Structure

_IN_LINE = 0.26  # pile widths
_ROUGHLY = 1.0  # mm within which two lengths are equal


@dataclass(frozen=True, eq=False)
class Frame:
    origin: Floats  # (3,)
    axes: Floats  # (3, 3), rows x, y, z

    @classmethod
    def along(cls, origin: Floats, level: float, direction: Floats) -> "Frame":
        cos, sin = direction[:2] / math.hypot(*direction[:2])
        return cls(np.array([*origin[:2], level]), np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]))

    def plan(self, points: Floats) -> Floats:
        return self.turn(points[..., :2] - self.origin[:2])

    def turn(self, vectors: Floats) -> Floats:
        return vectors[..., :2] @ self.axes[:2, :2].T

    def patch(self, contact: Geometry, widest: float = math.inf) -> tuple[float, float, float, float]:
        """x, y, length and width of a rectangle along the axes, with the centre and the area of a contact."""
        x, y = self.plan(centre_of(contact))
        length, width = np.maximum(np.ptp(self.plan(shapely.get_coordinates(contact)), axis=0), 1.0)
        width = max(min(width * math.sqrt(contact.area / (length * width)), widest), 1.0)
        length = max(min(contact.area / width, length), 1.0)
        return round(x, 1) + 0.0, round(y, 1) + 0.0, round(length, 1), round(width, 1)


def wall_frame(wall: Part, origin: tuple[float, float] = (0.0, 0.0)) -> Frame:
    """The wall's axes, with their origin this far along from its start and above its foot."""
    return Frame.along(wall.start + origin[0] * wall.direction, wall.bottom + origin[1], wall.direction)


def piles_under(cap: Part, structure: Structure) -> list[tuple[Part, Geometry]]:
    """Each pile with its contact."""
    lower = ((structure.parts.get(support.lower), support.contact) for support in structure.under(cap.id))
    return [(part, contact) for part, contact in lower if part]


def cap_frame(cap: Part, structure: Structure) -> Frame:
    """x follows a single row of piles. Otherwise it follows the side of the cap with which most piles line up."""
    contacts = [contact for _, contact in piles_under(cap, structure)] or [cap.plan]
    heads = shapely.get_coordinates(shapely.centroid(contacts))
    centre, width = heads.mean(axis=0), math.sqrt(np.mean(shapely.area(contacts)))
    inertia, principal = np.linalg.eigh((heads - centre).T @ (heads - centre))
    if len(heads) > 1 and inertia[0] <= len(heads) * (_IN_LINE * width) ** 2:
        return Frame.along(centre, cap.bottom, principal[:, 1])
    corners = shapely.get_coordinates(shapely.convex_hull(cap.plan).simplify(_ROUGHLY))
    sides = np.diff(corners, axis=0)
    gaps = (heads[:, None] - heads)[np.triu_indices(len(heads), 1)]
    if len(sides) > 8 and len(gaps):  # a round cap has no side to follow
        sides = gaps

    def merit(side: Floats) -> tuple[int, int, int]:
        along = Frame.along(centre, 0.0, side)
        lined_up = (np.abs(along.turn(gaps)).min(axis=1) < width / 4).sum()
        return int(lined_up), -round(np.ptp(along.plan(corners), axis=0).prod() / 1e4), round(math.hypot(*side))

    return Frame.along(centre, cap.bottom, max(sides, key=merit))
