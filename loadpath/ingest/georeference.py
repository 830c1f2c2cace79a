"""Brings models whose map conversions differ into the coordinates of the first."""

import math

import numpy as np

from loadpath.ingest.geometry.placements import moved
from loadpath.ingest.model_file import IfcFile
from loadpath.ingest.units import si_scale
from loadpath.model.base import Floats

APART = 500_000.0  # mm; models further apart than this are not one building
_SAME = 1.0  # mm


def map_conversion(model: IfcFile) -> Floats | None:
    """From the model's coordinates to the map's, both in mm. The projection's own scale is left out."""
    for conversion in model.table.all("IfcMapConversion"):
        names = ("Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale")
        given = [getattr(conversion, name) for name in names]
        east, north, height, x, y, scale = (v if isinstance(v, float) and math.isfinite(v) else 0.0 for v in given)
        map_unit = si_scale(getattr(conversion.TargetCRS, "MapUnit", None)) * 1000
        mm = map_unit or model.units.mm * (1000 if 0 < scale < 0.01 else 1)
        matrix, turn = np.eye(4), math.atan2(y, x)
        matrix[:2, :2] = [[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]]
        matrix[:3, 3] = np.array([east, north, height]) * mm
        return matrix
    return None


def alignment(
    first: Floats | None, other: Floats | None, first_centre: Floats, other_centre: Floats
) -> tuple[Floats | None, str]:
    """The matrix from another model's coordinates to the first's, if one is needed, and what to tell the user."""
    matrix = np.linalg.inv(np.eye(4) if first is None else first) @ (np.eye(4) if other is None else other)
    converted = moved(other_centre, matrix)
    as_drawn, as_mapped = (math.dist(centre, first_centre) for centre in (other_centre, converted))
    agree = math.dist(converted, other_centre) < _SAME and np.allclose(matrix[:3, :3], np.eye(3), atol=1e-5)
    if min(as_drawn, as_mapped) > APART:
        return None, f"lies {as_drawn / 1e6:,.1f} km from {{first}}. Export both in the same coordinates"
    if agree:
        return None, ""
    if as_mapped <= APART and (as_drawn > APART or (first is not None and other is not None)):
        return matrix, "has another map conversion than {first}, and is moved to its place on the map beside it"
    return None, "has another map conversion than {first}. The two are read in their own coordinates, as drawn"
