"""The laboratory pile of Persyn (Ghent University, 2007), and ways to load it."""

from loadpath.checks.codes.national import load_code
from loadpath.checks.pile.sheet import check_piles
from loadpath.checks.runner import run_checks
from loadpath.model.cage import Cage, Links, laid_out
from loadpath.model.forces import SectionForces
from loadpath.model.grades import parse_concrete
from loadpath.model.members.pile import Pile, Shaft
from loadpath.model.rings import even_ring
from loadpath.model.section import Section

EC2, BELGIAN = load_code("EC2"), load_code("EC2-BE")
ROUND = Section(shape="circle", h=420, b=420)
HOOPS = Links(diameter=8, spacing=200, form="hoops", radius=149)


def cage(count=6, size=20, links=HOOPS, f_yk=500, section=ROUND, inset=75):
    is_round = section.shape == "circle"
    bars = (
        even_ring(count, size, section.h / 2 - inset)
        if is_round
        else laid_out(section, [size] * count, inset - size / 2)
    )
    return Cage(bars=bars, links=links, f_yk=f_yk)


def shaft(**changes):
    usual = {"section": ROUND, "concrete": parse_concrete("C25/30"), "cage": cage(), "permanent_casing": True}
    return Shaft(**usual | changes)


def uls(N=0, M=0, V=0, Mz=0):
    return [SectionForces(N=N * 1e3, My=M * 1e6, Mz=Mz * 1e6, Vz=V * 1e3)]


def service(N=0, M=0):
    situations = ("characteristic", "frequent", "quasi-permanent")
    return [SectionForces(situation=situation, N=N * 1e3, My=M * 1e6) for situation in situations]


def checked(shaft, forces, code=BELGIAN, **fields):
    return run_checks(check_piles, [Pile(shaft=shaft, forces=tuple(forces), **fields)], code)[0]
