"""The solids that make up a product's body, with mapped items expanded."""

from typing import TypeAlias

from loadpath.ingest import limits
from loadpath.ingest.ifc_file import Entity, Unreadable
from loadpath.ingest.placements import IDENTITY, axes, mapping_target
from loadpath.model.base import Floats

Placed: TypeAlias = tuple[Entity, Floats]  # an item and its matrix in the product's placement

# What a solid raises when the file gives it missing or ill-typed attributes.
MALFORMED = (Unreadable, AttributeError, TypeError, ValueError, LookupError, ArithmeticError, RuntimeError)

_BODIES = ("body", "body-fallback", "facetation", "mesh", "")
_NOT_BODIES = {"axis", "footprint", "box", "annotation", "profile", "reference", "clearance", "cog", "lighting", "plan"}
_NOT_SOLID = {"curve", "curve2d", "curve3d", "boundingbox", "annotation2d", "geometriccurveset", "point", "pointcloud"}


def reason(error: Exception) -> str:
    return str(error) if isinstance(error, Unreadable) else "its geometry is malformed"


def body_of(product: Entity) -> list[Entity]:
    """The representations of its solid body. There is seldom more than one."""
    shape = product.get_argument(6)
    if shape is None:
        return []
    ranked = []
    for representation in shape.get_argument(2):
        identifier = (representation.get_argument(1) or "").lower()
        if identifier not in _NOT_BODIES and (representation.get_argument(2) or "").lower() not in _NOT_SOLID:
            ranked.append((_BODIES.index(identifier) if identifier in _BODIES else len(_BODIES), representation))
    return [min(ranked, key=lambda entry: entry[0])[1]] if ranked else []


class Items:
    def __init__(self) -> None:
        self._maps: dict[int, list[Placed]] = {}

    def of(self, representations: list[Entity], depth: int = 0) -> list[Placed]:
        if depth > limits.NESTING_DEPTH:
            raise Unreadable("its mapped items refer to themselves, or are nested too deeply")
        placed: list[Placed] = []
        for representation in representations:
            for item in representation.get_argument(3):
                if item.is_a() != "IfcMappedItem":
                    placed.append((item, IDENTITY))
                    continue
                source, target = self._mapped(item.get_argument(0), depth), mapping_target(item.get_argument(1))
                if len(placed) + len(source) > limits.SOLIDS:
                    raise Unreadable(f"it has more than {limits.SOLIDS:,} solids")
                placed += [(solid, target if matrix is IDENTITY else target @ matrix) for solid, matrix in source]
        return placed

    def _mapped(self, source: Entity, depth: int) -> list[Placed]:
        known = self._maps.get(source.id())
        if known is None:
            origin = axes(source.get_argument(0))
            known = self.of([source.get_argument(1)], depth + 1)
            if origin is not IDENTITY:
                known = [(solid, origin @ matrix) for solid, matrix in known]
            self._maps[source.id()] = known
        return known
