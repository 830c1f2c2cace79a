"""Analyses a floor by the method that suits it, and turns the answer into a share for each support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from scipy.spatial import QhullError

from loadpath.analysis.column_moments import ColumnJoints
from loadpath.analysis.floor_loads import Patch
from loadpath.analysis.floors.frame import Frame
from loadpath.analysis.floors.layout import Layout, corners_of, digest, lay_out
from loadpath.analysis.floors.one_way import Decks
from loadpath.analysis.floors.plate import Plate, Response, UnsolvableError
from loadpath.analysis.floors.tributary import Tributary
from loadpath.analysis.ledger import LOAD, SURPLUS, Ledger, Load, Share, gathered, summed_by
from loadpath.analysis.sampling import centre_of
from loadpath.model.base import Floats
from loadpath.model.loads import Method, SlabMoments
from loadpath.model.settings.loads import Analysis
from loadpath.model.structure import GROUND, Floor, Structure

CONTINUITY = 1.55  # plate over tributary reaction at the middle column of two by two bays, the worst regular case
_UNHELD = 300.0  # mm: the floor's load times this is the most moment that may find no support
_KEPT = 3  # factorised floors; a tower repeats only a few


@dataclass(eq=False)
class _Solved:
    plate: Plate
    by_patches: dict[bytes, Response] = field(default_factory=dict)


class FloorSolver:
    def __init__(self, structure: Structure, settings: Analysis, ledger: Ledger, joints: ColumnJoints) -> None:
        self._structure, self._settings, self._ledger, self._joints = structure, settings, ledger, joints
        self._solved: dict[bytes, _Solved] = {}

    def solve(self, floor: Floor, patches: Sequence[Patch], loads: Sequence[Load]) -> tuple[list[Share], list[str]]:
        """A share for each support, and what had to be assumed."""
        supports = self._structure.under(floor.id)
        points, forces = gathered(loads, self._ledger.width)
        if len(supports) == 1 and supports[0].lower == GROUND:
            spread = sum((patch.pressure * patch.area.area for patch in patches), np.zeros(LOAD.stop))
            total = forces.sum(axis=0) + self._ledger.enter(spread, floor.storey)
            return [Share(centre_of(supports[0].contact)[None], total[None])], []
        layout, frame, order = lay_out(self._structure, floor, self._joints)
        patches, points = [Patch(frame.shape(patch.area), patch.pressure) for patch in patches], frame.local(points)
        decks, notes = Decks(layout), []
        if not decks.span_as_drawn():
            layout = layout.without_decks()
            decks = Decks(layout)
            notes.append(f"{_named(floor)} finds no bearings in the direction of its span, so it spans two ways.")
        shares = None
        only_decks = not (layout.plates or layout.beams)
        try:
            if self._settings.method == "plate" and not only_decks:
                shares = self._as_plate(floor, layout, decks, frame, patches, points, forces)
        except (UnsolvableError, QhullError, shapely.errors.GEOSException) as error:
            cause = error if isinstance(error, UnsolvableError) else "cannot be meshed"
            notes.append(
                f"{_named(floor)} {cause}. Its load goes to the nearest supports (tributary method), times "
                f"{CONTINUITY} for continuity, and it passes on no moments."
            )
            shares = _with_continuity(self._as_tributary(floor, layout, decks, frame, patches, points, forces))
        shares = shares or self._as_tributary(floor, layout, decks, frame, patches, points, forces)
        return [shares[index] for index in np.argsort(order)], notes

    def _as_tributary(
        self,
        floor: Floor,
        layout: Layout,
        decks: Decks,
        frame: Frame,
        patches: list[Patch],
        points: Floats,
        forces: Floats,
    ) -> list[Share]:
        method = Tributary(layout, decks)
        taken = self._ledger.enter(method.under_patches(patches), floor.storey) + method.under_points(points, forces)
        return _shares(layout, frame, taken, "tributary")

    def _as_plate(
        self,
        floor: Floor,
        layout: Layout,
        decks: Decks,
        frame: Frame,
        patches: list[Patch],
        points: Floats,
        forces: Floats,
    ) -> list[Share]:
        solved = self._solution(layout, decks)
        key = digest([*corners_of(patch.area), *patch.pressure * 1e7] for patch in patches)
        if key not in solved.by_patches:
            solved.by_patches[key] = solved.plate.under_patches(patches, self._settings.pattern_loading)
        own, standing = solved.by_patches[key], solved.plate.under_points(points, forces)
        taken = self._ledger.enter(own.forces[:, 0], floor.storey) + standing.forces
        applied = forces[:, LOAD].sum() + sum(patch.pressure.sum() * patch.area.area for patch in patches)
        _require_sound(layout, taken[:, LOAD].sum(axis=1), applied, own.unheld[0].sum() + standing.unheld[LOAD].sum())

        moments = frame.axes.T @ (self._ledger.enter(own.moments[:, :, 0], floor.storey) + standing.moments)
        force_changes = summed_by(layout.bearing_of_foot, own.forces - own.forces[:, :1], len(layout.bearings))
        moment_changes = frame.axes.T @ (own.moments - own.moments[:, :, :1]).transpose(0, 2, 1, 3)
        slab = _greater_side(own.slab + standing.slab[..., None, LOAD])
        shares = []
        for index, (bearing, share) in enumerate(
            zip(layout.bearings, _shares(layout, frame, taken, "plate"), strict=True)
        ):
            share = replace(share, force_changes=force_changes[index])
            if bearing.column:
                u = bearing.column.axes[0] @ frame.axes
                around = SlabMoments(math.atan2(u[1], u[0]), *slab[index]) if slab[index].any() else None
                share = replace(share, moment=moments[index], moment_changes=moment_changes[index], slab_moments=around)
            shares.append(share)
        return shares

    def _solution(self, layout: Layout, decks: Decks) -> _Solved:
        key = layout.fingerprint()
        self._solved[key] = self._solved.pop(key, None) or _Solved(Plate(layout, decks))
        if len(self._solved) > _KEPT:
            del self._solved[next(iter(self._solved))]
        return self._solved[key]


def _named(floor: Floor) -> str:
    return f'The floor with "{(floor.slabs + floor.beams)[0].name}"' + (f" on {floor.storey}" if floor.storey else "")


def _shares(layout: Layout, frame: Frame, taken: Floats, method: Method) -> list[Share]:
    cuts = np.flatnonzero(np.diff(layout.bearing_of_foot)) + 1
    points = np.split(layout.feet @ frame.axes + frame.origin, cuts)
    return [
        Share(feet, forces, bearing.samples.spread, method=method)
        for bearing, feet, forces in zip(layout.bearings, points, np.split(taken, cuts), strict=True)
    ]


def _require_sound(layout: Layout, taken: Floats, applied: float, unheld: float) -> None:
    reactions = summed_by(layout.bearing_of_foot, taken, len(layout.bearings))
    size = max(np.abs(reactions).sum(), 1.0)
    if not abs(reactions.sum() - applied) < 5e-4 * size:
        raise UnsolvableError("gives no solution that balances")
    if unheld > _UNHELD * size:
        raise UnsolvableError("is a mechanism on its supports")


def _greater_side(slab: Floats) -> Floats:
    """(bearings, distances, patterns, directions, actions) from (bearings, *CUTS, patterns, actions)."""
    hogging = np.where(slab.any(axis=-1), slab.sum(axis=-1), -np.inf)
    second_wins = hogging[:, :, :, 1] > hogging[:, :, :, 0] + 1e-3
    return np.where(second_wins[..., None], slab[:, :, :, 1], slab[:, :, :, 0]).transpose(0, 1, 3, 2, 4)


def _with_continuity(shares: list[Share]) -> list[Share]:
    """Adds the continuity factor as surplus. No support takes more than the whole floor."""
    whole = sum(share.forces[:, LOAD].sum() for share in shares)
    for share in shares:
        own = share.forces[:, LOAD].sum()
        share.forces[:, SURPLUS] += share.forces[:, LOAD] * (np.clip(whole / own, 1, CONTINUITY) - 1 if own > 0 else 0)
    return shares
