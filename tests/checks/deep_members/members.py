"""Walls and caps typed by hand, and a way to check them."""

from loadpath.checks import pile_cap, transfer_wall
from loadpath.checks.codes.national import load_code
from loadpath.checks.runner import one_by_one, run_checks
from loadpath.model.grades import parse_concrete
from loadpath.model.members.deep_member import BarSet, Load, LoadCase, Patch, Reinforcement
from loadpath.model.members.pile_cap import CapPile, PileCap
from loadpath.model.members.transfer_wall import TransferWall

CODES = ("EC2", "EC2-NL", "EC2-BE", "VBC-1995")


def checked(member, code="EC2"):
    module = transfer_wall if member.kind == "transfer_wall" else pile_cap
    return run_checks(one_by_one(module.check), [member], load_code(code))[0]


def bars(count, diameter):
    return (BarSet(count=count, diameter=diameter),)


def spaced(diameter, spacing, legs=2):
    return BarSet(diameter=diameter, spacing=spacing, legs=legs)


def cases(*loads, service=0.75):
    return (
        LoadCase(loads=loads),
        LoadCase(situation="characteristic", loads=tuple(one.times(service) for one in loads)),
    )


def steel(member, **changes):
    return member.model_copy(update={"reinforcement": member.reinforcement.model_copy(update=changes)})


def wall(kN=1200, grade="B45", **fields):
    """The wall of the VBC reference case."""
    mesh = spaced(8, 200)
    defaults = {
        "length": 3400,
        "height": 4000,
        "thickness": 250,
        "concrete": parse_concrete(grade),
        "exposure": "XC2",
        "cover": 21,
        "supports": tuple(Patch(name=name, x=x, length=400, width=250) for name, x in (("A", 200), ("B", 3200))),
        "cases": cases(Load(name="C", x=1700, force=kN * 1e3, length=600, width=250)),
        "reinforcement": Reinforcement(bottom=bars(8, 16), vertical=mesh, horizontal=mesh, ends="bent", bend_radius=80),
    }
    return TransferWall(**defaults | fields)


def rectangle(length, width):
    return tuple((x * length / 2, y * width / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))


def piles(places, size=400, **fields):
    return tuple(CapPile(x=x, y=y, length=size, width=size, **fields) for x, y in places)


def column(kN, size=450, **fields):
    return Load(**{"name": "C", "x": 0, "force": kN * 1e3, "length": size, "width": size} | fields)


def cap(kN=2700, length=1800, grade="B25", **fields):
    """The two-pile cap of the VBC reference case."""
    given = {"vertical": spaced(10, 200), "horizontal": spaced(10, 150), "ends": "bent", "bend_radius": 125}
    defaults = {
        "height": 800,
        "outline": rectangle(length, 600),
        "piles": piles([(-500, 0), (500, 0)]),
        "concrete": parse_concrete(grade),
        "exposure": "XC2",
        "cover": 35,
        "cases": cases(column(kN), service=2000 / 2700),
        "reinforcement": Reinforcement(bottom=bars(7, 25), **given),
    }
    return PileCap(**defaults | fields)


def bare_cap(places, side, height, *loads, **fields):
    return PileCap(
        **{"height": height, "outline": rectangle(side, side), "piles": piles(places), "cases": cases(*loads)} | fields
    )


def square(spacing, count=2):
    line = [(number - (count - 1) / 2) * spacing for number in range(count)]
    return [(x, y) for x in line for y in line]
