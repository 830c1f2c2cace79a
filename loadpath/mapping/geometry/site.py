"""The bodies of a building, indexed for the search of what rests on what."""

import statistics
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from shapely import Geometry

from loadpath.mapping import tolerances as tol
from loadpath.mapping.floors.gathering import Deck
from loadpath.mapping.geometry.bodies import Body, Index, shared_area
from loadpath.model.structure import FOUNDATIONS, GREATEST_GAP, GROUND, TOUCH


@dataclass(frozen=True, eq=False)
class Link:
    """A support in the making."""

    upper: Body | Deck
    lower: Body | Deck | None  # None is the ground
    contact: Geometry
    level: float
    gap: float = 0.0
    through: Body | None = None
    touches: tuple[Body, ...] = ()
    hung: bool = False
    yields: bool = False
    unclear: bool = False

    @property
    def lower_id(self) -> str:
        return GROUND if self.lower is None else self.lower.id


class Site:
    def __init__(self, bodies: list[Body], decks: list[Deck]) -> None:
        self.bodies, self.decks = bodies, decks
        self.deck_of = {body: deck for deck in decks for body in deck.bodies}
        self.lying = Index(self.deck_of)
        self.carriers = Index(body for body in bodies if body.role in ("column", "wall", *FOUNDATIONS))
        self.weights = Index(body for body in bodies if body.role == "weight")
        self.on_ground: set[Deck] = set()

    @cached_property
    def lowest(self) -> float:
        """The lowest level of the building above its foundations."""
        above = [body.bottom for body in self.bodies if body.role not in (*FOUNDATIONS, "weight")]
        return min(above or [body.bottom for body in self.bodies], default=0.0)

    @cached_property
    def has_foundations(self) -> bool:
        """A stray pad does not count: foundations lie under at least half of what stands at the lowest level."""
        feet = [
            body for body in self.carriers.bodies if body.role in ("column", "wall") and self.is_lowest(body.bottom)
        ]
        founded = [
            any(other.role in FOUNDATIONS for other in self.carriers.near(body.base, TOUCH, high=body.bottom))
            for body in feet
        ]
        on_steps = sum(not self.is_lowest(body.bottom) for body in self._on_steps)
        return any(founded) and 2 * sum(founded) >= len(founded) + on_steps

    @cached_property
    def _on_steps(self) -> set[Body]:
        """Columns and walls that end together at one low level, with nothing at any depth under them."""
        bare = [
            body
            for body in self.carriers.bodies
            if body.role in ("column", "wall")
            and body.bottom <= self.lowest + tol.HIGHEST_STEP
            and not self.lying.near(body.base, GREATEST_GAP, high=body.bottom + TOUCH)
            and all(other.bottom > body.bottom - TOUCH for other in self.carriers.near(body.base, 0, high=body.bottom))
        ]
        levels = np.array([body.bottom for body in bare])
        return {body for body in bare if (np.abs(levels - body.bottom) <= 4 * TOUCH).sum() >= tol.FEWEST_ON_A_STEP}

    @cached_property
    def foundation_level(self) -> float:
        """Where most foundations have their top. What reaches below it is in the soil."""
        return statistics.median_low(
            [body.top for body in self.carriers.bodies if body.role in ("cap", "footing")]
            or [body.top for body in self.carriers.bodies if body.role == "pile"]
        )

    def is_lowest(self, level: float) -> bool:
        return level <= self.lowest + tol.LOWEST_LEVEL

    def reaches_ground(self, body: Body) -> bool:
        """For a body with nothing under it."""
        if body.element.ifc_class in ("IfcPile", "IfcFooting"):  # a diaphragm wall, or lagging between piles
            return True
        if self.has_foundations and body.role != "weight":
            return body.role == "wall" and body.bottom < self.foundation_level - 4 * TOUCH
        if body in self._on_steps:
            return True
        beside = self.lying.near(body.base, 4 * GREATEST_GAP, low=body.bottom - TOUCH)
        return self.is_lowest(body.bottom) or any(self.deck_of[other] in self.on_ground for other in beside)

    def floor_at_foot(self, body: Body, reach: float = 0.0) -> list[Body]:
        """The slabs and beams of the highest floor at its foot, or just below it."""
        found = [
            (band[1], other)
            for other in self.lying.near(body.base, reach, body.bottom - GREATEST_GAP, body.bottom + 2 * TOUCH)
            if (band := other.band(body.base))[0] <= body.bottom + TOUCH
            and band[1] >= body.bottom - GREATEST_GAP
            and band[1] < body.top - 1
            and (reach or shared_area(other.plan, body.base) > tol.GRAZING * body.base.area)
        ]
        if not found:
            return []
        deck = self.deck_of[max(found, key=lambda each: (round(each[0]), each[1].id))[1]]
        return [other for _, other in found if self.deck_of[other] is deck]
