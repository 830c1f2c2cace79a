"""A beam that cracks, on soil springs that are bounded by active and passive pressure.

The beam is cut into equal cells, and curvature is the second difference of their deflections. Every force grows with
its own displacement, so the energy is convex: Newton's method with a line search finds the equilibrium if there is one.
"""

from collections.abc import Sequence

import numpy as np

from loadpath.analysis.retaining.pressures import faces, loaded_width
from loadpath.model.base import Floats
from loadpath.model.ground import Lines, Stiffness, Strip

SUSTAINED = 0.5  # beta of EN 1992-1-1 (7.19)
_MOST_CELLS, _FEWEST_CELLS, _LEAST_CELL = 240, 40, 40.0
_ITERATIONS = 200
_YIELDED = 1e-4  # a yielded spring keeps this share of its stiffness in the search direction, though not in its force
_SECOND_DIFFERENCE = np.array([1.0, -2.0, 1.0])


def solve(
    strip: Strip,
    stiffness: Stiffness,
    gamma_soil: float = 1.0,
    slack: Sequence[float] = (),
    cut_off: float | None = None,
) -> Lines | None:
    """None if the wall cannot stand.

    `slack` is how far the wall had moved at each prop when that was placed. Water seeps under a `cut_off`.
    """
    from scipy.linalg import LinAlgError, solveh_banded

    if strip.toe <= strip.ground.excavation:
        return None
    beam = _Beam(strip, stiffness, gamma_soil, slack, cut_off)
    w = np.zeros(len(beam.depths))
    for _ in range(_ITERATIONS):
        unbalanced = beam.unbalanced(w)
        if np.abs(unbalanced).sum() <= beam.tolerance:
            return beam.lines(w)
        try:
            direction = solveh_banded(beam.tangent(w), unbalanced, lower=True)
        except LinAlgError:
            return None
        w = w + _step(beam, w, direction, unbalanced @ direction) * direction
        if np.abs(w).max() > strip.toe:
            return None
    return None


def _step(beam: "_Beam", w: Floats, direction: Floats, slope: float) -> float:
    """The share of `direction` that brings the energy near its least along it."""
    short, long, step = 0.0, 1.0, 1.0
    for _ in range(40):
        remaining = beam.unbalanced(w + step * direction) @ direction
        if abs(remaining) <= 0.1 * slope or (remaining > 0 and step == 1):
            break
        short, long = (step, long) if remaining > 0 else (short, step)
        step = (short + long) / 2
    return step


def _moment_curvature(stiffness: Stiffness) -> tuple[Floats, Floats]:
    """(7.18) and (7.19), without a yield plateau, so that an overloaded pile shows its whole moment."""
    over = np.geomspace(1.01, 1e4, 80)
    zeta = 1 - SUSTAINED / over**2
    flexibility = (1 - zeta) / stiffness.EI_1 + zeta / min(stiffness.EI_1, stiffness.EI_2)
    curvatures = np.concatenate([[0, 1 / stiffness.EI_1], over * flexibility])
    return stiffness.M_r * curvatures, stiffness.M_r * np.concatenate([[0, 1], over])


class _Beam:
    def __init__(
        self, strip: Strip, stiffness: Stiffness, gamma_soil: float, slack: Sequence[float], cut_off: float | None
    ) -> None:
        count = int(np.clip(strip.toe / _LEAST_CELL, _FEWEST_CELLS, _MOST_CELLS))
        self.cell = strip.toe / count
        self.depths = (np.arange(count) + 0.5) * self.cell
        self.width = loaded_width(strip, self.depths)
        self.behind, self.front = faces(strip.ground, self.depths, gamma_soil, cut_off)
        self.tolerance = 1e-5 * self.cell * (self.behind.at_rest + self.behind.water).sum()
        self.curvatures, self.moments = _moment_curvature(stiffness)

        props = strip.ground.props
        at = np.array([prop.depth for prop in props]).clip(self.depths[0], self.depths[-1])
        self.prop_share = (1 - np.abs(self.depths - at[:, None]) / self.cell).clip(0)
        self.prop_stiffness = np.array([prop.stiffness for prop in props])
        self.prop_slope = np.tan(np.radians([prop.angle for prop in props]))
        moved = np.array(slack or [0.0] * len(props))
        self.prop_preload = np.array([prop.prestress for prop in props]) - self.prop_stiffness * moved

    def curvature(self, w: Floats) -> Floats:
        return np.diff(w, 2) / self.cell**2

    def moment(self, w: Floats) -> Floats:
        curvature = self.curvature(w)
        return np.sign(curvature) * np.interp(np.abs(curvature), self.curvatures, self.moments)

    def pressure(self, w: Floats) -> Floats:
        behind, front = self.behind, self.front
        pushing = np.clip(behind.at_rest - behind.subgrade * w, behind.active, behind.passive)
        resisting = np.clip(front.at_rest + front.subgrade * w, front.active, front.passive)
        return (pushing + behind.water - resisting - front.water) * self.width

    def prop_forces(self, w: Floats) -> Floats:
        """A prop only holds the wall back."""
        return (self.prop_preload + self.prop_stiffness * (self.prop_share @ w)).clip(0)

    def loads(self, w: Floats) -> Floats:
        return self.pressure(w) * self.cell - self.prop_forces(w) @ self.prop_share

    def unbalanced(self, w: Floats) -> Floats:
        return self.loads(w) - np.convolve(self.moment(w), _SECOND_DIFFERENCE) / self.cell

    def tangent(self, w: Floats) -> Floats:
        """The stiffness matrix's diagonal and the two bands below it."""
        slopes = np.diff(self.moments) / np.diff(self.curvatures)
        piece = (np.searchsorted(self.curvatures, np.abs(self.curvature(w))) - 1).clip(0, len(slopes) - 1)
        bending = slopes[piece] / self.cell**3
        bands = np.array([np.convolve(bending, band) for band in ([1, 4, 1], [-2, -2, 0], [1, 0, 0])])
        for face, sign in ((self.behind, -1), (self.front, 1)):
            trial = face.at_rest + sign * face.subgrade * w
            elastic = (trial >= face.active) & (trial <= face.passive)
            bands[0] += face.subgrade * np.where(elastic, 1, _YIELDED) * self.width * self.cell
        bearing = self.prop_stiffness * (self.prop_preload + self.prop_stiffness * (self.prop_share @ w) >= 0)
        bands[0] += bearing @ self.prop_share**2
        bands[1, :-1] += bearing @ (self.prop_share[:, :-1] * self.prop_share[:, 1:])
        return bands

    def lines(self, w: Floats) -> Lines:
        props, moment, shear = self.prop_forces(w), np.pad(self.moment(w), 1), np.cumsum(self.loads(w))
        downward = float(props @ self.prop_slope)
        return Lines(self.depths, w, moment, shear, self.pressure(w), tuple(props.tolist()), downward)
