"""The cross-section of a column or a pile."""

import math
from typing import Literal

import numpy as np
import shapely
from pydantic import Field

from loadpath.model.base import Floats, Point2, Record


class Section(Record):
    """In its own axes about the centroid: u runs along the depth `h`, v along the width `b`, and h >= b."""

    shape: Literal["rectangle", "circle", "polygon"]
    h: float = Field(gt=0, description="Depth; a circle's diameter")
    b: float = Field(gt=0)
    angle: float = Field(0.0, description="From the building's x axis to u, radians")
    outline: tuple[Point2, ...] = Field((), description="Polygons only; anticlockwise")
    holes: tuple[tuple[Point2, ...], ...] = ()

    @property
    def area(self) -> float:
        if self.shape == "polygon":
            return float(self.polygon().area)
        return self.h * self.b * (math.pi / 4 if self.shape == "circle" else 1)

    def polygon(self) -> shapely.Polygon:
        if self.shape == "circle":
            return shapely.Point(0, 0).buffer(self.h / 2, quad_segs=16)
        if self.shape == "rectangle":
            return shapely.box(-self.h / 2, -self.b / 2, self.h / 2, self.b / 2)
        return shapely.Polygon(self.outline, self.holes)

    def axes(self) -> Floats:
        """Rows u and v in the building's plan axes."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, sin], [-sin, cos]])
