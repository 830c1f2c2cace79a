"""Writes a reinforced tower of any height: `python -m benchmarks.tower STOREYS FILE`.

A storey has 124 columns round a core, which make 250 members with their slab connections, and 5,000 bars. No two
floors are alike: the overhang, the thickness and the place of a riser all change from one to the next.
"""

import sys
from itertools import pairwise, product
from pathlib import Path

from samples import cages
from samples.builder import Model, rectangle

BAYS, SPAN, HEIGHT = (13, 8), 6000, 3200
CORE = rectangle(6 * SPAN - 1000, 4 * SPAN - 2000, 7 * SPAN + 1000, 4 * SPAN + 2000)
GRID = [(i, j) for i, j in product(range(BAYS[0] + 1), range(BAYS[1] + 1)) if (i, j) not in ((6, 4), (7, 4))]
TOP_BARS = 8  # each way over a column


def tower(storeys: int, **options: object) -> Model:
    model = Model("Tower", concrete="C50/60", **options)
    for level in range(storeys + 1):
        model.storey(f"{level:02}", level * HEIGHT)
    for i, j in GRID:
        model.footing(f"F-{i}-{j}", (i * SPAN, j * SPAN), 0, (3000, 3000, 1000))
    model.prism("Core footing", rectangle(33_500, 20_500, 44_500, 27_500), -1000, 0, ifc_class="IfcFooting")
    for level in range(storeys):
        _storey(model, level, above=storeys - level)
    return model


def _storey(model: Model, level: int, above: int) -> None:
    bottom, top, thickness = level * HEIGHT, (level + 1) * HEIGHT, 270 + 10 * (level % 4)
    side, soffit, overhang = 450 + 50 * (above // 4), top - thickness, 600 + 15 * level % 600
    west, south = (level % (BAYS[0] - 1) + 0.4) * SPAN, (level % 3 + 0.4) * SPAN
    outline = rectangle(-overhang, -overhang, BAYS[0] * SPAN + overhang, BAYS[1] * SPAN + overhang)
    model.slab(f"S{level + 1:02}", outline, top, thickness, openings=[rectangle(west, south, west + 900, south + 1200)])
    for number, (start, end) in enumerate(pairwise([*CORE, CORE[0]])):
        model.wall(f"W{level:02}-{number}", start, end, bottom, soffit, 300)
    for i, j in GRID:
        name, x, y = f"C{level:02}-{i}-{j}", i * SPAN, j * SPAN
        model.column(name, (x, y), bottom, soffit, size=(side, side))
        cages.column_cage(model, name, (x, y), bottom, soffit, (side, side), 25, ties=False)
        _top_bars(model, name, (x, y), top, outline[0] + outline[2])


def _top_bars(model: Model, name: str, at: tuple[float, float], top: float, edges: tuple[float, ...]) -> None:
    """Few and heavy, to keep to the number of bars."""
    (x, y), (west, south, east, north) = at, edges
    x0, x1, y0, y1 = (
        max(x - 1500, west + 50),
        min(x + 1500, east - 50),
        max(y - 1500, south + 50),
        min(y + 1500, north - 50),
    )
    first_x, first_y, spacing = max(x - 700, x0), max(y - 700, y0), 200
    first_x, first_y = min(first_x, x1 - 1400), min(first_y, y1 - 1400)
    model.bars(
        f"{name} top x", [(x0, first_y, top - 43), (x1, first_y, top - 43)], 25, count=TOP_BARS, step=(0, spacing, 0)
    )
    model.bars(
        f"{name} top y", [(first_x, y0, top - 68), (first_x, y1, top - 68)], 25, count=TOP_BARS, step=(spacing, 0, 0)
    )


if __name__ == "__main__":
    print(tower(int(sys.argv[1])).write(Path(sys.argv[2])))
