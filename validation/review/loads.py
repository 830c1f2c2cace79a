"""The loads that the estimates are held against."""

import ast
import operator

import numpy as np
import shapely

from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.loads import Takedown
from loadpath.model.structure import Structure

_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def worked_out(arithmetic: str) -> float:
    """Returns the value of a sum of numbers, with + - * / and brackets."""

    def value(node: ast.expr) -> float:
        if isinstance(node, ast.BinOp):
            return float(_OPERATORS[type(node.op)](value(node.left), value(node.right)))
        return float(ast.literal_eval(node))

    return value(ast.parse(arithmetic, mode="eval").body)


def found_load(of: str, at_m: list[float], structure: Structure, takedown: Takedown) -> float:
    """Returns Loadpath's characteristic G + Q in kN. estimates.toml explains `of`."""
    if of == "total":
        return takedown.equilibrium.applied_kN
    counted = of_nature(takedown.cases, "permanent", "imposed")

    def in_kN(load: Floats) -> float:
        return float(load[..., counted].sum() / 1e3)

    x, y, z = np.array(at_m) * 1e3
    place = shapely.Point(x, y)
    if of == "floor":
        zones = [(floor, zone) for floor in structure.floors.values() for zone in floor.zones]
        floor, _ = min(zones, key=lambda pair: pair[1].plan.distance(place) + abs(pair[1].top - z))
        from_above = sum(in_kN(takedown.reaction(support).force[0]) for support in structure.over(floor.id))
        return in_kN(takedown.loads[floor.id].total) - from_above
    uprights = [part for part in structure.parts.values() if part.role in ("column", "wall", "pile")]
    crossing = [part for part in uprights if part.bottom < z < part.top]
    if of == "column":
        columns = [part for part in crossing if part.role == "column"]
        crossing = [min(columns, key=lambda part: part.plan.distance(place))]
    return sum(in_kN(takedown.loads[part.id].total) for part in crossing)
