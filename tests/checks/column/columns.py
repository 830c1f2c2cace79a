"""Columns for the tests, in kN and kNm."""

from loadpath.checks.codes.national import load_code
from loadpath.checks.column import check
from loadpath.checks.runner import _result
from loadpath.model.cage import Cage, Links, laid_out
from loadpath.model.forces import SectionForces
from loadpath.model.grades import parse_concrete
from loadpath.model.members.column import Buckling, Column
from loadpath.model.section import Section

EC2 = load_code("EC2")
LINKS = Links(diameter=8, spacing=150)


def forces(N, My=0, Mz=0, Vz=0, Vy=0, **more):
    return SectionForces(N=N * 1e3, My=My * 1e6, Mz=Mz * 1e6, Vz=Vz * 1e3, Vy=Vy * 1e3, **more)


def column(*rows, size=(400, 300), bars=(8, 20), links=LINKS, grade="C30/37", length=3000, l0=None, cover=30, **more):
    """`size` is a depth and a width, a diameter, or a section."""
    if isinstance(size, tuple):
        size = Section(shape="rectangle", h=size[0], b=size[1])
    elif not isinstance(size, Section):
        size = Section(shape="circle", h=size, b=size)
    if bars and "cage" not in more:
        more["cage"] = Cage(bars=laid_out(size, [bars[1]] * bars[0], cover + 8), links=links, placed=False)
    if l0:
        more["strong"], more["weak"] = (Buckling(l0=each) for each in (l0 if isinstance(l0, tuple) else (l0, l0)))
    return Column(section=size, length=length, concrete=parse_concrete(grade), cover=cover, forces=rows, **more)


def results(members, code=EC2):
    return [_result(member, sheet) for member, sheet in zip(members, check(members, code), strict=True)]


def result(member, code=EC2):
    return results([member], code)[0]


def values(member, name, code=EC2):
    return result(member, code).check(f"column.{name}").values


def status(member, name, code=EC2):
    return result(member, code).check(f"column.{name}").status
