"""What the imposed load on each span and overhang of a transfer wall puts on each of its supports."""

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.frame import wall_frame
from loadpath.model.loads import Takedown
from loadpath.model.plans import centre_of
from loadpath.model.structure import Part, Structure
from loadpath.model.wall_stacks import from_outside, storeys_on

SLIGHT = 0.05  # of the imposed load: a span or overhang with less is not loaded apart
_OVER_SUPPORT = 100.0
_ONE_SUPPORT = 1000.0  # supports that lie closer together than this act as one


def imposed_by_stretch(wall: Part, structure: Structure, takedown: Takedown) -> Floats:
    """(supports, stretches, cases), as on a continuous beam. That spreads load further than a deep wall does."""
    frame, supports = wall_frame(wall), structure.under(wall.id)
    at = frame.plan(np.array([centre_of(support.contact) for support in supports]))[:, 0]
    applied = [each for _, each in from_outside([[wall], *storeys_on(wall, structure)], structure, takedown)]
    ordered = np.sort(at)
    groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > _ONE_SUPPORT) + 1)
    centres = np.array([group.mean() for group in groups])
    if len(centres) < 2 or not applied:
        return np.zeros((len(supports), 1, len(takedown.cases)))
    x = frame.plan(np.vstack([each.points for each in applied]))[:, 0]
    imposed = np.vstack([each.forces for each in applied]) * of_nature(takedown.cases, "imposed")
    is_in = in_stretches(centres, x)
    is_in *= (is_in @ np.abs(imposed).sum(axis=1) > SLIGHT * np.abs(imposed).sum())[:, None]
    reactions = (_influence(centres / wall.length, x / wall.length)[:, None] * is_in) @ imposed
    own = np.abs(at[:, None] - centres).argmin(axis=1)
    return reactions[own] / np.bincount(own)[own, None, None]


def in_stretches(supports: Floats, x: Floats) -> Floats:
    """(stretches, loads): the share of each load on each overhang and span. One right over a support is on both."""
    past = np.clip((x - supports[:, None]) / _OVER_SUPPORT + 0.5, 0, 1)
    return -np.diff(past, axis=0, prepend=1.0, append=0.0)


def _influence(supports: Floats, x: Floats) -> Floats:
    """(supports, loads): the reactions to unit loads. An influence line is the cubic spline through its support."""

    def terms(places: Floats) -> Floats:
        return np.vstack([np.abs(supports[:, None] - places) ** 3, np.ones(len(places)), places])

    left = terms(supports)
    system = np.hstack([left, np.vstack([left[-2:].T, np.zeros((2, 2))])])
    return np.linalg.solve(system, terms(x))[:-2]
