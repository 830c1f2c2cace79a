"""EN 1992-1-1 6.1: bending without axial force, with the rectangular stress block of 3.1.7(3). N, mm and MPa.

Moments, areas and depths may be arrays.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

Values: TypeAlias = Any  # a number, or an array of them
_E_S = 200_000.0


def lambda_(f_ck: float) -> float:
    """(3.19) and (3.20): the depth of the stress block over x."""
    return 0.8 - max(f_ck - 50, 0) / 400


def eta(f_ck: float) -> float:
    """(3.21) and (3.22): the stress of the block over fcd."""
    return 1.0 - max(f_ck - 50, 0) / 200


def eps_cu(f_ck: float) -> float:
    """Table 3.1: the ultimate strain."""
    return 0.0035 if f_ck <= 50 else 0.0026 + 0.035 * (max(90 - f_ck, 0) / 100) ** 4


def xi_max(f_ck: float) -> float:
    """(5.10) without redistribution: the greatest x / d."""
    k_1 = 0.44 if f_ck <= 50 else 0.54
    return (1 - k_1) / (1.25 * (0.6 + 0.0014 / eps_cu(f_ck)))


class Required(NamedTuple):
    A_s: Values  # in tension
    A_s2: Values  # in compression; infinite where it would lie too deep to help
    z: Values


@dataclass(frozen=True)
class Flexure:
    """A rectangle, or a web with a flange of width `b` and depth `h_f` in compression. For a slab, `b` is 1."""

    b: float
    f_ck: float
    f_cd: float
    f_yd: float
    b_w: float | None = None
    h_f: float = 0.0

    def required(self, M: Values, d: Values, d_2: Values = 50.0) -> Required:
        """The steel that carries `M`, with compression bars at `d_2` where x would exceed its limit."""
        M_c = np.minimum(M, self.M_lim(d))
        M_flange = self._stress * self.b * self.h_f * (d - self.h_f / 2)
        M_outstands = self._stress * (self.b - self._web) * self.h_f * (d - self.h_f / 2)
        in_flange = (M_c <= M_flange) & (d > self.h_f) | (d <= self.h_f)
        K = np.where(in_flange, M_c / self.b, (M_c - M_outstands) / self._web) / (self._stress * d**2)
        F_c = self._force(d * (1 - np.sqrt(np.maximum(1 - 2 * K, 0))))
        F_2 = (M - M_c) / np.maximum(d - d_2, 1.0)
        A_s2 = F_2 / np.maximum(self._sigma_2(d, d_2), 1e-9)
        z = np.where(M > 0, M / np.maximum(F_c + F_2, 1e-9), d)
        return Required((F_c + F_2) / self.f_yd, A_s2, z)

    def M_Rd(self, A_s: Values, d: Values, A_s2: Values = 0.0, d_2: Values = 50.0) -> Values:
        """The resistance, Nmm. Tension steel that would push x beyond its limit does not count."""
        F_s = A_s * self.f_yd
        F_c = np.minimum(F_s, self._force(self._a_max(d)))
        F_2 = np.minimum(F_s - F_c, A_s2 * self._sigma_2(d, d_2))
        return self._moment(self._depth(F_c), d) + F_2 * (d - d_2)

    def x(self, A_s: Values, d: Values) -> Values:
        """The depth of the neutral axis at that resistance, mm."""
        return np.minimum(self._depth(A_s * self.f_yd), self._a_max(d)) / lambda_(self.f_ck)

    def M_lim(self, d: Values) -> Values:
        """The most that it carries without compression steel, Nmm."""
        return self._moment(self._a_max(d), d)

    @property
    def _stress(self) -> float:
        return eta(self.f_ck) * self.f_cd

    @property
    def _web(self) -> float:
        return self.b_w or self.b

    def _a_max(self, d: Values) -> Values:
        return lambda_(self.f_ck) * xi_max(self.f_ck) * d

    def _sigma_2(self, d: Values, d_2: Values) -> Values:
        strain = eps_cu(self.f_ck) * (1 - d_2 / (xi_max(self.f_ck) * d))
        return np.minimum(np.maximum(_E_S * strain, 0.0), self.f_yd)

    def _force(self, a: Values) -> Values:
        """Of a stress block of depth `a`."""
        return self._stress * (self._web * a + (self.b - self._web) * np.minimum(a, self.h_f))

    def _depth(self, F_c: Values) -> Values:
        area = F_c / self._stress
        return np.maximum(area / self.b, (area - (self.b - self._web) * self.h_f) / self._web)

    def _moment(self, a: Values, d: Values) -> Values:
        a_f = np.minimum(a, self.h_f)
        return self._stress * (self._web * a * (d - a / 2) + (self.b - self._web) * a_f * (d - a_f / 2))
