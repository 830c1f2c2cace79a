"""Ordinary reinforcement cages, as an engineer would model them. Lengths are in millimetres."""

import math
from itertools import product

from samples.builder import Model, circle, placed, rectangle
from samples.shapes import Outline, Point

COVER = 30
LINK = 8
HOOK = (160, 200)  # its depth, and how far it runs back


def spread(first: float, last: float, spacing: float) -> list[float]:
    """Evenly spaced positions, both ends included, at most `spacing` apart."""
    gaps = max(math.ceil(abs(last - first) / spacing - 1e-9), 1)
    return [first + (last - first) * i / gaps for i in range(gaps + 1)]


def links(
    model: Model, name: str, corners: Outline, bottom: float, top: float, spacing: float, phi: float = LINK
) -> None:
    loop = [(x, y, bottom) for x, y in (*corners, corners[0])]
    model.bars(name, loop, phi, offsets=[(0, 0, round(z)) for z in spread(0, top - bottom, spacing)])


def uprights(model: Model, name: str, positions: Outline, bottom: float, top: float, phi: float) -> None:
    x0, y0 = positions[0]
    offsets = [(round(x - x0, 2), round(y - y0, 2), 0) for x, y in positions]
    model.bars(name, [(x0, y0, bottom), (x0, y0, top)], phi, offsets=offsets)


def column_cage(
    model: Model, name: str, at: Point, bottom: float, top: float, size: Point, phi: float, turn_deg: float = 0
) -> None:
    """Bars in the corners and halfway along each side, with cross-ties, and close links under the head."""
    x, y = (side / 2 - COVER - LINK - phi / 2 for side in size)
    positions = [point for point in product((-x, 0, x), (-y, 0, y)) if any(point)]
    uprights(model, f"{name} bars", placed(positions, at, turn_deg), bottom, top, phi)
    x, y = (side / 2 - COVER - LINK / 2 for side in size)
    last = top - bottom - 100
    levels = [*spread(0, last - 360, 170), *(last - 90 * n for n in (3, 2, 1, 0))]
    heights = [(0, 0, round(z)) for z in levels]
    shapes = {"links": [*rectangle(-x, -y, x, y), (-x, -y)]}
    shapes |= {"short ties": [(-x, 0), (x, 0)], "long ties": [(0, -y), (0, y)]}
    for role, corners in shapes.items():
        points = [(*corner, bottom + 50) for corner in placed(corners, at, turn_deg)]
        model.bars(f"{name} {role}", points, LINK, offsets=heights)


def pile_cage(
    model: Model, name: str, at: Point, bottom: float, top: float, diameter: float, count: int, phi: float
) -> None:
    hoop = diameter - 2 * 60 - LINK
    uprights(model, f"{name} bars", circle(at, hoop - LINK - phi, count), bottom, top, phi)
    links(model, f"{name} hoops", circle(at, hoop, 16), bottom + 50, top - 50, 200)


def mat(
    model: Model, name: str, extent: Point, face: float, inward: int, phi: float, spacing: float, edges: Point = ()
) -> None:
    """Bars both ways over (x0, y0, x1, y1), at the cover from the face at level `face`; `inward` is 1 or -1.

    Where the extent meets `edges`, the bars end in a hook.
    """
    x0, y0, x1, y1 = extent
    outer, inner = (face + inward * (COVER + layers * phi) for layers in (0.5, 1.5))
    across_y, across_x = (int(width // spacing) + 1 for width in (y1 - y0, x1 - x0))

    def hooked(axis: int, first: Point, last: Point) -> list[Point]:
        ends = []
        for side, (x, y, z) in ((axis, first), (axis + 2, last)):
            back = HOOK[1] if side < 2 else -HOOK[1]
            tip = (x + back * (1 - axis), y + back * axis, z + inward * HOOK[0])
            ends.append([(x, y, z), (x, y, tip[2]), tip] if edges and extent[side] == edges[side] else [(x, y, z)])
        return [*reversed(ends[0]), *ends[1]]

    model.bars(f"{name} x", hooked(0, (x0, y0, outer), (x1, y0, outer)), phi, count=across_y, step=(0, spacing, 0))
    model.bars(f"{name} y", hooked(1, (x0, y0, inner), (x0, y1, inner)), phi, count=across_x, step=(spacing, 0, 0))


def beam_cage(model: Model, name: str, x0: float, x1: float, y: float, top: float, size: Point, phi: float) -> None:
    """For a beam along x of this width and depth: three bars in each face with bent ends, and links."""
    half, low, high = size[0] / 2 - COVER - LINK / 2, top - size[1] + COVER + LINK / 2, top - COVER - LINK / 2
    inset, first, last = (LINK + phi) / 2, x0 + COVER + phi / 2, x1 - COVER - phi / 2
    for face, z, tail in (("bottom", low + inset, 250), ("top", high - inset, -350)):
        bar = [(x, y - half + inset, z + rise) for x, rise in ((first, tail), (first, 0), (last, 0), (last, tail))]
        model.bars(f"{name} {face} bars", bar, phi, bend_radius=3 * phi, count=3, step=(0, half - inset, 0))
    loop = [
        (x0 + 100, y + side, z) for side, z in ((-half, low), (half, low), (half, high), (-half, high), (-half, low))
    ]
    model.bars(f"{name} links", loop, LINK, offsets=[(round(x), 0, 0) for x in spread(0, x1 - x0 - 200, 290)])


def stud_rails(
    model: Model, name: str, at: Point, side: float, bottom: float, top: float, distances: Point, phi: float
) -> None:
    """Twelve rails around a square column: two from each face and one from each corner."""
    half, diagonal = side / 2, math.sqrt(0.5)
    quarter = [
        point
        for r in distances
        for point in ((half + r, -0.85 * half), (half + r, 0.85 * half), (half + r * diagonal, half + r * diagonal))
    ]
    positions = [point for turn in (0, 90, 180, 270) for point in placed(quarter, at, turn)]
    uprights(model, f"{name} studs", positions, bottom + COVER, top - COVER, phi)
