"""A block's bracing in plan, and its sway over the height."""

from loadpath.model.code import DesignCode
from loadpath.model.members.stability import Stability
from loadpath.model.results import Drawing, Shape

_ARROW = 0.2  # of the plan's greater side


def drawings(member: Stability, code: DesignCode) -> list[Drawing]:
    """The plan where it is known, and the sway where there is wind."""
    return [_plan(member)] * bool(member.walls or member.columns) + ([_sway(member, code)] if member.has_wind else [])


def _plan(member: Stability) -> Drawing:
    shapes = [Shape(form="polygon", role="other", points=ring) for ring in member.outline]
    shapes += [Shape(form="polygon", role="concrete", points=ring) for ring in member.columns]
    shapes += [Shape(form="polygon", role="highlight", points=ring) for ring in member.walls]
    x, y = zip(*(point for shape in shapes for point in shape.points), strict=True) if shapes else ((0.0,), (0.0,))
    length = _ARROW * max(max(x) - min(x), max(y) - min(y))
    if member.has_wind:
        along_x, along_y = ((min(x) - length, 0.0), (min(x), 0.0)), ((0.0, min(y) - length), (0.0, min(y)))
        shapes.append(Shape(form="arrow", role="load", points=along_x, label="W+x"))
        shapes.append(Shape(form="arrow", role="load", points=along_y, label="W+y"))
    return Drawing(title=f"Walls and columns under {member.levels[0].name}", shapes=tuple(shapes))


def _sway(member: Stability, code: DesignCode) -> Drawing:
    top = member.levels[-1]
    allowed = top.level / code.drift_limits[top.level > top.height]
    shapes = [Shape(form="line", role="resistance", points=((0.0, 0.0), (allowed, top.level / 1e3)), label="limit")]
    for axis, role in enumerate(("action", "strut")):
        points = ((0.0, 0.0), *((level.greatest_sway[axis], level.level / 1e3) for level in member.levels))
        shapes.append(Shape(form="line", role=role, points=points, label=f"along {'xy'[axis]}"))
    return Drawing(title="Sway of the worst corner", shapes=tuple(shapes), x_label="Sway, mm", y_label="Height, m")
