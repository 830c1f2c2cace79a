"""What each floor rests on."""

import shapely
from shapely import Geometry

from loadpath.mapping.bodies import Body, shared_area
from loadpath.mapping.decks import Deck
from loadpath.mapping.site import Link, Site
from loadpath.mapping.solids import areas_of, grown
from loadpath.model.structure import GREATEST_GAP, TOUCH

_LEAST_DROP = 200.0  # a support starts at least this far below the floor
_LONGEST_CANTILEVER = 2500.0
_FARTHEST_SUPPORT = 7000.0
_DEEPEST_FOOTING = 1500.0


def promote_needed_walls(site: Site) -> bool:
    """A wall that is not known to bear does so under any part of a floor that nothing else could carry."""
    promoted = False
    for deck in site.decks:
        candidates = [wall for wall in _at_soffit(deck, site, weights=True) if wall.may_bear]
        if not candidates or not deck.slabs:
            continue
        firm = [link.contact for link in _firm_links(deck, site) if not link.gap]
        needy = _unsupported(deck.outline, firm + [beam.plan for beam in deck.beams if beam.family == "concrete"])
        masonry_building = needy.area > 0.3 * deck.outline.area
        for wall in candidates:
            if masonry_building or shapely.dwithin(needy, wall.plan, TOUCH) or _is_under_a_wall(wall, site):
                wall.role, promoted = "wall", True
    return promoted


def floor_links(deck: Deck, site: Site) -> list[Link]:
    links = _firm_links(deck, site)
    if _lies_on_ground(deck, site, links):
        site.on_ground.add(deck)
        return [Link(deck, None, deck.cover, deck.bottom)]
    if deck.slabs:  # a wall that stops short may be meant to carry nothing
        needy = _unsupported(deck.outline, [link.contact for link in links if not _is_loose_wall(link, site)])
        links = [link for link in links if not _is_loose_wall(link, site) or needy.intersects(link.contact)]
    if not links or any(body.slope is not None for body in deck.bodies):
        links += _neighbour_links(deck, site, TOUCH if links else GREATEST_GAP)
    return links + _ground_beyond(deck, site, links)


def _at_soffit(deck: Deck, site: Site, *, weights: bool = False) -> dict[Body, list[Body]]:
    """Each body that comes up to the floor, with the slabs and beams that it meets."""
    met: dict[Body, list[Body]] = {}
    index = site.weights if weights else site.carriers
    for body in deck.bodies:
        for other in index.near(body.plan, TOUCH, body.bottom - GREATEST_GAP, body.top):
            soffit, _ = body.band(other.crown)
            drop = -TOUCH if other.role in ("cap", "footing") else _LEAST_DROP
            reaches = other.bottom < soffit - drop and other.top >= soffit - GREATEST_GAP
            if reaches and (other.head is None or shapely.dwithin(body.plan, other.head, TOUCH)):
                met.setdefault(other, []).append(body)
    return met


def _firm_links(deck: Deck, site: Site) -> list[Link]:
    links = []
    for carrier, touches in _at_soffit(deck, site).items():
        soffit = min(body.band(carrier.crown)[0] for body in touches)
        gap = max(soffit - carrier.reach[1], 0.0)
        if (gap > TOUCH and carrier.role == "footing") or _is_capped(carrier, deck, site, gap):
            continue
        contact = carrier.crown if carrier.role in ("column", "pile") else _bearing_area(carrier, touches)
        if contact.area > 100:
            level = min(carrier.top, max(body.band(carrier.crown)[0] for body in touches))
            links.append(Link(deck, carrier, contact, level, gap if gap > TOUCH else 0.0, touches=tuple(touches)))
    return links


def _bearing_area(carrier: Body, touches: list[Body]) -> Geometry:
    """On the carrier: its full width, over the length along which the floor lies on it or against it."""
    if any(body.plan.covers(carrier.plan) for body in touches):
        return carrier.plan
    reach = min(carrier.mean_width, GREATEST_GAP) + TOUCH
    window = grown(carrier.plan, TOUCH)
    near = shapely.union_all([areas_of(body.plan & window) for body in touches])
    if carrier.elevation is None or near.is_empty:
        return areas_of(carrier.plan & grown(near, reach if carrier.role == "wall" else TOUCH))
    strips = []
    for piece in shapely.get_parts(near):
        along = (shapely.get_coordinates(piece) - carrier.box.centre) @ carrier.box.along
        ends = carrier.box.centre + carrier.box.along * [[along.min()], [along.max()]]
        if along.max() - along.min() <= 2 * TOUCH + 1:  # it meets the wall's end
            ends += carrier.box.along * [[-TOUCH], [TOUCH]]
        strips.append(shapely.buffer(shapely.LineString(ends), 2 * reach, cap_style="flat"))
    return areas_of(carrier.plan & shapely.union_all(strips))


def _is_capped(carrier: Body, deck: Deck, site: Site, gap: float) -> bool:
    """Whether something else on its head comes between it and the floor."""
    if carrier.role != "pile" and gap <= TOUCH:
        return False
    low, high = carrier.top - TOUCH, carrier.top + max(gap, TOUCH)
    over = [b for b in site.carriers.near(carrier.crown, 0, low, high) if b.role == "cap" or b.bottom < high - TOUCH]
    over = [body for body in over if body is not carrier and body.bottom > carrier.bottom and body.role != "pile"]
    over += [b for b in site.lying.near(carrier.crown, 0, low, high - 1) if site.deck_of[b] is not deck]
    return sum(shared_area(body.plan, carrier.crown) for body in over) > 0.5 * carrier.crown.area


def _is_loose_wall(link: Link, site: Site) -> bool:
    wall = link.lower
    return bool(link.gap) and isinstance(wall, Body) and wall.role == "wall" and not _is_under_a_wall(wall, site)


def _is_under_a_wall(wall: Body, site: Site) -> bool:
    levels = wall.top + 2 * GREATEST_GAP, wall.top + 3 * GREATEST_GAP
    above = [other for index in (site.carriers, site.weights) for other in index.near(wall.plan, 0, *levels)]
    return sum(shared_area(other.plan, wall.plan) for other in above if other.role == "wall") > 0.5 * wall.plan.area


def _unsupported(outline: Geometry, supports: list[Geometry]) -> Geometry:
    if not supports:
        return outline
    together = shapely.geometrycollections([support.convex_hull for support in supports])
    reached = together.convex_hull.buffer(_LONGEST_CANTILEVER) & together.buffer(_FARTHEST_SUPPORT, quad_segs=4)
    return outline - reached


def _lies_on_ground(deck: Deck, site: Site, links: list[Link]) -> bool:
    said = deck.main.spec.keys.on_ground
    if said is not None:
        return said
    carriers = [link.lower for link in links if isinstance(link.lower, Body)]
    if any(body.role == "pile" for body in carriers):
        return False
    if any(body.role == "cap" for body in carriers) and (deck.beams or deck.main.element.predefined_type == "BASESLAB"):
        return False
    below = site.lying.near(deck.cover, 0, high=deck.bottom - 3 * GREATEST_GAP)
    if sum(shared_area(body.plan, deck.cover) for body in below if body.role == "slab") > 0.2 * deck.cover.area:
        return False
    uprights = [body for body in carriers if body.role in ("column", "wall")]
    if deck.main.element.predefined_type == "BASESLAB":
        return all(body.bottom > deck.bottom - 2000 for body in uprights)
    if uprights:
        return False
    near_footing = site.carriers.near(deck.cover, GREATEST_GAP, deck.bottom - _DEEPEST_FOOTING, deck.top)
    return site.is_lowest(deck.bottom) or any(body.role in ("footing", "cap") for body in near_footing)


def _neighbour_links(deck: Deck, site: Site, reach: float) -> list[Link]:
    """A ramp rests on the floors at its ends, and a balcony on the floor that it is hung from."""
    met: dict[Deck, list[Body]] = {}
    for body in deck.bodies:
        for other in site.lying.near(body.plan, reach, body.bottom - GREATEST_GAP, body.top + TOUCH):
            neighbour = site.deck_of[other]
            place = shapely.shortest_line(body.plan, other.plan)
            (low, high), (other_low, other_high) = body.band(place), other.band(place)
            firmer = other.slope is None if body.slope is not None else neighbour.cover.area > deck.cover.area
            if neighbour is not deck and firmer and low - GREATEST_GAP <= other_high and other_low <= high + TOUCH:
                met.setdefault(neighbour, []).append(other)
    links = []
    for neighbour, touches in met.items():
        distance = shapely.distance(neighbour.cover, deck.cover)
        contact = areas_of(neighbour.cover & grown(deck.cover, distance + 2 * TOUCH))
        if contact.area > 100:
            links.append(Link(deck, neighbour, contact, touches[0].top, touches=(*deck.bodies, *touches)))
    return links


def _ground_beyond(deck: Deck, site: Site, links: list[Link]) -> list[Link]:
    """A ground floor over a part basement lies on the ground beyond it. Footings at its level give that away."""
    if not links or not deck.slabs or deck.main.spec.keys.on_ground is False:
        return []
    if any(isinstance(link.lower, Body) and link.lower.role in ("pile", "cap") for link in links):
        return []
    footings = [link.contact for link in links if isinstance(link.lower, Body) and link.lower.role == "footing"]
    others = [link.contact for link in links if link.contact not in footings]
    if not footings and deck.main.element.predefined_type != "BASESLAB":
        return []
    beyond = deck.outline - grown(shapely.geometrycollections(others).convex_hull, GREATEST_GAP) if others else None
    return [Link(deck, None, areas_of(beyond), deck.bottom)] if beyond and beyond.area > 10e6 else []
