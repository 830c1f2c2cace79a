"""The bars of a wall or cap as straight runs in its own axes, each with the bend and the bar beyond its ends."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from loadpath.mapping.identity import material_inputs
from loadpath.model.bars import BarNote, Bars
from loadpath.model.base import Floats, Source
from loadpath.model.errors import InputError
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import BarSet, Reinforcement, Run
from loadpath.model.notation import parse_bars
from loadpath.model.results import Input
from loadpath.model.structure import Part

_STRAIGHT = np.cos(np.radians(1.0))
_CORNER = np.radians(50.0)  # a polyline that turns more than this at one point leaves the bend's radius unsaid
_SHORTEST_RUN = 6  # diameters; a shorter piece is a chord of a bend
_INTO_SUPPORT = 600.0  # how far a member's own bar may run on past its end
_CLOSED = 3  # diameters; a bar whose ends lie this close is a closed loop
_REVERSED = [0, 4, 5, 6, 1, 2, 3, 9, 10, 7, 8, 11]
_ROLES = {  # field of `Reinforcement`: the keys that give it, and the roles of the model's notes
    "bottom": (("bars",), ("main", "bottom", "")),
    "top": (("top_bars",), ("top",)),
    "opening": (("opening_bars",), ()),
    "vertical": (("links", "mesh"), ("links", "vertical")),
    "horizontal": (("flank_bars", "mesh"), ("horizontal",)),
}


def runs_of(bars: Bars, origin: Floats, axes: Floats) -> Floats:
    """One row of `Run` for each straight stretch. Bars of one shape are read once."""
    points = (bars.points - origin) @ axes.T
    shapes: dict[bytes, Floats] = {}
    rows = [np.zeros((0, len(Run._fields)))]
    for bar, (first, last) in enumerate(zip(bars.offsets[:-1], bars.offsets[1:], strict=True)):
        line, diameter = points[first:last] - points[first], float(bars.diameter[bar])
        key = np.append(line.round(1) + 0.0, (diameter, bars.f_yk[bar])).tobytes()
        if key not in shapes:
            shapes[key] = _runs(line, bars.arc_radius[first:last], diameter, float(bars.f_yk[bar]))
        runs = shapes[key].copy()
        runs[:, 1:4] += points[first]
        runs[:, 4:7] += points[first]
        rows.append(runs)
    runs = np.concatenate(rows).round(1) + 0.0
    backward = (runs[:, 4:7] - runs[:, 1:4]) @ (1.0, 0.0137, 0.0007) < 0
    runs[backward] = runs[backward][:, _REVERSED]
    return np.unique(runs, axis=0)  # a bar that is exported twice counts once


def _runs(line: Floats, arc_radius: Floats, diameter: float, f_yk: float) -> Floats:
    closed = len(line) > 3 and float(np.linalg.norm(line[-1] - line[0])) <= _CLOSED * diameter
    if closed:
        line, arc_radius = np.vstack([line, line[:1]]), np.append(arc_radius, 0.0)
    starts, ends, curved = _pieces(line, arc_radius, closed)
    lengths = np.linalg.norm(ends - starts, axis=1)
    directions = (ends - starts) / lengths[:, None]
    turns = np.arccos(np.clip((directions * np.roll(directions, -1, axis=0)).sum(axis=1), -1, 1))  # after each piece
    rows = []
    for piece in np.flatnonzero((lengths >= _SHORTEST_RUN * diameter) & ~curved):
        points, bends = [], []
        for point, step, beyond in ((starts, -1, lengths[:piece].sum()), (ends, 1, lengths[piece + 1 :].sum())):
            tail = (lengths.sum() - lengths[piece]) / 2 if closed else beyond
            radius, setback = _bend(lengths, turns, int(piece), step, diameter) if tail else (0.0, 0.0)
            points.append(point[piece] - step * setback * directions[piece])
            bends += [radius, tail + setback * (np.pi / 2 - 1)]
        rows.append([diameter, *points[0], *points[1], *bends, f_yk])
    return np.array(rows).reshape(-1, len(Run._fields))


def _pieces(line: Floats, arc_radius: Floats, closed: bool) -> tuple[Floats, Floats, Any]:
    """Starts and ends of the segments, with those in one line joined, and which are chords of an arc."""
    real = np.linalg.norm(np.diff(line, axis=0), axis=1) > 0.01
    starts, ends, curved = line[:-1][real], line[1:][real], arc_radius[:-1][real] > 0
    directions = (ends - starts) / np.linalg.norm(ends - starts, axis=1)[:, None]
    begins = (directions * np.roll(directions, 1, axis=0)).sum(axis=1) < _STRAIGHT
    if not closed or not begins.any():
        begins[:1] = True
    first = np.flatnonzero(begins)
    return starts[first], ends[np.roll(first, -1) - 1], curved[first]


def _bend(lengths: Floats, turns: Floats, piece: int, step: int, diameter: float) -> tuple[float, float]:
    """The inner radius of the bend at one end of a piece, and how far a sharp corner's bend cuts the piece short."""
    after = (piece + step) % len(lengths)
    turn = turns[piece if step > 0 else after]
    if turn > _CORNER or lengths[after] >= lengths[piece]:
        radius = (2 if diameter <= 16 else 3.5) * diameter  # the tightest that a bar may be bent to
        return radius, min((radius + diameter / 2) * np.tan(min(turn, np.pi / 2) / 2), lengths[piece] / 3)
    # A chord leaves its tangent at half the angle that it spans.
    return float(np.clip(lengths[after] / (2 * np.sin(turn)) - diameter / 2, 1.0, 50 * diameter)), 0.0


def is_own(runs: Floats, low: Floats, high: Floats) -> np.ndarray:
    """Which runs are the member's own steel: inside it and long. Starter bars and a column's links are neither."""
    ends = runs[:, 1:7].reshape(-1, 2, 3)
    slack = np.array([_INTO_SUPPORT, 0.0, 0.0])
    inside = ((ends >= low - slack) & (ends <= high + slack)).all(axis=(1, 2))
    extent = np.abs(ends[:, 1] - ends[:, 0])
    return inside & (np.hypot(extent[:, 0], extent[:, 1]) >= min(0.45 * (high - low)[:2].max(), 2000.0))


def shared_fields(part: Part, runs: Floats, modelled: bool) -> tuple[dict[str, Any], dict[str, Input]]:
    """The fields of a `DeepMember` that come from its specification and its bars, and the inputs that show them."""
    spec, sets, inputs = part.spec, dict[str, Any](), material_inputs(part)
    for role in _ROLES:
        given, source = _given(part, role, modelled)
        if given:
            sets[role] = given[0] if role in ("vertical", "horizontal") else given
            inputs |= sourced(source, **{f"{role}_bars": " + ".join(map(str, given))})
    if modelled:
        inputs |= sourced("model", bars=f"{len(runs)} straight runs")
    for key in ("tie_ends", "bend_radius_mm", "lever_arm_mm"):
        if getattr(spec.keys, key) is not None:
            inputs |= sourced(spec.sources[key], **{key: getattr(spec.keys, key)})
    reinforcement = Reinforcement(
        runs=runs.tolist(), modelled=modelled, ends=spec.keys.tie_ends, bend_radius=spec.keys.bend_radius_mm, **sets
    )
    fields = {
        "concrete": spec.concrete,
        "steel": spec.steel,
        "exposure": spec.exposure,
        "cover": spec.cover["other"],
        "bottom_cover": spec.cover["bottom"],
        "lever_arm": spec.keys.lever_arm_mm,
        "reinforcement": reinforcement,
    }
    return fields, inputs


def _given(part: Part, role: str, modelled: bool) -> tuple[tuple[BarSet, ...], Source]:
    keys, note_roles = _ROLES[role]
    for key in keys:
        if (text := getattr(part.spec.keys, key)) and (key != "mesh" or part.role == "wall"):
            try:
                return _sets(parse_bars(text, "links" if key == "links" else "")), part.spec.sources[key]
            except InputError as error:
                raise InputError(f'{part.name}, key "{key}": {error}') from None
    notes = [note for note in part.spec.bar_notes if note.role in note_roles and not modelled]
    if role == "bottom":  # a spacing without a role is as likely a mesh, and notes for both directions do not add up
        notes = [note for note in notes if note.count or note.role][:1]
    return _sets(notes), "model"


def _sets(notes: Sequence[BarNote]) -> tuple[BarSet, ...]:
    return tuple(
        BarSet(diameter=note.diameter, count=note.count, spacing=note.spacing, legs=note.legs or 2) for note in notes
    )
