"""Writes a reinforced tower of any height: `python -m benchmarks.tower STOREYS FILE`.

A storey has 126 columns and a core, which make 252 members with their slab connections, and about 5,200 bars. No two
floors are alike: the overhang, the thickness and the place of a riser all change from one to the next.

The core, of 24 by 18 m, stands on a raft. With 40 storeys the design weight is about 2,700 MN. By EN 1992-1-1 annex H,
with I = 1,940 m4 and the raft's rocking, the core alone buckles at about 2.4 times that, and the frames add as much.
"""

import sys
from itertools import pairwise, product
from pathlib import Path

from samples import cages
from samples.builder import Model, placed, rectangle
from samples.shapes import Point

BAYS, SPAN, HEIGHT = (13, 8), 6000, 3200
GRID = list(product(range(BAYS[0] + 1), range(BAYS[1] + 1)))
CORE, CORE_WALL = (4.5 * SPAN, 2.5 * SPAN, 8.5 * SPAN, 5.5 * SPAN), 400
RAFT, RAFT_OVERHANG = 2500, 3000
TOP_BARS, TOP_SPACING, TOP_LENGTH = 8, 200, 3000  # each way over a column: few and heavy, to keep to the number of bars
LINK_SPACING = 400


def tower(storeys: int) -> Model:
    model = Model("Tower", concrete="C50/60")
    for level in range(storeys + 1):
        model.storey(f"{level:02}", level * HEIGHT)
    model.slab("Raft", rectangle(*_edges(RAFT_OVERHANG)), 0, RAFT, predefined_type="BASESLAB")
    for level in range(storeys):
        _storey(model, level, above=storeys - level)
    return model


def _edges(overhang: float) -> Point:
    return -overhang, -overhang, BAYS[0] * SPAN + overhang, BAYS[1] * SPAN + overhang


def _storey(model: Model, level: int, above: int) -> None:
    bottom, top, thickness = level * HEIGHT, (level + 1) * HEIGHT, 270 + 10 * (level % 4)
    side, soffit, overhang = 450 + 50 * (above // 4), top - thickness, 600 + 15 * level % 600
    edges = _edges(overhang)
    x, y = (level % (BAYS[0] - 1) + 0.4) * SPAN, (level % 2 + 0.4) * SPAN
    model.slab(f"S{level + 1:02}", rectangle(*edges), top, thickness, openings=[rectangle(x, y, x + 900, y + 1200)])
    core = rectangle(*CORE)
    for number, (start, end) in enumerate(pairwise([*core, core[0]])):
        model.wall(f"W{level:02}-{number}", start, end, bottom, soffit, CORE_WALL)
    for i, j in GRID:
        name, at = f"C{level:02}-{i}-{j}", (i * SPAN, j * SPAN)
        model.column(name, at, bottom, soffit, size=(side, side))
        _cage(model, name, at, bottom, soffit, side)
        _top_bars(model, name, at, top, edges)


def _cage(model: Model, name: str, at: Point, bottom: float, top: float, side: float) -> None:
    """Eight bars. A square link holds those in the corners, and a diamond link on it holds the others."""
    phi = 25 if side < 750 else 32
    link = side / 2 - cages.COVER - cages.LINK / 2
    bar = link - (cages.LINK + phi) / 2
    positions = [point for point in product((-bar, 0, bar), repeat=2) if any(point)]
    cages.uprights(model, f"{name} bars", placed(positions, at, 0), bottom, top, phi)
    square, diamond = rectangle(-link, -link, link, link), [(link, 0), (0, link), (-link, 0), (0, -link)]
    for role, corners, rise in (("links", square, 0), ("ties", diamond, cages.LINK)):
        cages.links(model, f"{name} {role}", placed(corners, at, 0), bottom + 50 + rise, top - 60 + rise, LINK_SPACING)


def _top_bars(model: Model, name: str, at: Point, top: float, edges: Point) -> None:
    x0, y0 = (max(middle - TOP_LENGTH / 2, edge + 50) for middle, edge in zip(at, edges[:2], strict=True))
    x1, y1 = (min(middle + TOP_LENGTH / 2, edge - 50) for middle, edge in zip(at, edges[2:], strict=True))
    band = (TOP_BARS - 1) * TOP_SPACING
    x, y = (x0 + x1 - band) / 2, (y0 + y1 - band) / 2
    model.bars(f"{name} top x", [(x0, y, top - 43), (x1, y, top - 43)], 25, count=TOP_BARS, step=(0, TOP_SPACING, 0))
    model.bars(f"{name} top y", [(x, y0, top - 68), (x, y1, top - 68)], 25, count=TOP_BARS, step=(TOP_SPACING, 0, 0))


if __name__ == "__main__":
    print(tower(int(sys.argv[1])).write(Path(sys.argv[2])))
