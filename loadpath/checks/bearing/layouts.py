"""Places dowels in a bearing's loaded area, and tells whether they fit."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from loadpath.checks.bearing.areas import Areas
from loadpath.checks.codes.ec2 import anchorage
from loadpath.checks.codes.ec2.column_detailing import GREATEST_LAP_RATIO
from loadpath.model.base import Floats
from loadpath.model.cage import bar_positions
from loadpath.model.materials import bar_area
from loadpath.model.members.bearing import Bearing, Dowel, DowelSet
from loadpath.model.section import Section

_LINK = 8.0
_BUNDLES = ((16, 1), (20, 1), (25, 1), (32, 1), (40, 1), (20, 2), (25, 2), (32, 2), (25, 3))  # diameter, bars
_MOST_BUNDLES = 60


def area_of(dowels: Sequence[Dowel]) -> float:
    return sum(dowel.count * bar_area(dowel.diameter) for dowel in dowels)


def text_of(dowels: Sequence[Dowel]) -> str:
    kinds = [(dowel.diameter, dowel.count) for dowel in dowels]
    groups = (
        f"{kinds.count(kind)}Ø{kind[0]:g}" if kind[1] == 1 else f"{kinds.count(kind)} × {kind[1]}Ø{kind[0]:g}"
        for kind in sorted(set(kinds), reverse=True)
    )
    return " + ".join(groups) or "none"


def placed(dowels: DowelSet, bearing: Bearing, areas: Areas) -> tuple[Dowel, ...]:
    """Evenly round the edge. Where there is no room they stand at the centre, and `misfit` says so."""
    whole, rest = divmod(dowels.count, dowels.per_bundle)
    counts = [dowels.per_bundle] * whole + [rest] * (rest > 0)
    inset = bearing.cover + _LINK + anchorage.phi_n(dowels.diameter, dowels.per_bundle) / 2
    points = _positions(areas.section, len(counts), inset)
    points = np.round(areas.centre + (points if len(points) else np.zeros((len(counts), 2))), 1)
    return tuple(
        Dowel(u=u, v=v, diameter=dowels.diameter, count=count)
        for (u, v), count in zip(points.tolist(), counts, strict=True)
    )


def candidates(bearing: Bearing, areas: Areas, least_area: float) -> list[tuple[Dowel, ...]]:
    """Layouts that fit and have at least `least_area`, the lightest first.

    For each size of bundle: the fewest that give the area, a few more, and as many as fit.
    """
    found = []
    for diameter, bars in _BUNDLES:
        each = bars * bar_area(diameter)
        fewest = max(2 * math.ceil(least_area / each / 2), 2)
        most = min(int(GREATEST_LAP_RATIO * areas.loaded.area / each), _MOST_BUNDLES)
        fitting = []
        for count in range(fewest, most + 1, 2):
            dowels = placed(DowelSet(count=count * bars, diameter=diameter, per_bundle=bars), bearing, areas)
            if misfit(dowels, areas):
                break
            fitting.append(dowels)
        picks = {0, 1, len(fitting) // 3, len(fitting) * 2 // 3, len(fitting) - 1}
        found += [dowels for number, dowels in enumerate(fitting) if number in picks]
    return sorted(found, key=lambda dowels: (round(area_of(dowels)), dowels[0].count, len(dowels)))


def misfit(dowels: Sequence[Dowel], areas: Areas) -> str:
    """The first rule that the dowels break, or nothing."""
    if not dowels:
        return ""
    sizes = np.array([anchorage.phi_n(dowel.diameter, dowel.count) for dowel in dowels])
    thickest = dowels[int(sizes.argmax())]
    if thickest.count > 1 and sizes.max() > anchorage.GREATEST_BUNDLE:
        return (
            f"a bundle of {thickest.count}Ø{thickest.diameter:g} counts as {sizes.max():.0f} mm, and 8.9.1 allows 55 mm"
        )
    if max(dowel.count for dowel in dowels) > anchorage.n_b_max(compression=True):
        return "a bundle has more than four bars"
    if (share := area_of(dowels) / areas.loaded.area) > GREATEST_LAP_RATIO:
        return f"the dowels fill {100 * share:.1f} % of the shared area, and 8 % is allowed"
    points = np.array([(dowel.u, dowel.v) for dowel in dowels])
    gaps = np.linalg.norm(points[:, None] - points, axis=2) - (sizes[:, None] + sizes) / 2
    np.fill_diagonal(gaps, np.inf)
    if gaps.min() < (needed := anchorage.clear_spacing_min(float(sizes.max()))) - 1:
        return f"the dowels stand {max(gaps.min(), 0):.0f} mm apart and need {needed:.0f} mm"
    if not shapely.contains_xy(areas.loaded, *points.T).all():
        return "a dowel lies outside the shared area"
    return ""


def _positions(section: Section, count: int, inset: float) -> Floats:
    """One or two stand on the longest line through the centre that runs along a side."""
    if count > 2:
        return bar_positions(section, count, inset)
    core = section.polygon().buffer(-inset, join_style="mitre")
    if not core.contains(shapely.Point(0, 0)):
        return np.zeros((0, 2))
    if count == 1:
        return np.zeros((1, 2))
    sides = np.diff(shapely.get_coordinates(section.polygon().exterior), axis=0)
    along = sides[np.argmax(np.round(np.hypot(*sides.T)))]
    along *= 2 * section.h / np.hypot(*along)
    return shapely.get_coordinates(core & shapely.LineString([-along, along]))[[0, -1]]
