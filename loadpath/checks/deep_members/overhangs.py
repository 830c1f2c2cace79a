"""Where a top tie ends: at the loads on a cantilever, or at a support that pulls."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from loadpath.checks.deep_members.statics import Diagram, Point
from loadpath.checks.deep_members.truss import Anchor

SHIFT = 1.25  # cot theta / 2: the tie force at the end of a slender span, times its shear, 9.2.1.4(2)
_MINOR = 0.1  # of the moment: a load that causes less ends no strut of its own


def top_anchors(
    diagram: Diagram, at: float, room: Callable[[float, int], float], breadth: float, slender_height: float | None
) -> Iterator[Anchor]:
    """For the hogging at `at`, the hardest place to anchor on each side that no further support holds up.

    `room` gives the distance from a position to the end of the concrete on one side. `slender_height` is the
    member's, where it acts as a beam, so that its tie force falls with the moment.
    """
    for side in (-1, 1):
        beyond = _forces_beyond(diagram, at, side)
        moments = [point.force * abs(point.at - at) for point in beyond]
        if not beyond or min(moments) < 0 or (M := sum(moments)) <= 0:
            continue
        anchors = []
        for number, point in enumerate(beyond):
            share = sum(moments[number:]) / M
            if share < _MINOR:
                break
            if slender_height:
                share = min(share, SHIFT * sum(each.force for each in beyond[number:]) * slender_height / M)
            length = point.high - point.low
            pressure = point.force / (length * breadth) if length and point.on_top else 0.0
            name = f"the {'load' if point.support < 0 else 'support'} at {point.at / 1e3:.2f} m"
            anchors.append(Anchor(name, point.at, side, length, max(room(point.at, side), length / 2), pressure, share))
        yield max(anchors, key=lambda anchor: anchor.share / max(anchor.room + anchor.length / 2, 1.0))


def _forces_beyond(diagram: Diagram, at: float, side: int) -> list[Point]:
    """Each column and row of supports as one force, and all spread load as another, the nearest first."""
    groups: dict[tuple[int, int] | None, list[Point]] = defaultdict(list)
    for point in diagram.loads + diagram.supports:
        if side * (point.at - at) > 0 and not point.low <= at <= point.high:
            groups[(round(point.low), round(point.high)) if math.isfinite(point.area) else None].append(point)
    forces = []
    for contact, points in groups.items():
        force = sum(point.force for point in points)
        if contact and abs(force) > 1:
            forces.append(points[0]._replace(at=sum(contact) / 2, force=force))
        elif pressing := [point for point in points if point.force > 0 and force > 1]:
            centre = sum(point.force * point.at for point in pressing) / sum(point.force for point in pressing)
            forces.append(Point(centre, force, centre, centre))
    return sorted(forces, key=lambda point: side * point.at)
