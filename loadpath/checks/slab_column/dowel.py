"""A research model of how dowel action and the compression zone share the resistance of an interior column.

It is no design resistance: its total is about twice the code's. N, mm and MPa.
"""

import math
from dataclasses import dataclass

from loadpath.model.materials import bar_area

CRACK_WIDTH = 10.0  # l0, the free length of a bar in the crack
COT_THETA = 1 / math.tan(math.radians(26.6))


@dataclass(frozen=True)
class Dowels:
    """`n` bars of diameter `phi` lie in each direction, the outer ones at the depth `d_x`."""

    c_1: float
    c_2: float
    h: float
    d: float
    d_x: float
    phi: float
    n: float
    M_2d: float  # in the column strip, at 2d from the face
    f_ck: float
    f_yd: float
    E_s: float
    E_cm: float

    @property
    def b_eff(self) -> float:
        return self.c_1 + 6 * self.d

    @property
    def f_ctm(self) -> float:
        return 0.3 * self.f_ck ** (2 / 3)

    @property
    def A_s(self) -> float:
        """rho_x h b_eff, as the model has it: somewhat more than the bars' real area."""
        rho_x = self.n * bar_area(self.phi) / ((self.c_1 + 6 * self.d_x) * self.d_x)
        return rho_x * self.h * self.b_eff

    @property
    def sigma_1(self) -> float:
        """The bars' stress from bending. The model does not apply once it reaches fyd."""
        return self.M_2d / (0.9 * self.d * self.A_s)

    @property
    def V_bending(self) -> float:
        """The force on one bar at which its outer fibre yields."""
        l_bd = self.phi * self.sigma_1 / (4 * 2 * self.f_ctm)
        l_crack = CRACK_WIDTH + (l_bd + CRACK_WIDTH) * self.sigma_1 / self.E_s
        W = math.pi * self.phi**3 / 32
        return 2 * (self.f_yd - self.sigma_1) * W / l_crack

    @property
    def V_shear(self) -> float:
        """The force on one bar at which its middle fibre yields."""
        tau = math.sqrt((self.f_yd**2 - self.sigma_1**2) / 3)
        return 0.75 * tau * bar_area(self.phi)

    @property
    def V_d(self) -> float:
        return self.n * max(self.V_bending, self.V_shear)

    @property
    def x(self) -> float:
        """The depth of the compression zone."""
        alpha_rho = self.E_s / self.E_cm * self.n * bar_area(self.phi) / (self.b_eff * self.h)
        return self.d * (-alpha_rho + math.sqrt(alpha_rho**2 + 2 * alpha_rho))

    @property
    def V_c(self) -> float:
        run = self.x * COT_THETA
        return (4 * run**2 + 2 * (self.c_1 + self.c_2) * run) * self.f_ctm

    @property
    def share(self) -> float:
        """Of the dowels in the total."""
        return self.V_d / (self.V_d + self.V_c)
