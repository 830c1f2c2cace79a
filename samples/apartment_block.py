"""Writes the sample apartment block: `python -m samples.apartment_block [FOLDER]`.

Three storeys of dwellings stand on cross walls. Each wall spans between two columns of the parking level, whose flat
deck runs on under a courtyard. The columns stand on pile caps, and a secant pile wall retains the street.

The engineer's model has three faults: the deck lacks its studs at column C2, and wall C.0 and cap B3 are short of tie
bars. Revision B mends the first two, and cuts a riser through the deck beside column B1, which then punches.
"""

import sys
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from samples import cages
from samples.builder import Model, rectangle
from samples.cages import COVER, spread
from samples.shapes import Point

AXES = {"A": 0, "B": 6000, "C": 12_000, "D": 18_000}
ROWS = {1: 0, 2: 6000, 3: 12_000, 4: 18_000}
STOREYS = {"Parking": -3000, "Ground floor": 0, "First floor": 3000, "Second floor": 6000, "Roof": 9000}
PARKING = STOREYS["Parking"]
DECK, FLOOR, WALL = 280, 250, 250  # thicknesses
DECK_EXTENT = (-400, -400, 18_400, 18_700)
TOP_MAT = 2250  # how far the top bars reach from a column
WALL_ENDS = (ROWS[3] - 700, ROWS[4] + 700)
EAVES_BEAM = (250, 500)  # width and depth
RAMP_WALL = (15_000, DECK_EXTENT[1], 2000)  # x, and y from and to
RAMP_FOOTING = (4600, 2000, 1000)  # heavy, since the wall takes much of the wind and little load
COURTYARD_COLUMN, PIER = (400, 400), (350, 700)
SKEWED = {"B3": 30, "C3": 30}  # turned to suit the angled parking bays
PILE, PILE_SPACING, PILE_TOE = 450, 1350, -16_000
CAP = (2300, 800, 1000)
LIGHT_CAP = "B3"  # short of tie bars, in every issue of the model
SECANT_PILE, SECANT_PITCH, SECANT_COUNT, SECANT_TOE = 600, 500, 21, -10_500


@dataclass(frozen=True)
class Design:
    """What differs between the issues of the model."""

    reinforced: bool = True
    studs_at: tuple[str, ...] = ("B2",)
    riser_beside: str | None = None  # a column that has a service opening next to it
    light_tie_in: str | None = "C"


ENGINEER = Design()
DESIGNS = {
    "apartments-architect.ifc": replace(ENGINEER, reinforced=False),
    "apartments-engineer.ifc": ENGINEER,
    "apartments-engineer-rev-b.ifc": replace(ENGINEER, studs_at=("B2", "C2"), light_tie_in=None, riser_beside="B1"),
}


def apartment_block(design: Design, **options: object) -> Model:
    model = Model("Apartment block", **options)
    for name, elevation in STOREYS.items():
        model.storey(name, elevation)
    for axis, x in AXES.items():
        for row, y in ROWS.items():
            _column(model, design, f"{axis}{row}", (x, y), PIER if row > 2 else COURTYARD_COLUMN)
            _foundation(model, design, f"{axis}{row}", (x, y))
    _ramp_wall(model, design)
    _deck(model, design)
    _dwellings(model, design)
    _eaves_beams(model, design)
    _secant_wall(model, design)
    return model


def _column(model: Model, design: Design, grid: str, at: Point, size: Point) -> None:
    name, turn = f"Column {grid}", SKEWED.get(grid, 0)
    model.column(name, at, PARKING, -DECK, size=size, turn_deg=turn, material="C35/45", tag=grid)
    if design.reinforced:
        cages.column_cage(model, name, at, PARKING, -DECK, size, 20, turn)


def _foundation(model: Model, design: Design, grid: str, at: Point) -> None:
    soffit = PARKING - CAP[2]
    model.cap(f"Cap {grid}", at, PARKING, CAP)
    if design.reinforced:
        _cap_bars(model, f"Cap {grid}", at, 5 if grid == LIGHT_CAP else 9)
    for number, side in enumerate((-1, 1), 1):
        name, centre = f"Pile {grid}.{number}", (at[0] + side * PILE_SPACING / 2, at[1])
        model.pile(name, centre, PILE_TOE, soffit, diameter=PILE)
        if design.reinforced:
            cages.pile_cage(model, name, centre, PILE_TOE + 100, soffit, PILE, 6, 16)


def _cap_bars(model: Model, name: str, at: Point, count: int) -> None:
    cover, link, phi = 50, 12, 20
    x0, x1 = at[0] - CAP[0] / 2 + cover + phi / 2, at[0] + CAP[0] / 2 - cover - phi / 2
    y0, y1 = at[1] - CAP[1] / 2 + cover + link / 2, at[1] + CAP[1] / 2 - cover - link / 2
    low, high = PARKING - CAP[2] + cover + link / 2, PARKING - cover - link / 2
    inset = (link + phi) / 2
    y, z = y0 + inset, low + inset
    tie = [(x0, y, high - 100), (x0, y, z), (x1, y, z), (x1, y, high - 100)]
    model.bars(
        f"{name} tie", tie, phi, bend_radius=8 * phi, count=count, step=(0, (y1 - y0 - 2 * inset) / (count - 1), 0)
    )
    loop = [(x0 + 50, y, z) for y, z in ((y0, low), (y1, low), (y1, high), (y0, high), (y0, low))]
    model.bars(f"{name} links", loop, link, offsets=[(round(x), 0, 0) for x in spread(0, x1 - x0 - 100, 150)])
    flanks = [(0, across, up) for across in (0, y1 - y0 - 2 * link) for up in (0, 200, 400, 600)]
    model.bars(f"{name} flank bars", [(x, y0 + link, low + 260) for x in (x0, x1)], 12, offsets=flanks)


def _ramp_wall(model: Model, design: Design) -> None:
    """It stands beside the entrance to the parking level, and ends under the deck."""
    x, start, end = RAMP_WALL
    model.wall("Ramp wall", (x, start), (x, end), PARKING, -DECK, WALL)
    length, width, depth = RAMP_FOOTING
    middle = (start + end) / 2
    model.footing("Ramp wall footing", (x, middle), PARKING, RAMP_FOOTING, turn_deg=90)
    if not design.reinforced:
        return
    extent = (x - width / 2 + 50, middle - length / 2 + 50, x + width / 2 - 50, middle + length / 2 - 50)
    cages.mat(model, "Ramp wall footing bottom", extent, PARKING - depth + 20, 1, 12, 100)
    for side in (-1, 1):
        level, upright = (x + side * (WALL / 2 - COVER - inset) for inset in (5, 16))
        places = [(upright, y) for y in spread(start + 50, end - 50, 150)]
        cages.uprights(model, "Ramp wall vertical", places, PARKING, -DECK, 12)
        line = [(level, y, PARKING + 100) for y in (start + COVER, end - COVER)]
        model.bars("Ramp wall horizontal", line, 10, count=14, step=(0, 0, 200))


def _deck(model: Model, design: Design) -> None:
    risers = []
    if grid := design.riser_beside:
        x, y = AXES[grid[0]], ROWS[int(grid[1])]
        risers.append(rectangle(x - 300, y + 400, x + 300, y + 800))
    model.slab("Deck", rectangle(*DECK_EXTENT), 0, DECK, openings=risers)
    if not design.reinforced:
        return
    west, south, east, north = DECK_EXTENT
    inside = (west + 50, south + 50, east - 50, north - 50)
    cages.mat(model, "Deck bottom", inside, -DECK, 1, 12, 150)
    x, _, y = RAMP_WALL
    cages.mat(model, "Deck top at the ramp wall", (x - 1150, y - 1500, x + 1150, y + 1500), 0, -1, 20, 75)
    cages.stud_rails(model, "Deck at the ramp wall", (x, y - WALL / 2), WALL, -DECK, 0, (100, 250, 400), 12)
    across = [(end, inside[1], -COVER - 6) for end in (x - 2000, x + 2000)]
    model.bars("Deck top across the ramp wall", across, 12, count=6, step=(0, 150, 0))
    _bars_between_columns(model, inside)
    for axis, x in AXES.items():
        for row, y in ROWS.items():
            patch = (
                max(x - TOP_MAT, inside[0]),
                max(y - TOP_MAT, inside[1]),
                min(x + TOP_MAT, inside[2]),
                min(y + TOP_MAT, inside[3]),
            )
            spacing = 80 if row == 1 or axis in "AD" else 100  # closer where the deck ends
            cages.mat(model, f"Deck top {axis}{row}", patch, 0, -1, 16, spacing, edges=inside)
            if f"{axis}{row}" in design.studs_at:
                cages.stud_rails(model, f"Deck {axis}{row}", (x, y), COURTYARD_COLUMN[0], -DECK, 0, (100, 250, 400), 12)


def _bars_between_columns(model: Model, inside: Point) -> None:
    """Top bars across each grid line, where the mats over the columns end."""
    for along, (name, lines, others) in enumerate((("axis", AXES, ROWS), ("row", ROWS, AXES))):
        gaps = [
            first + step for first, _ in pairwise(others.values()) for step in range(TOP_MAT + 75, 6000 - TOP_MAT, 150)
        ]
        level = -COVER - (6, 18)[along]
        for label, at in lines.items():
            ends = max(at - 2700, inside[along]), min(at + 2700, inside[along + 2])
            bar = [(end, 0, level) if along == 0 else (0, end, level) for end in ends]
            offsets = [(0, gap, 0) if along == 0 else (gap, 0, 0) for gap in gaps]
            model.bars(f"Deck top across {name} {label}", bar, 12, offsets=offsets)


def _dwellings(model: Model, design: Design) -> None:
    levels = list(STOREYS.items())[1:]
    outline = rectangle(AXES["A"] - WALL / 2, WALL_ENDS[0], AXES["D"] + WALL / 2, WALL_ENDS[1])
    for number, ((_, bottom), (above, top)) in enumerate(pairwise(levels)):
        slab = model.slab(f"{above} slab", outline, top, FLOOR)
        if design.reinforced:  # the floors state their meshes, as many engineers' models do
            model.properties(slab, "Loadpath_Input", {"bottom_bars": "Ø10-150", "top_bars": "Ø10-125"})
        for axis, x in AXES.items():
            name = f"Wall {axis}.{number}"
            wall = model.wall(name, (x, WALL_ENDS[0]), (x, WALL_ENDS[1]), bottom, top - FLOOR, WALL)
            if design.reinforced and number == 0:
                _wall_bars(model, name, x, top - FLOOR, 12 if design.light_tie_in == axis else 25)
            elif design.reinforced:
                model.properties(wall, "Loadpath_Input", {"mesh": "Ø10-200"})


def _eaves_beams(model: Model, design: Design) -> None:
    x0, x1, top = AXES["A"] - WALL / 2, AXES["D"] + WALL / 2, STOREYS["Roof"]
    for side, y in (("south", WALL_ENDS[0] + EAVES_BEAM[0] / 2), ("north", WALL_ENDS[1] - EAVES_BEAM[0] / 2)):
        model.beam(f"Eaves beam {side}", (x0, y), (x1, y), top, *EAVES_BEAM)
        if design.reinforced:
            cages.beam_cage(model, f"Eaves beam {side}", x0, x1, y, top, EAVES_BEAM, 16)


def _wall_bars(model: Model, name: str, x: float, top: float, tie: float) -> None:
    y0, y1 = WALL_ENDS[0] + 50, WALL_ENDS[1] - 50
    face = WALL / 2 - COVER - 5
    heights = [(0, 0, z) for z in (0, 100, 200, 300)]
    for side in (-1, 1):
        inner = x + side * (face - 5 - tie / 2)
        model.bars(f"{name} tie", [(inner, y0, 60), (inner, y1, 60)], tie, offsets=heights)
        outer = x + side * face
        uprights = [(outer, y) for y in spread(y0, y1, 125)]
        cages.uprights(model, f"{name} vertical", uprights, -DECK + COVER, top - COVER, 10)
        mesh = [(outer - side * 10, y, 500) for y in (WALL_ENDS[0] + COVER, WALL_ENDS[1] - COVER)]
        model.bars(f"{name} horizontal", mesh, 10, count=int(top - 550) // 150 + 1, step=(0, 0, 150))


def _secant_wall(model: Model, design: Design) -> None:
    for number in range(SECANT_COUNT):
        name, at = f"Secant pile {number + 1:02}", (-2200, number * SECANT_PITCH)
        is_secondary = number % 2 == 0
        toe, grade = (SECANT_TOE, "C30/37") if is_secondary else (PARKING - 1500, "C12/15")
        model.pile(name, at, toe, 0, diameter=SECANT_PILE, material=grade, storey="Parking")
        if design.reinforced and is_secondary:
            cages.pile_cage(model, name, at, toe + 100, -50, SECANT_PILE, 10, 25)


def write_samples(folder: Path) -> list[Path]:
    return [apartment_block(design).write(folder / name) for name, design in DESIGNS.items()]


if __name__ == "__main__":
    for path in write_samples(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent):
        print(path)
