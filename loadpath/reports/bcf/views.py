"""Chooses the section box and the camera that show a finding best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.model.results import MemberResult
from loadpath.reports.bcf.camera import ASPECT, Camera
from loadpath.reports.bcf.raster import clip, cut, facing, nearest
from loadpath.reports.solids import Solids, enclosing, grown, meets

_AROUND = np.array([2200.0, 2200.0, 1200.0])  # mm of the surroundings that the section box keeps
_FRAMED = np.array([1100.0, 1100.0, 500.0])
# Where the box ends, from the members' top, and how much we like that: context above, or the floor above taken off.
_LIDS = ((-80.0, 1.0), (1200.0, 1.15), (-450.0, 0.95))
_BEARINGS = (-60, 120, -150, 30)  # degrees from the building's grid
_ELEVATIONS = ((28, 1.0), (-14, 0.7))  # degrees, and how much we like it
_TRIAL_HEIGHT = 48  # pixels
_CROWDED = 4000  # triangles; with more, fewer views are tried


@dataclass(frozen=True, eq=False)
class Cutaway:
    """The triangles within a section box: the surroundings first, then from `first_marked` the members' own."""

    section: Floats
    triangles: Floats
    solid: Ints  # of each triangle
    severed: Ints  # whether a box cuts its solid open
    first_marked: int


@dataclass(frozen=True, eq=False)
class View:
    members: Sequence[MemberResult]
    boxes: Floats  # of the members
    cutaway: Cutaway
    camera: Camera

    @property
    def isolates(self) -> bool:
        """No section box opens up several storeys at once, so the rest of the building is hidden."""
        return len({member.storey for member in self.members}) > 1

    def visible(self, height: int, marked_only: bool = False) -> Ints:
        """The triangle at each pixel, or -1."""
        width, first = round(height * ASPECT), self.cutaway.first_marked
        projected = self.camera.project(self.cutaway.triangles, width, height)
        projected[first:, :, 2] *= 1.002  # in front of the same faces among the surroundings
        needed = np.flatnonzero((facing(projected) > 0) | self.cutaway.severed)
        needed = needed[needed >= first] if marked_only else needed
        return np.append(needed, -1)[nearest(projected[needed], width, height)]


def view_of(solids: Solids, members: Sequence[MemberResult], thorough: bool = True) -> View | None:
    """None where no member has a known place."""
    placed = [(member, box) for member in members if (box := solids.box_of(member)) is not None]
    if not placed:
        return None
    members, boxes = [member for member, _ in placed], np.array([box for _, box in placed])
    subject = enclosing(boxes)
    whole = _cutaway(solids, grown(subject, _AROUND), [(i, box) for m, box in placed for i in solids.of(m, box)])
    thorough = thorough and len(whole.triangles) < _CROWDED
    grid, frame = _grid_bearing(whole.triangles), grown(subject, _FRAMED)
    cameras = [
        (Camera.framing(frame, grid + math.radians(bearing), math.radians(elevation)), liking)
        for elevation, liking in _ELEVATIONS[: 2 if thorough else 1]
        for bearing in _BEARINGS[: 4 if thorough else 1]
    ]
    middle = subject[:, 2].mean()
    cutaways = [(_under(whole, subject[1, 2] + lid), liking) for lid, liking in _LIDS if subject[1, 2] + lid > middle]
    trials = [(View(members, boxes, cutaway, camera), a * b) for cutaway, a in cutaways for camera, b in cameras]
    return max(trials, key=lambda trial: trial[1] * _in_sight(trial[0]))[0]


def _cutaway(solids: Solids, section: Floats, own: Sequence[tuple[int, Floats]]) -> Cutaway:
    """`own` pairs a solid with the box of its member: a column of many storeys is marked in one of them."""
    near = np.flatnonzero(meets(solids.bounds, section))
    chosen = np.array([*near, *(index for index, _ in own)], np.int64)
    boxes = np.array([*[section] * len(near), *(box for _, box in own)]).reshape(-1, 2, 3)
    bounds = solids.bounds[chosen]
    severed = ((bounds[:, 0] < boxes[:, 0]) | (bounds[:, 1] > boxes[:, 1])).any(axis=1)
    triangles, place = solids.triangles(chosen)
    triangles, source = clip(triangles, boxes[place])
    order = source.argsort(kind="stable")
    place = place[source[order]]
    return Cutaway(section, triangles[order], chosen[place], severed[place], int((place < len(near)).sum()))


def _under(cutaway: Cutaway, lid: float) -> Cutaway:
    section = cutaway.section.copy()
    section[1, 2] = lid
    above = cutaway.triangles[:, :, 2].max(axis=1) > lid
    severed = cutaway.severed | np.isin(cutaway.solid, cutaway.solid[above])
    triangles, source = cut(cutaway.triangles, lid - cutaway.triangles[:, :, 2])
    order = source.argsort(kind="stable")
    source = source[order]
    first_marked = int((source < cutaway.first_marked).sum())
    return Cutaway(section, triangles[order], cutaway.solid[source], severed[source], first_marked)


def _grid_bearing(triangles: Floats) -> float:
    """The direction of the upright faces, so that a turned building is seen from a corner too."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    level = normals[:, 0] + 1j * normals[:, 1]
    return float(np.angle((abs(level) * np.exp(4j * np.angle(level))).sum()) / 4)


def _in_sight(view: View) -> int:
    return int(np.count_nonzero(view.visible(_TRIAL_HEIGHT) >= view.cutaway.first_marked))
