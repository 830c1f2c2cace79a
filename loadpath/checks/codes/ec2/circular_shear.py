"""EN 1992-1-1 6.2 for a round section, after Feltham: the segment `A_v` above the tension bars replaces bw d.

`r` is the radius of the section, `r_s` of the main bars' centres and `r_sv` of the hoop's centre line. N, mm and MPa.
With `b_w` and `d_1`, the concrete and the struts follow the formulas of `shear`.
"""

import math

from loadpath.checks.codes.ec2.shear import counted_links
from loadpath.model.cage import Links


def d_1(r: float, r_s: float) -> float:
    """Depth to the centroid of the bars in the tension half."""
    return r + 2 * r_s / math.pi


def A_v(r: float, r_s: float) -> float:
    """Area of the segment of depth `d_1`."""
    return r**2 * _segment(2 * r_s / (math.pi * r))


def b_w(r: float, r_s: float) -> float:
    """The width that makes bw d equal to `A_v`."""
    return A_v(r, r_s) / d_1(r, r_s)


def rho_l(A_s: float, r: float, r_s: float) -> float:
    """Half of all main bars are in tension."""
    return A_s / 2 / A_v(r, r_s)


def k_b(r_s: float, r_sv: float) -> float:
    """The mean share of a hoop's force that acts along the shear force; about 0.84."""
    sin_b = 2 * r_s / (math.pi * r_sv)
    return _segment(sin_b) / (2 * (1 + sin_b))


def rho_w(links: Links | None, r: float, r_s: float) -> float:
    """The ratio with which hoops or a spiral enter (6.8) and (9.5N), in the direction with the fewest legs.

    A pitch above d_1 / 2 crosses a crack too seldom to count.
    """
    if links is None:
        return 0.0
    A_sw, s, d = min(links.area(0), links.area(1)), links.spacing, d_1(r, r_s)
    if links.form == "spiral":
        return A_sw / 2 * (1 - 0.225 * s / r) / (r * s) if s <= d / 2 else 0.0
    return k_b(r_s, max(links.radius, r_s, 1.0)) * counted_links(A_sw, s, d) / b_w(r, r_s)


def inscribed_width(r: float) -> float:
    """bw of the rectangle that may stand for the circle; its effective depth is `d_1`."""
    return r


def _segment(sin_a: float) -> float:
    """Area of a unit circle above the chord that lies `sin_a` below its centre."""
    a = math.asin(sin_a)
    return math.pi / 2 + a + sin_a * math.cos(a)
