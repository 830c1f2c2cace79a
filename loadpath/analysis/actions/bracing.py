"""Whether the walls of its block brace a column, and what follows where they do not."""

from weakref import WeakKeyDictionary

import numpy as np

from loadpath.analysis.loads.blocks import buildings_among
from loadpath.model.base import Floats
from loadpath.model.fields import Sway
from loadpath.model.loads import Takedown
from loadpath.model.members.column import PINNED, Buckling, Column
from loadpath.model.members.stability import HELD, LEAST_BUCKLING_FACTOR, NEGLIGIBLE_BUCKLING_FACTOR
from loadpath.model.results import CheckResult
from loadpath.model.structure import Part, Structure

_BRACING_SHARE = 0.8  # of a storey's shear: walls that take this much brace its columns
_STIFF_SHARE = 0.5  # the same, where the building's sway adds no second-order effect
_RUNS_ON = 0.5  # of the walls of a braced storey: where this much goes on up, the next storey is braced too
_IN_PLANE = 0.01  # of all the walls of a storey: with less along a direction, none runs that way
_AXES = ("strong", "weak")
_BRACED: WeakKeyDictionary[Sway, dict[str, Floats]] = WeakKeyDictionary()
_HELD = "Nothing in the model braces its floor, which is taken as held sideways."


def with_bracing(column: Column, part: Part, structure: Structure, takedown: Takedown) -> Column:
    """The column, braced only about the axes for which the whole-building model shows it."""
    sway = takedown.sway_of.get(part.id)
    floor = _floor_above(part, sway, structure) if sway else None
    if sway is None or floor is None:
        return column
    if floor in sway.held:
        return column.model_copy(update={"assumptions": (*column.assumptions, _HELD)})
    column = column.model_copy(update={"findings": column.findings + _instability(sway, structure, takedown)})
    if part.spec.keys.braced:
        return column
    # It is braced along an axis of its own if it is along those of the block that have a real share in that one.
    shares = (column.section.axes() @ sway.block.axes.T) ** 2 @ braced_storeys(sway, structure)[floor]
    axes = (column.strong, column.weak)
    # A column with a hinge at both ends leans on the rest, whose buckling factor holds its load.
    sways = [
        (is_braced and share < _BRACING_SHARE and min(axis.k_foot_sway or axis.k_foot, axis.k_head) < PINNED)
        or (part.spec.keys.braced is False and axis.k_head < PINNED)
        for axis, is_braced, share in zip(axes, column.braced_axes, shares.tolist(), strict=True)
    ]
    if not any(sways):
        return column
    strong, weak = (
        _swaying(axis) if swaying else axis.model_copy(update={"braced": is_braced})
        for axis, is_braced, swaying in zip(axes, column.braced_axes, sways, strict=True)
    )
    about = "either axis" if all(sways) else f"its {_AXES[sways.index(True)]} axis"
    note = f"Walls do not brace its storey about {about}, so it has the effective length of a column that sways."
    return column.model_copy(
        update={"braced": False, "strong": strong, "weak": weak, "assumptions": (*column.assumptions, note)}
    )


def braced_storeys(sway: Sway, structure: Structure) -> dict[str, Floats]:
    """By floor, (2,): 1 where walls brace the storey under it, along the block's x and y, and else 0.

    High up, the frame takes over shear from walls that bend as a cantilever. Those walls still brace their storey.
    """
    if sway not in _BRACED:
        _BRACED[sway] = _braced_storeys(sway, structure)
    return _BRACED[sway]


def _braced_storeys(sway: Sway, structure: Structure) -> dict[str, Floats]:
    least = np.where(sway.buckling[:2] >= NEGLIGIBLE_BUCKLING_FACTOR, _STIFF_SHARE, _BRACING_SHARE)
    braced, bracing = {}, np.zeros(2)
    for floor in sway.block.floors:
        walls = _wall_areas(floor, sway, structure)
        is_across = walls < _IN_PLANE * walls.sum()  # such walls only bend, as columns do
        is_shown = (sway.wall_share.get(floor, np.zeros(2)) >= least) & ~is_across
        braced[floor] = (is_shown | ((bracing > 0) & (walls >= _RUNS_ON * bracing))).astype(float)
        bracing = np.where(is_shown & (walls > 0), np.maximum(bracing, walls), bracing)
    return braced


def _wall_areas(floor: str, sway: Sway, structure: Structure) -> Floats:
    """(2,): the area in plan of the walls under a floor that run along the block's x, and along its y."""
    lowers = (structure.parts.get(lower) for lower in {support.lower for support in structure.under(floor)})
    walls = [part for part in lowers if part and part.role == "wall"]
    return sum((wall.plan.area * (sway.block.axes @ wall.direction[:2]) ** 2 for wall in walls), np.zeros(2))


def _floor_above(part: Part, sway: Sway, structure: Structure) -> str | None:
    """The floor that holds its head, if need be through the columns or walls that stand on it."""
    waiting = [part.id]
    for node in waiting:
        for support in structure.over(node):
            through = structure.floor_of.get(support.through.id) if support.through else None
            if (floor := through.id if through else support.upper) in sway.block.floors:
                return floor
        waiting += [support.upper for support in structure.over(node) if support.upper not in waiting]
    return None


def _swaying(axis: Buckling) -> Buckling:
    return axis.model_copy(update={"braced": False, "k_foot": axis.k_foot_sway or axis.k_foot})


def _instability(sway: Sway, structure: Structure, takedown: Takedown) -> tuple[CheckResult, ...]:
    factor = float(sway.buckling.min())
    if factor >= LEAST_BUCKLING_FACTOR:
        return ()
    message = (
        f"Its block buckles at {factor:.1f} times the design load, so the forces in this column cannot be trusted. "
        'Brace the building, or set lateral = "held" if something outside the model does.'
    )
    buildings = buildings_among((each.block for each in takedown.sway), structure)
    root = next((member for member, block in buildings.items() if block is sway.block), "")
    clause = "EN 1992-1-1 5.8.3.3"
    return (
        CheckResult(
            id="column.stability", clause=clause, status="unchecked", message=message, question=HELD, root=root
        ),
    )
