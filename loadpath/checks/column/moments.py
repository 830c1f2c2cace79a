"""The design moments of many columns at once: imperfections and second-order effects.

There is one row for each load case of each trial. Arrays are (rows,), or (2, rows) for the strong and the weak axis.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from loadpath.checks.codes.ec2 import creep
from loadpath.checks.codes.ec2 import slenderness as ec2
from loadpath.checks.codes.vbc import columns as vbc
from loadpath.checks.column.cases import lasting_forces
from loadpath.checks.column.trial import Trial
from loadpath.model.base import Floats, Ints
from loadpath.model.code import DesignCode
from loadpath.model.members.column import Column

UNKNOWN_LASTING_SHARE = 1 / 1.35  # as if all the load were permanent
_LEAST_FORCE = 1e-3  # keeps formulas finite under tension, where their results are not used


class Rows:
    """The inputs of the formulas."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self.trial: Ints = np.repeat(np.arange(len(trials)), [len(trial.cases) for trial in trials])
        columns = [trial.column for trial in trials]

        def by_row(values: Iterable[object]) -> Floats:
            return np.array(list(values), float).T[..., self.trial]

        forces = np.array([case[:5] for trial in trials for case in trial.cases]).T
        self.N, self.head, self.foot = forces[0], forces[1:3], forces[3:5]
        self.from_sway = np.array([case.from_sway for trial in trials for case in trial.cases]).T
        self.compression = np.maximum(self.N, _LEAST_FORCE)

        self.h = by_row((column.section.h, column.section.b) for column in columns)
        self.is_round = by_row(column.section.shape == "circle" for column in columns) > 0
        self.is_rectangle = by_row(column.section.shape == "rectangle" for column in columns) > 0
        self.A_c, self.i = by_row(trial.shape.area for trial in trials), by_row(trial.shape.i for trial in trials)
        self.A_s, self.i_s = by_row(trial.A_s for trial in trials), by_row(trial.reinforced.i_s for trial in trials)
        self.sized = by_row(trial.sized for trial in trials) > 0

        self.f_ck, self.E_cm = by_row((column.concrete.f_ck, column.concrete.E_cm) for column in columns)
        self.f_cd, self.f_yd = by_row((trial.f_cd, trial.f_yd) for trial in trials)
        self.E_s = by_row(column.steel.E_s for column in columns)
        self.phi = by_row(map(_creep_coefficient, trials))
        self.phi_ef = by_row(np.nan if column.phi_ef is None else column.phi_ef for column in columns)

        self.l, self.l_0 = by_row(column.free_lengths for column in columns), by_row(trial.l_0 for trial in trials)
        self.braced = by_row(column.braced_axes for column in columns) > 0
        is_piece = by_row(map(_is_piece, columns)) > 0

        # The moment between the ends: from a raking column's weight, and from the load beside a notch.
        eccentricity = np.abs(by_row(column.eccentricity for column in columns))
        self.span_moment = np.abs(by_row(column.span_moment for column in columns)) + np.abs(self.N) * eccentricity
        lasting = by_row(lasting_forces(column) or (np.nan,) * 3 for column in columns)
        self.N_qp, self.M_qp = lasting[0], lasting[1:] + lasting[0] * eccentricity

        self.M_max = np.maximum(np.abs(self.head), np.abs(self.foot)) + self.span_moment
        lesser = np.minimum(np.abs(self.head), np.abs(self.foot)) * np.where(self.head * self.foot < 0, -1, 1)
        self.M_min = np.where(self.braced & ~is_piece, lesser + self.span_moment, self.M_max)  # signed


def _creep_coefficient(trial: Trial) -> float:
    humidity = 50 if trial.column.exposure in ("X0", "XC1") else 70
    return creep.phi_0(trial.column.concrete.f_cm, 2 * trial.shape.area / trial.shape.perimeter, humidity)


def _is_piece(column: Column) -> list[bool]:
    """For each axis, whether it buckles together with other pieces."""
    return [bool(axis.free_length or column.free_length) for axis in (column.strong, column.weak)]


@dataclass(frozen=True)
class Moments:
    M_Ed: Floats  # (2, rows), each axis alone
    together: Floats  # (points, 2, rows): pairs that act at one section, all positive
    steps: dict[str, Floats]  # what the trail shows


def design_moments(rows: Rows, code: DesignCode) -> Moments:
    return _ec_method(rows) if code.family == "VBC" else _eurocode(rows, code)


def _eurocode(rows: Rows, code: DesignCode) -> Moments:
    """5.8.8, or 5.8.7 for an unbraced column where the annex keeps nominal curvature to braced ones.

    Where the annex accepts neither method alone, the one with the greater second-order moment counts.
    """
    N = np.maximum(rows.N, 0.0)
    e_i = ec2.e_i(code.theta_0, rows.l, rows.l_0)
    M_i = N * e_i
    M_02, M_01 = rows.M_max + M_i, rows.M_min + M_i
    M_0Ed = np.maximum(M_02, _LEAST_FORCE)
    lasting = np.where(np.isnan(rows.N_qp), UNKNOWN_LASTING_SHARE, np.minimum((rows.M_qp + rows.N_qp * e_i) / M_0Ed, 1))
    phi_ef = np.where(np.isnan(rows.phi_ef), rows.phi * lasting, rows.phi_ef)
    n, omega = rows.compression / (rows.A_c * rows.f_cd), rows.A_s * rows.f_yd / (rows.A_c * rows.f_cd)
    r_m = np.where(M_i >= rows.M_max, 1.0, M_01 / M_0Ed)
    slenderness, limit = rows.l_0 / rows.i, ec2.lambda_lim(phi_ef, omega, r_m, n)
    is_slender = (slenderness > limit) & (N > 0)

    d = rows.h / 2 + rows.i_s
    K_r, K_phi = ec2.K_r(n, omega), ec2.K_phi(rows.f_ck, slenderness, phi_ef)
    curvature = K_r * K_phi * ec2.curvature_0(rows.f_yd / rows.E_s, d)
    constant = np.maximum(rows.M_min, 0.0)
    c = 10 - 2 * constant / np.maximum(np.maximum(rows.M_max, M_i), _LEAST_FORCE)
    e_2 = ec2.e_2(curvature, rows.l_0, c)
    K_c = ec2.K_c(rows.f_ck, n, slenderness, phi_ef)
    EI = K_c * rows.E_cm / ec2.GAMMA_CE * rows.A_c * rows.i**2 + rows.E_s * rows.A_s * rows.i_s**2
    N_B = ec2.N_B(EI, rows.l_0)
    M_2_stiffness, M_2_curvature = M_02 * ec2.magnification(N, N_B), N * e_2
    by_stiffness = ~rows.braced & (code.nominal_curvature == "braced")
    by_stiffness &= code.nominal_stiffness | (M_2_stiffness >= M_2_curvature)
    M_2 = is_slender * np.where(by_stiffness, M_2_stiffness, M_2_curvature)
    # The length of a swaying column stands for the sway of its frame, which the analysis may have added already.
    M_2_own, M_sway = M_2, np.minimum(rows.from_sway * ~rows.braced, M_2)
    M_2 = M_2_own - M_sway

    M_0e, e_0 = ec2.M_0e(M_01, M_02), ec2.e_0(rows.h)
    ends, middle = np.abs([rows.head, rows.foot]) + rows.span_moment, ec2.M_0e(rows.M_min, rows.M_max)
    leading = np.maximum([*(ends + M_i), M_0e + M_2], N * e_0)
    together = _one_axis_leading(leading, np.array([*ends, middle + M_2]))
    applied = np.array([*ends, middle] * 2)
    added = np.array([M_i, M_i, M_i + M_2] * 2)
    together = np.where(rows.is_round, _along_resultant(applied, added, N * e_0[0]), together)
    steps = {
        "l_0": rows.l_0, "i": rows.i, "slenderness": slenderness, "limit": limit, "e_i": e_i, "e_0": e_0, "n": n,
        "omega": omega, "phi": rows.phi, "lasting": lasting, "phi_ef": phi_ef, "r_m": r_m, "M_max": rows.M_max,
        "M_min": rows.M_min, "M_01": M_01, "M_02": M_02, "M_0e": M_0e, "d": d, "i_s": rows.i_s, "K_r": K_r,
        "K_phi": K_phi, "curvature": curvature, "c": c, "e_2": e_2, "K_c": K_c, "EI": EI, "N_B": N_B, "M_2": M_2,
        "is_slender": is_slender, "by_stiffness": by_stiffness, "M_2_own": M_2_own, "M_sway": M_sway,
    }  # fmt: skip
    return Moments(leading.max(axis=0), together, steps)


def _ec_method(rows: Rows) -> Moments:
    N, h = rows.compression, rows.h
    # Bars that are still to be chosen do not count, so that the choice does not depend on itself.
    alpha_n = vbc.alpha_n(N, rows.A_c, rows.f_cd, np.where(rows.sized, 0.0, rows.A_s), rows.f_yd)
    slenderness, limit = rows.l_0 / h, vbc.lambda_h_limit(alpha_n)
    is_slender = (slenderness > limit) & (rows.N > 0)
    psi = np.where(rows.is_round, vbc.PSI_CIRCLE, np.maximum(vbc.PSI_RECTANGLE, h**2 / (12 * rows.i**2)))
    e, least = rows.M_max / N, vbc.e_0_min(rows.l)
    e_0, e_1 = np.maximum(e, least), np.maximum((rows.M_max + rows.M_min) / (2 * N), least)
    e_c, xi = is_slender * vbc.e_c(e_0, h, rows.l_0, psi), vbc.xi(e_1, e_0)
    e_t = vbc.e_t(e_0, e_c, xi, h)
    M_Ed = np.where(rows.N > 0, N * e_t, rows.M_max)
    following = np.maximum(N * (e + e_c * e / e_0) * xi, rows.M_max)
    steps = {
        "l_0": rows.l_0, "alpha_n": alpha_n, "slenderness": slenderness, "limit": limit, "psi": psi, "e_0": e_0,
        "e_1": e_1, "e_c": e_c, "xi": xi, "e_t": e_t, "M_max": rows.M_max, "is_slender": is_slender,
    }  # fmt: skip
    # The method treats each direction alone. Where EN 1992-1-1 5.8.9(3) agrees, an axis with no moment stays apart.
    is_uniaxial = rows.is_rectangle & (rows.M_max.min(axis=0) == 0) & ec2.axes_are_separate(slenderness, e_t / h)
    following = np.where(is_uniaxial, 0.0, following)
    return Moments(M_Ed, _one_axis_leading(M_Ed[None], following[None]), steps)


def _one_axis_leading(leading: Floats, following: Floats) -> Floats:
    """Imperfections and least eccentricities act in one direction at a time, 5.8.9(2)."""
    strong = np.array([[True], [False]])
    return np.concatenate([np.where(strong, leading, following), np.where(strong, following, leading)])


def _along_resultant(applied: Floats, added: Floats, least: Floats) -> Floats:
    """A round column has no axes of its own: it bows one way, in the direction of its first-order moment."""
    M_y, M_z = applied[:, 0], applied[:, 1]
    M, direction = np.maximum(np.hypot(M_y, M_z) + added.max(axis=1), least), np.arctan2(M_z, M_y)
    return np.stack([M * np.cos(direction), M * np.sin(direction)], axis=1)
