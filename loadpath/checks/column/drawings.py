"""A column's section with its bars, and its N-M diagram."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from loadpath.checks.column.trial import Trial
from loadpath.model.base import Floats, Point2
from loadpath.model.cage import Links, bars_text
from loadpath.model.results import Drawing, Shape


def section_drawing(trial: Trial, links: Links) -> Drawing:
    section, centre = trial.column.section, ((0.0, 0.0),)
    if section.shape == "circle":
        shapes = [Shape(form="circles", role="concrete", points=centre, radius=section.h / 2)]
    else:
        shapes = [Shape(form="polygon", role="concrete", points=_rounded(trial.shape.outline.tolist()))]
        shapes += [Shape(form="polygon", role="void", points=_rounded(hole)) for hole in section.holes]
    shapes += _link(trial, links)
    for size in sorted({size for _, _, size in trial.bars}):
        points = _rounded(bar[:2] for bar in trial.bars if bar[2] == size)
        shapes.append(Shape(form="circles", role="bar", points=points, radius=size / 2))
    origin = "as sized" if trial.sized else "as modelled" if trial.is_placed else "in assumed places"
    return Drawing(title=f"Section: {bars_text(trial.bars)} {origin}, links {links.text}", shapes=tuple(shapes))


def interaction_drawing(curves: Floats, M_Ed: Floats, N: Floats) -> Drawing:
    """`curves` is (axes, points, 2), and `M_Ed` is (axes, cases)."""
    shapes = []
    for name, curve, moments in zip(("Strong", "Weak"), np.round(curves / (1e6, 1e3), 1), M_Ed, strict=True):
        limit = 3 * curve[:, 0].max()  # a column that buckles has no finite moment to draw
        actions = sorted(
            {
                (round(min(M / 1e6, limit), 1), round(force / 1e3, 1))
                for M, force in zip(moments.tolist(), N.tolist(), strict=True)
            }
        )
        shapes += [
            Shape(form="line", role="resistance", points=(curve + 0.0).tolist(), label=f"{name} axis"),
            Shape(form="marker", role="action", points=actions, label=f"{name} axis: MEd"),
        ]
    return Drawing(title="Interaction diagram", shapes=tuple(shapes), x_label="M (kNm)", y_label="N (kN)")


def _link(trial: Trial, links: Links) -> list[Shape]:
    """Drawn round the main bars."""
    section, offset = trial.column.section, (max(size for _, _, size in trial.bars) + links.diameter) / 2
    us, vs, _ = zip(*trial.bars, strict=True)
    if section.shape == "rectangle":
        left, right, low, high = min(us) - offset, max(us) + offset, min(vs) - offset, max(vs) + offset
        ring = [(left, low), (right, low), (right, high), (left, high), (left, low)]
    elif section.shape == "circle":
        angles = np.linspace(0, 2 * np.pi, 25)
        ring = ((np.hypot(us, vs).max() + offset) * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()
    else:
        core = shapely.Polygon(section.outline).buffer(-trial.column.cover - links.diameter / 2, join_style="mitre")
        ring = shapely.get_coordinates(core).tolist()
    return [Shape(form="line", role="link", points=_rounded(ring))] if ring else []


def _rounded(points: Iterable[Sequence[float]]) -> tuple[Point2, ...]:
    return tuple((round(u), round(v)) for u, v in points)
