"""Punching under the forces at points that have no punching member of their own, EN 1992-1-1 6.4.4."""

import math
from collections.abc import Iterator

from loadpath.checks.codes.ec2 import punching, shear
from loadpath.checks.slab.field import BOTTOM, TOP
from loadpath.checks.slab.reinforced import Reinforced
from loadpath.checks.trail import Silent, Trail
from loadpath.model.members.slab import PointForce
from loadpath.model.results import CheckResult


def check_punching(slab: Reinforced) -> Iterator[CheckResult]:
    """Yields `slab.punching` for the force that uses most. A plate or shear head that is not drawn may carry more."""
    cells = slab.cells
    if not cells.member.point_forces:
        return
    force = max(cells.member.point_forces, key=lambda each: _utilisation(Silent("", ""), slab, each))
    trail = Trail("slab.punching", "EN 1992-1-1 6.4.4")
    trail.uses(cells.code, "C_Rdc_punching")
    used = _utilisation(trail, slab, force)
    if used <= 1:
        yield trail.verdict(used, failure="", sized=slab.is_sized(_tension_face(force)))
        return
    place = cells.words(*divmod(force.cell, cells.shape[1]))
    message = (
        f"It punches at {force.name}{place}: {force.V / 1e3:.0f} kN is {used:.2f} times what it resists without shear "
        "reinforcement. Thicken it, or check a larger plate, a shear head or links there by hand."
    )
    yield trail.result("unchecked", message)


def _tension_face(force: PointForce) -> int:
    return TOP if force.is_support else BOTTOM


def _utilisation(trail: Trail, slab: Reinforced, force: PointForce) -> float:
    cells, code, face = slab.cells, slab.cells.code, _tension_face(force)
    row, column = divmod(force.cell, cells.shape[1])
    depths, areas = slab.d[face, :, row, column], slab.area[face, :, row, column]
    d, rho_l = float(depths.mean()), min(math.sqrt((areas / depths).prod()), punching.GREATEST_RHO)
    trail.note(**cells.where(row, column), VEd_kN=force.V, u1_mm=force.u_1, d_mm=d, rho_l=rho_l)
    u = force.u_1 * cells.web
    v_Ed = punching.v_Ed(force.beta, force.V, u, d)
    trail.step("vEd_MPa", v_Ed, "beta * VEd / (u1 * d)", "(6.38)", beta=force.beta, VEd=force.V, u1=u, d=d)
    v_Rdc = shear.v_Rdc(d, rho_l, cells.member.concrete.f_ck, code.C_Rdc_punching / code.gamma_c)
    return v_Ed / trail.step("vRdc_MPa", v_Rdc)
