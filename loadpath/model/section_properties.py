"""Geometry of a column's or pile's section, in its own axes."""

import numpy as np
import shapely
from numpy.typing import NDArray

from loadpath.model.base import Floats
from loadpath.model.section import Section


def second_moments(section: Section) -> Floats:
    """(2, 2): the integrals of uu, uv and vv over the area."""
    if section.shape != "polygon":
        return np.diag([section.h**2, section.b**2]) * section.area / (16 if section.shape == "circle" else 12)
    polygon, total = shapely.orient_polygons(section.polygon()), np.zeros((2, 2))
    for ring in (polygon.exterior, *polygon.interiors):
        corners = shapely.get_coordinates(ring)
        p, q = corners[:-1], corners[1:]
        doubled = p[:, 0] * q[:, 1] - p[:, 1] * q[:, 0]
        total += sum(np.einsum("k,ki,kj->ij", doubled, r, r) for r in (p, q, p + q)) / 24
    return total


def within(section: Section, u: Floats, v: Floats, margin: float | Floats = 0.0) -> NDArray[np.bool_]:
    """Which points lie in the section grown by `margin`. A negative margin asks for that much cover."""
    if section.shape == "circle":
        return np.hypot(u, v) <= section.h / 2 + margin
    if section.shape == "rectangle":
        return (np.abs(u) <= section.h / 2 + margin) & (np.abs(v) <= section.b / 2 + margin)
    polygon = section.polygon()
    distance = shapely.distance(polygon.boundary, shapely.points(u, v))
    return np.where(shapely.contains_xy(polygon, u, v), -distance, distance) <= margin
