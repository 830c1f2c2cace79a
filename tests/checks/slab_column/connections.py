"""Connections typed by hand, and their results."""

from loadpath.checks.codes.national import load_code
from loadpath.checks.runner import run_checks
from loadpath.checks.slab_column import check
from loadpath.model.materials import Concrete, bar_area
from loadpath.model.members.slab_column import BarLayer, PunchingForces, SlabColumn
from loadpath.model.section import Section


def layer(rho, d):
    return BarLayer(diameter=16, spacing=bar_area(16) / (rho * d), depth=d)


def connection(c=(400, 400), d=250, rho=0.01, f_ck=30, V=600, M=None, **fields):
    """`c` is a pair of sides or a diameter; V in kN and M in kNm. With rho None there are no bars."""
    shape, (h, b) = ("rectangle", c) if isinstance(c, tuple) else ("circle", (c, c))
    defaults = {
        "section": Section(shape=shape, h=h, b=b),
        "h": d + 46,
        "concrete": Concrete(name=f"C{f_ck}", f_ck=f_ck, f_ck_cube=f_ck + 7),
        "bars": rho and (layer(rho, d), layer(rho, d)),
        "actions": (PunchingForces(V=V * 1e3, M=M and (M[0] * 1e6, M[1] * 1e6)),),
    }
    return SlabColumn(**defaults | fields)


def checked(member, code="EC2", **national):
    return run_checks(check, [member], load_code(code, overrides=national))[0]


def box(west=-5000, south=-5000, east=5000, north=5000):
    return (west, south), (east, south), (east, north), (west, north)
