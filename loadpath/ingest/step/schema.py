"""What IfcOpenShell's schemas say of a class."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ifcopenshell import ifcopenshell_wrapper

RELEASED = ("IFC4", "IFC4X3_ADD2", "IFC2X3")
_READ_AS = ((r"IFC2X3", "IFC2X3"), (r"IFC4X3", "IFC4X3_ADD2"), (r"IFC4(X[12]|$|_|RC)|IFC2X4", "IFC4"))


@dataclass(frozen=True, eq=False)
class IfcClass:
    name: str
    schema: str  # "" if no schema has it
    ancestors: frozenset[str]  # with itself
    attributes: dict[str, int]  # their positions
    targets: tuple[frozenset[str], ...] = ()  # by position: the classes that the attribute may refer to
    required: tuple[bool, ...] = ()


def read_as(declared: str) -> str | None:
    """The released schema nearest to the one that a file declares."""
    return next((schema for pattern, schema in _READ_AS if re.match(pattern, declared)), None)


@lru_cache(maxsize=8192)
def ifc_class(schema: str, name: str) -> IfcClass:
    """Exporters and draft schemas borrow classes from other versions, so those are searched too."""
    for candidate in (schema, *RELEASED):
        try:
            entity = ifcopenshell_wrapper.schema_by_name(candidate).declaration_by_name(name).as_entity()
        except RuntimeError:
            continue
        if entity:
            return _describe(entity, candidate)
    return IfcClass(name, "", frozenset(), {})


def _describe(entity: Any, schema: str) -> IfcClass:
    attributes = entity.all_attributes()
    parent = entity.supertype()
    return IfcClass(
        entity.name(),
        schema,
        frozenset({entity.name()}) | (ifc_class(schema, parent.name()).ancestors if parent else frozenset()),
        {attribute.name(): position for position, attribute in enumerate(attributes)},
        tuple(frozenset(_entities_of(attribute.type_of_attribute())) for attribute in attributes),
        tuple(not (a.optional() or derived) for a, derived in zip(attributes, entity.derived(), strict=True)),
    )


def _entities_of(attribute_type: Any) -> list[str]:
    if aggregate := attribute_type.as_aggregation_type():
        return _entities_of(aggregate.type_of_element())
    named = attribute_type.as_named_type()
    return _choices(named.declared_type()) if named else []


def _choices(declaration: Any) -> list[str]:
    if declaration.name().endswith("Value"):  # the selects of measures hold hundreds of types, and no class
        return []
    if select := declaration.as_select_type():
        return [name for choice in select.select_list() for name in _choices(choice)]
    return [declaration.name()] if declaration.as_entity() else []
