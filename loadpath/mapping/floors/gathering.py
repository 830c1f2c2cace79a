"""Gathers slabs and beams into floors."""

import math
import re
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Geometry

from loadpath.mapping import tolerances as tol
from loadpath.mapping.floors.joints import across_joints
from loadpath.mapping.floors.zones import Patch, patches_of
from loadpath.mapping.geometry.bodies import Body, Index, groups, shared_area, shared_height
from loadpath.model.base import Floats
from loadpath.model.plans import closed, grown
from loadpath.model.structure import TOUCH

_ONE_WAY = re.compile(r"kanaalpla|hollow.?core|hohldiele|hohlplatte|welfsel|alv[eé]ol|plank|ribbenvloer|\bKPV", re.I)


@dataclass(eq=False)
class Deck:
    """A floor in the making."""

    id: str
    bodies: list[Body]
    patches: list[Patch] = field(default_factory=list)
    outline: Geometry = field(default_factory=shapely.Polygon)
    cover: Geometry = field(default_factory=shapely.Polygon)  # the outline and the beams
    beyond_joints: list[Body] = field(default_factory=list)  # the slabs and beams across its movement joints

    @property
    def slabs(self) -> list[Body]:
        return [body for body in self.bodies if body.role == "slab"]

    @property
    def beams(self) -> list[Body]:
        return [body for body in self.bodies if body.role == "beam"]

    @property
    def main(self) -> Body:
        return max(self.bodies, key=lambda body: (body.role == "slab", round(body.volume, -3), body.id))

    @property
    def said_on_ground(self) -> bool | None:
        """Any part may suspend the floor. Only the main one, or a layer over most of it, lays it on the soil."""
        said = [body for body in self.bodies if body.spec.keys.on_ground is not None]
        if not said:
            return None
        if not all(body.spec.keys.on_ground for body in said):
            return False
        main = self.main.plan
        return any(shared_area(body.plan, main) > tol.LAYER_COVER * main.area for body in said) or None

    @property
    def bottom(self) -> float:
        return min(body.bottom for body in self.bodies)

    @property
    def top(self) -> float:
        return max(body.top for body in self.bodies)


def gather_decks(bodies: list[Body]) -> list[Deck]:
    """Returns the floors that the slabs and beams form, from the top down."""
    lying = [body for body in bodies if body.role in ("slab", "beam")]
    columns = Index(body for body in bodies if body.role == "column")
    index = Index(lying)
    links = [
        (body, other)
        for body in lying
        for other in index.near(body.plan, TOUCH, body.bottom - tol.PACKING, body.top + tol.PACKING)
        if body.id < other.id and _joins(body, other)
    ]
    for column in columns.bodies:  # beams that frame into one column are continuous through it
        beams = [b for b in index.near(column.crown, TOUCH, column.top - TOUCH, column.top + TOUCH) if b.role == "beam"]
        links += [(beams[0], beam) for beam in beams[1:] if beam.slope is None and beams[0].slope is None]
    parted = across_joints(
        lying, links, Index(body for body in bodies if body.role in ("column", "wall") or body.may_bear)
    )
    decks = [Deck("", group) for group in groups(lying, (link for link in links if link not in parted))]
    deck_of = {body: deck for deck in decks for body in deck.bodies}
    for first, second in parted:
        if deck_of[first] is not deck_of[second]:
            deck_of[first].beyond_joints.append(second)
            deck_of[second].beyond_joints.append(first)
    for deck in decks:
        deck.id = f"floor:{deck.main.id}"
        deck.patches = patches_of(deck.slabs, _fillers(deck, columns))
        if deck.patches:
            deck.outline = _union([patch.plan for patch in deck.patches])
        deck.cover = _union([deck.outline, *(beam.plan for beam in deck.beams)]) if deck.beams else deck.outline
        shapely.prepare([deck.outline, deck.cover])
    return sorted(decks, key=lambda deck: (-deck.top, deck.id))


def span_direction(slab: Body, bearing_lines: list[Geometry]) -> Floats | None:
    """Of a one-way floor: along a plank, or else the way in which walls and beams leave the shorter spans."""
    keys, element = slab.spec.keys, slab.element
    if keys.span_deg is not None:
        return np.array([math.cos(math.radians(keys.span_deg)), math.sin(math.radians(keys.span_deg))])
    named = _ONE_WAY.search(f"{element.name} {element.type_name} {element.material.name}")
    if not (bool(named) if keys.one_way is None else keys.one_way):
        return None
    box = slab.box
    if box.width <= tol.WIDEST_PLANK and box.length > 1.5 * box.width:
        return box.along
    if not bearing_lines:
        return box.across
    free = slab.plan - grown(shapely.union_all(bearing_lines), TOUCH)

    def mean_span(along: Floats, across: Floats, width: float) -> float:
        middles = box.centre + np.outer(np.linspace(-0.47, 0.47, 16) * width, across)
        rays = shapely.linestrings(np.stack([middles - along * box.length, middles + along * box.length], axis=1))
        spans = shapely.length(shapely.get_parts(shapely.intersection(rays, free)))
        return float(spans @ spans / max(spans.sum(), 1))

    lengthwise, crosswise = mean_span(box.along, box.across, box.width), mean_span(box.across, box.along, box.length)
    return box.along if lengthwise < crosswise - 1 else box.across


def _joins(first: Body, second: Body) -> bool:
    if first.slope is not None or second.slope is not None:
        # A ramp would join two storeys, so sloping bodies join only others of the same slope.
        if first.slope is None or second.slope is None or np.hypot(*(first.slope - second.slope)) > tol.SAME_SLOPE:
            return False
        (low, high), (other_low, other_high) = first.band(second.plan), second.band(first.plan)
        return low <= other_high + TOUCH and other_low <= high + TOUCH
    if shared_height(first, second) >= -TOUCH:
        return True
    lower, upper = sorted((first, second), key=lambda body: body.bottom)
    if lower.role == upper.role == "slab":  # a screed or finish on insulation that is not drawn
        finish = lower.family == "concrete" and (upper.family != "concrete" or upper.height < tol.THICKEST_SCREED)
        return finish and shared_area(lower.plan, upper.plan) > tol.LAYER_COVER * upper.plan.area
    return (lower.role, upper.role) == ("beam", "slab") and shared_area(upper.plan, lower.plan) > 0.2 * lower.plan.area


def _fillers(deck: Deck, columns: Index) -> list[Geometry]:
    found: dict[Body, None] = {}
    beams = Index(deck.beams)
    for slab in deck.slabs:
        if slab.slope is None and slab.family == "concrete":
            level = (slab.bottom + slab.top) / 2
            found.update(dict.fromkeys(beams.near(slab.plan, 5, level, level)))
            near = columns.near(slab.plan, 5, slab.bottom - TOUCH, slab.bottom + TOUCH)
            found.update(dict.fromkeys(column for column in near if column.reach[1] >= level))
    slabs = shapely.union_all([slab.plan for slab in deck.slabs])
    shapely.prepare(slabs)
    beside = [body for body in found if body.family == "concrete" and not slabs.covers(body.crown)]
    return [body.crown & grown(slabs, body.mean_width + 5) if body.role == "beam" else body.crown for body in beside]


def _union(plans: list[Geometry]) -> Geometry:
    return plans[0] if len(plans) == 1 else closed(shapely.union_all(plans), 1.0).simplify(tol.SIMPLIFY)
