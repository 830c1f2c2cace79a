"""EN 1992-1-1 6.3.2: torsion of a solid rectangle as a thin-walled section. N, mm and MPa."""

from typing import NamedTuple

from loadpath.checks.codes.ec2.shear import nu


class ThinWall(NamedTuple):
    t_ef: float
    A_k: float  # within the centre lines of the walls
    u_k: float


def thin_wall(b: float, h: float, axis_distance: float) -> ThinWall:
    """6.3.2(1): the wall is A / u thick, and at least twice the axis distance of the bars."""
    t_ef = min(max(b * h / (2 * (b + h)), 2 * axis_distance), min(b, h) / 2)
    return ThinWall(t_ef, (b - t_ef) * (h - t_ef), 2 * (b + h - 2 * t_ef))


def T_Rdc(wall: ThinWall, f_ctd: float) -> float:
    """6.3.2(5): the cracking moment, Nmm."""
    return 2 * wall.A_k * wall.t_ef * f_ctd


def T_Rdmax(wall: ThinWall, f_ck: float, f_cd: float, cot_theta: float) -> float:
    """(6.30), Nmm."""
    return 2 * nu(f_ck) * f_cd * wall.A_k * wall.t_ef / (cot_theta + 1 / cot_theta)


def A_sw_s(T_Ed: float, wall: ThinWall, f_ywd: float, cot_theta: float) -> float:
    """(6.26) and (6.27) with (6.8): what each outer leg of the links needs, mm2/mm."""
    return T_Ed / (2 * wall.A_k * f_ywd * cot_theta)


def A_sl(T_Ed: float, wall: ThinWall, f_yd: float, cot_theta: float) -> float:
    """(6.28): all the longitudinal steel for torsion, mm2."""
    return T_Ed * wall.u_k * cot_theta / (2 * wall.A_k * f_yd)


def s_max(b: float, h: float) -> float:
    """9.2.3(3): the greatest spacing of links for torsion, mm."""
    return min((b + h) / 4, b, h)
