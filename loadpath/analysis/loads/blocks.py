"""The blocks of a building: what hangs together above the foundations, and so sways as one."""

from collections.abc import Iterable

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from shapely import Geometry

from loadpath.analysis.floors.frame import frame_of
from loadpath.model.base import Floats
from loadpath.model.fields import Block
from loadpath.model.plans import centre_of
from loadpath.model.structure import TOUCH, Floor, Part, Structure

_CAST_TOGETHER = 10.0  # mm; walls further apart than this have a movement joint between them
_LEAST_FLOOR = 10e6  # mm2; a block with no larger floor is a canopy, or a beam on its supports
_SQUARE = 1e-9  # a component of a direction below this is rounding


def blocks_of(structure: Structure) -> tuple[Block, ...]:
    """Every column and wall is in one block. One that carries no floor makes a block without floors."""
    uprights = [part for part in structure.parts.values() if part.role in ("column", "wall")]
    nodes = sorted(_raised_floors(structure) | {part.id for part in uprights})
    number = {node: index for index, node in enumerate(nodes)}
    pairs = [(each.upper, each.lower) for each in structure.supports]
    passing = ((each.upper, each.through and structure.floor_of.get(each.through.id)) for each in structure.supports)
    pairs += [(upper, floor.id) for upper, floor in passing if floor]
    pairs += walls_that_meet([part for part in uprights if part.role == "wall"])
    links = np.array([(number[a], number[b]) for a, b in pairs if a in number and b in number], int).reshape(-1, 2)
    graph = sparse.coo_array((np.ones(len(links)), tuple(links.T)), shape=(len(nodes), len(nodes)))
    groups: dict[int, list[str]] = {}
    for node, label in zip(nodes, connected_components(graph, directed=False)[1].tolist(), strict=True):
        groups.setdefault(label, []).append(node)
    return tuple(sorted((_block(structure, group) for group in groups.values()), key=lambda block: block.id))


def buildings_among(blocks: Iterable[Block], structure: Structure) -> dict[str, Block]:
    """The blocks that have a real floor, the largest first, by the id of the member that checks their stability."""
    areas = {block: [plan_of(structure.floors[floor]).area for floor in block.floors] for block in blocks}
    real = [block for block, own in areas.items() if max(own, default=0.0) >= _LEAST_FLOOR]
    real.sort(key=lambda block: (-round(sum(areas[block]) / _LEAST_FLOOR), block.id))
    return {f"stability:{block.id if number else 'building'}": block for number, block in enumerate(real)}


def plan_of(floor: Floor) -> Geometry:
    """The area of a floor: its slabs, or for beams alone all that they enclose."""
    if floor.outline.area > 0:
        return floor.outline
    return shapely.GeometryCollection([beam.plan for beam in floor.beams]).convex_hull


def _raised_floors(structure: Structure) -> set[str]:
    """Those that rest on a column or wall, or on such a floor."""
    raised: set[str] = set()
    for node in reversed(structure.order):
        if node in structure.floors:
            for support in structure.under(node):
                lower = structure.parts.get(support.lower)
                if support.lower in raised or (lower and lower.role in ("column", "wall")):
                    raised.add(node)
    return raised


def walls_that_meet(walls: list[Part]) -> list[tuple[str, str]]:
    """The ids of each pair that stands side by side and touches, also of each wall with itself."""
    plans = np.array([wall.plan for wall in walls], object)
    first, second = shapely.STRtree(plans).query(plans, "dwithin", _CAST_TOGETHER)
    bottom, top = np.array([(wall.bottom, wall.top) for wall in walls]).reshape(-1, 2).T
    side_by_side = np.minimum(top[first], top[second]) - np.maximum(bottom[first], bottom[second]) > TOUCH
    return [(walls[a].id, walls[b].id) for a, b in zip(first[side_by_side], second[side_by_side], strict=True)]


def _block(structure: Structure, nodes: list[str]) -> Block:
    floors = sorted((structure.floors[node] for node in nodes if node in structure.floors), key=lambda f: round(f.top))
    parts = [structure.parts[node] for node in nodes if node not in structure.floors]
    lowest = min(parts, key=lambda part: (round(part.bottom / TOUCH), part.id))
    shapes = [plan_of(floor) for floor in floors] + [part.plan for part in parts if part.role == "wall"]
    axes = _main_directions(shapes or [part.plan for part in parts])
    return Block(lowest.id, tuple(floor.id for floor in floors), tuple(part.id for part in parts), axes)


def _main_directions(shapes: list[Geometry]) -> Floats:
    along, across = frame_of(shapes, np.array([centre_of(shape) for shape in shapes[:4]])).axes
    x = max((along, across, -along, -across), key=lambda way: (round(way[0], 6), way[1]))
    cos, sin = np.where(np.abs(x) < _SQUARE, 0.0, x)
    return np.array([[cos, sin], [-sin, cos]]) + 0.0
