"""How far a one-sided notch puts a column's narrowest section beside its line of thrust."""

import numpy as np

from loadpath.mapping import tolerances as tol
from loadpath.mapping.geometry.solids import cut, volume
from loadpath.model.plans import centre_of
from loadpath.model.section import Section
from loadpath.model.structure import Part

_LEVELS = (0.203, 0.501, 0.797)  # shares of the height, off the round figures where a mesh has its vertices


def notch_eccentricity(part: Part, section: Section) -> tuple[float, float]:
    """Returns the distances along u and v from the centroid of `section` to that of the whole shaft, in mm."""
    mesh, height = part.elements[0].mesh, part.top - part.bottom
    prism = section.area * float(np.ptp(mesh.bounds[:, 2])) / max(float(part.direction[2]), 0.1)
    if height <= 2 * tol.CHAMFERED_END or volume(mesh) <= prism / tol.WHOLE_SHAFT:
        return 0.0, 0.0

    levels = [part.bottom + tol.CHAMFERED_END, *(part.bottom + share * height for share in _LEVELS)]
    foot, *shaft = [(cut(mesh, z), z) for z in levels]
    head = cut(mesh, part.top - tol.CHAMFERED_END)
    larger = section.area / float(part.direction[2]) / tol.WHOLE_SHAFT
    if head.area <= larger:  # the load enters through the narrow section itself
        return 0.0, 0.0
    # A corbel or a flared head moves the centroid at the head only, so the whole shaft is read lower down.
    whole, z = foot if foot[0].area > larger else sorted(shaft, key=lambda each: each[0].area)[1]
    if whole.area <= larger:
        return 0.0, 0.0
    on_axis = part.start[:2] + (part.end - part.start)[:2] * (z - part.bottom) / height
    u, v = np.abs(section.axes() @ (centre_of(whole) - on_axis)).round().tolist()
    return u, v
