"""Chooses the section box and the camera that show a finding best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.model.results import MemberResult
from loadpath.reports.bcf.camera import ASPECT, Camera
from loadpath.reports.bcf.clipping import Triangles
from loadpath.reports.bcf.raster import facing, nearest
from loadpath.reports.solids import JOINTS, Solids, enclosing, grown, meets

_AROUND = np.array([2200.0, 2200.0, 1500.0])  # mm of the surroundings that the section box keeps
_FRAMED = np.array([900.0, 900.0, 700.0])
# Choices, each with a weight for how much it tells at an equal sight of the members.
_LIDS = ((-80.0, 1.0), (-450.0, 0.95))  # mm from the members' top: the box takes off the floor above
_NO_LID = 1.35
_ELEVATIONS = ((30, 1.0), (-14, 0.75))  # degrees
# From above, a floor hides the columns that these kinds stand on.
_FROM_BELOW = dict.fromkeys(JOINTS, ((-20, 1.0), (30, 0.45))) | {"transfer_wall": ((-9, 1.0), (30, 0.6))}
_BEARINGS = (-60, 120, -150, 30)  # degrees from the building's grid
_TRIAL_HEIGHT = 36  # pixels
_CROWDED = 6000  # triangles; with more, fewer views are tried


@dataclass(frozen=True, eq=False)
class Cutaway:
    """What lies within a section box. Solids count the surroundings first, and the members' own from `first_marked`."""

    section: Floats
    triangles: Triangles
    first_marked: int
    solid_count: int

    @property
    def marked(self) -> Ints:
        return np.asarray(self.triangles.solid >= self.first_marked)

    def under(self, lid: float) -> "Cutaway":
        section = self.section.copy()
        section[1, 2] = lid
        return replace(self, section=section, triangles=self.triangles.cut(2, 1, np.full(self.solid_count, lid)))


@dataclass(frozen=True, eq=False)
class View:
    members: Sequence[MemberResult]
    boxes: Floats  # of the members
    cutaway: Cutaway
    camera: Camera
    isolates: bool  # no section box opens up several storeys at once, so the rest of the building is hidden

    def visible(self, height: int, marked_only: bool = False) -> Ints:
        """The triangle at each pixel, or -1."""
        width, marked = round(height * ASPECT), self.cutaway.marked
        projected = self.camera.project(self.cutaway.triangles.corners, width, height)
        projected[marked, :, 2] *= 1.001  # in front of the same faces among the surroundings
        wanted = (facing(projected) > 0) & (marked | (not marked_only))
        return nearest(projected, np.flatnonzero(wanted), width, height)


def view_of(solids: Solids, members: Sequence[MemberResult], thorough: bool = True) -> View | None:
    """None where no member has a known place."""
    placed = [(member, box) for member in members if (box := solids.box_of(member)) is not None]
    if not placed:
        return None
    members, boxes = [member for member, _ in placed], np.array([box for _, box in placed])
    subject, isolates = enclosing(boxes), bool(boxes[:, 0, 2].max() > boxes[:, 1, 2].min() + 500)
    whole = _cutaway(solids, grown(subject, _AROUND), [(i, box) for m, box in placed for i in solids.of(m, box)])
    thorough = thorough and len(whole.triangles.solid) < _CROWDED
    kind = members[0].kind if len(members) == 1 else ""
    grid, frames = _grid_bearing(whole.triangles.corners), grown(boxes, _FRAMED)
    cameras = [
        (Camera.framing(frames, grid + math.radians(bearing), math.radians(elevation)), weight)
        for elevation, weight in _FROM_BELOW.get(kind, _ELEVATIONS)[: 2 if thorough else 1]
        for bearing in _BEARINGS[: 4 if thorough else 1]
    ]
    if isolates:
        return View(members, boxes, whole, cameras[0][0], isolates)
    lids = [] if kind in JOINTS else [(subject[1, 2] + lid, weight) for lid, weight in _LIDS]
    cutaways = [(whole, _NO_LID), *((whole.under(z), weight) for z, weight in lids if z > boxes[:, :, 2].mean(1).max())]
    trials = [(View(members, boxes, cut, camera, False), a * b) for cut, a in cutaways for camera, b in cameras]
    return max(trials, key=lambda trial: trial[1] * _in_sight(trial[0]))[0]


def _cutaway(solids: Solids, section: Floats, own: Sequence[tuple[int, Floats]]) -> Cutaway:
    """`own` pairs a solid with the box of its member: a column of many storeys is marked in one of them."""
    near = np.flatnonzero(meets(solids.bounds, section))
    corners, solid = solids.triangles(np.array([*near, *(index for index, _ in own)], np.int64))
    boxes = np.array([*[section] * len(near), *(box for _, box in own)]).reshape(-1, 2, 3)
    return Cutaway(section, Triangles(corners, solid, np.zeros_like(solid)).within(boxes), len(near), len(boxes))


def _grid_bearing(corners: Floats) -> float:
    """The direction of the upright faces, so that a turned building is seen from a corner too."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    level = normals[:, 0] + 1j * normals[:, 1]
    return float(np.angle((abs(level) * np.exp(4j * np.angle(level))).sum()) / 4)


def _in_sight(view: View) -> int:
    seen = view.visible(_TRIAL_HEIGHT)
    return int(view.cutaway.marked[seen[seen >= 0]].sum())
