"""Shear in the joints between the storeys of a deep beam, and at a wall that carries it: EN 1992-1-1 6.2.5."""

import math
from collections.abc import Iterator
from functools import partial

from loadpath.checks.codes.ec2 import shear
from loadpath.checks.deep_members.basis import SILENT
from loadpath.checks.deep_members.solution import Demand
from loadpath.checks.deep_members.truss import Strut, Truss
from loadpath.checks.deep_members.web import Web
from loadpath.checks.deep_members.web_steel import ALONG_X
from loadpath.checks.trail import Trail, ratio
from loadpath.checks.transfer_wall.elevation import solid_stretches
from loadpath.model.members.transfer_wall import TransferWall

_C, _MU = 0.2, 0.6  # of a smooth surface, 6.2.5(2)
_ABOVE = 100.0  # where the wall that stands on a joint is measured
_BESIDE = 500.0  # the length of wall beside an upright joint whose level bars count as crossing it


def demands(wall: TransferWall, truss: Truss, web: Web) -> Iterator[Demand]:
    """One for each upright joint, and one for each level joint and each strut that crosses it."""
    for strut in truss.struts:
        if strut.node.patch.joint_height:
            place = f"the upright joint with {strut.node.patch.name or 'the wall that carries it'}"
            utilisation = partial(_upright, wall, strut, web)
            yield Demand("joints", utilisation, f"The wall slides in {place}", place=place)
    for level in wall.joints:
        for strut in truss.struts:
            if strut.tie.role == "top" or level < web.ties[strut.tie].z:
                place = f"the joint at a height of {level / 1e3:.2f} m, beside {strut.node.patch.name or 'a support'}"
                utilisation = partial(_utilisation, wall, level, strut, web)
                yield Demand("joints", utilisation, f"The storeys slide in {place}", place=place)


def _utilisation(wall: TransferWall, level: float, strut: Strut, web: Web, trail: Trail) -> float:
    """The strut's thrust passes between the support and the place where its loads end."""
    b = wall.web_thickness
    patch, reach, z = strut.node.patch, strut.reach[0], web.ties[strut.tie].z
    start = max(patch.x + min(2 * reach, -patch.length / 2), 0.0)
    end = min(patch.x + max(2 * reach, patch.length / 2), wall.length)
    solid = solid_stretches(wall, [(start, level + _ABOVE), (end, level + _ABOVE)])
    l = max(sum(high - low for low, high in solid), 1.0)
    trail.note(level_mm=level, l_mm=l)
    H = strut.V * abs(reach) / z
    v_Edi = trail.step("vEdi_MPa", H / (l * b), "V * a / (z * l * b)", V=strut.V, a=abs(reach), z=z, l=l, b=b)
    rho = web.free_links(ALONG_X, (start, end), (level, level + wall.height / 2)) / b
    return ratio(v_Edi, _v_Rdi(strut.V / (l * b), rho, web, trail))


def uncrossed(wall: TransferWall, truss: Truss, web: Web) -> list[str]:
    """Returns the walls at whose upright joint too few of the modelled bars run on, though the mesh would do."""
    struts = (strut for strut in truss.struts if strut.node.patch.joint_height)
    short = (strut for strut in struts if _upright(wall, strut, web, SILENT, crossing=True) > 1)
    return list(dict.fromkeys(strut.node.patch.name or "the crossing wall" for strut in short))


def _upright(wall: TransferWall, strut: Strut, web: Web, trail: Trail, *, crossing: bool = False) -> float:
    """The tie clamps the joint with the strut's thrust, which is not counted on: the level mesh must do it."""
    patch, b = strut.node.patch, wall.web_thickness
    side = math.copysign(1.0, strut.reach[0])
    face = patch.x + side * patch.length / 2
    inside = face + side * _ABOVE
    solid = sum(high - low for low, high in solid_stretches(wall, [(inside, 0.0), (inside, wall.height)]))
    h = max(min(patch.joint_height or wall.height, solid), 1.0)
    v_Edi = trail.step("vEdi_MPa", strut.V / (h * b), "V / (h * b)", V=strut.V, h=h, b=b)
    middle = face if crossing else face + side * _BESIDE / 2
    window = (middle - _BESIDE / 2, middle + _BESIDE / 2)
    rho = web.steel.lying(ALONG_X, window, (0.0, wall.height)) / b
    return ratio(v_Edi, _v_Rdi(0.0, rho, web, trail))


def _v_Rdi(pressure: float, rho: float, web: Web, trail: Trail) -> float:
    code, concrete, f_yd = web.basis.code, web.basis.member.concrete, web.basis.f_yd
    f_cd, f_ctd = code.f_cd(concrete, bending=False), code.f_ctd(concrete)
    sigma_n = min(pressure, 0.6 * f_cd)
    v_Rdi = min(_C * f_ctd + _MU * sigma_n + _MU * rho * f_yd, 0.5 * shear.nu(concrete.f_ck) * f_cd)
    formula = "min(c * f_ctd + mu * sigma_n + mu * rho * f_yd, 0.5 * nu * f_cd)"
    operands = {"c": _C, "mu": _MU, "f_ctd": f_ctd, "sigma_n": sigma_n, "rho": rho, "f_yd": f_yd, "f_cd": f_cd}
    return trail.step("vRdi_MPa", v_Rdi, formula, "(6.25)", nu=shear.nu(concrete.f_ck), **operands)
