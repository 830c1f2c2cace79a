"""A perspective camera and a section box, in the scene's millimetres."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from loadpath.model.base import Floats

FIELD_OF_VIEW = 45.0  # degrees, vertical; the least that BCF 2.1 allows
ASPECT = 4 / 3
_CORNERS = np.array(list(product((0, 1), repeat=3)))
_FILLED = 0.95  # of the picture
_SLOPE = math.tan(math.radians(FIELD_OF_VIEW / 2))


@dataclass(frozen=True, eq=False)
class Camera:
    position: Floats
    direction: Floats

    @classmethod
    def framing(cls, boxes: Floats, azimuth: float, elevation: float) -> "Camera":
        """Sees all of the `boxes` (n, 2, 3), also in a square window, from these angles in radians."""
        level = math.cos(elevation)
        direction = -np.array([level * math.cos(azimuth), level * math.sin(azimuth), math.sin(elevation)])
        axes = cls(np.zeros(3), direction).axes
        seen = corners(boxes).reshape(-1, 3) @ axes.T
        sideways, spread = seen[:, :2], _FILLED * _SLOPE * seen[:, 2:]
        # One box is looked straight at. Several are centred in the picture, where the nearer ones take more room.
        wedge = ((sideways - spread).max(axis=0) + (sideways + spread).min(axis=0)) / 2
        centre = sideways.mean(axis=0) if len(boxes) == 1 else wedge
        depth = (spread - abs(sideways - centre)).min() / (_FILLED * _SLOPE)
        return cls(np.append(centre, depth) @ axes, direction)

    @cached_property
    def axes(self) -> Floats:
        """Rows: to the right, up and ahead."""
        x, y, _ = self.direction
        right = np.array([y, -x, 0.0]) / math.hypot(x, y)
        return np.array([right, np.cross(right, self.direction), self.direction])

    def project(self, points: Floats, width: int, height: int) -> Floats:
        """Pixel column, pixel row and nearness (1 / depth), which is linear across a triangle's image."""
        seen = ((points.reshape(-1, 3) - self.position) @ self.axes.T).reshape(points.shape)
        nearness = 1 / np.maximum(seen[..., 2], 1.0)
        scale = nearness * (height / 2 / _SLOPE)
        return np.stack([width / 2 + seen[..., 0] * scale, height / 2 - seen[..., 1] * scale, nearness], axis=-1)


def corners(boxes: Floats) -> Floats:
    """(..., 8, 3)"""
    return boxes[..., _CORNERS, np.arange(3)]
