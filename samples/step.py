"""An IFC file as lines of STEP text: many times faster to fill than a parsed model, and always the same bytes."""

import random
import re
from functools import cache
from itertools import groupby
from typing import Any

from ifcopenshell import ifcopenshell_wrapper

_SCHEMA_NAMES = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
_TEXT_OR_REFERENCE = re.compile(r"'[^']*'|#(\d+)")


class Token(str):
    """STEP text that is written as it stands: a reference, an enumeration value or a typed value."""


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(ifc_type: str, value: Any) -> Token:
    return Token(f"{ifc_type.upper()}({_encode(value)})")


class StepFile:
    def __init__(self, schema: str) -> None:
        self.schema = _SCHEMA_NAMES[schema]
        self._entities: list[str] = []
        self._shared: dict[str, Token] = {}

    def add(self, ifc_class: str, *values: Any, **named: Any) -> Token:
        """A new entity. A named attribute that this schema lacks is left out, so one call serves every schema."""
        return self._append(self._entity(ifc_class, values, named))

    def shared(self, ifc_class: str, *values: Any, **named: Any) -> Token:
        """Like `add`, but equal entities are written once."""
        entity = self._entity(ifc_class, values, named)
        if entity not in self._shared:
            self._shared[entity] = self._append(entity)
        return self._shared[entity]

    def copy(self) -> "StepFile":
        other = StepFile.__new__(StepFile)
        other.schema, other._entities, other._shared = self.schema, self._entities.copy(), self._shared.copy()
        return other

    def text(self, shuffle: int | None = None) -> str:
        """The whole file. `shuffle` seeds another numbering and order of the same entities."""
        header = (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');\n"
            "FILE_NAME('','2025-01-01T00:00:00',(''),(''),'Loadpath samples','Loadpath samples','');\n"
            f"FILE_SCHEMA(('{self.schema}'));\nENDSEC;\nDATA;\n"
        )
        entities = self._entities if shuffle is None else _shuffled(self._entities, shuffle)
        data = "".join(f"#{number}={entity};\n" for number, entity in enumerate(entities, 1))
        return f"{header}{data}ENDSEC;\nEND-ISO-10303-21;\n"

    def _append(self, entity: str) -> Token:
        self._entities.append(entity)
        return Token(f"#{len(self._entities)}")

    def _entity(self, ifc_class: str, values: tuple[Any, ...], named: dict[str, Any]) -> str:
        rest = _attributes(self.schema, ifc_class)[len(values) :]
        filled = (*values, *(default if named.get(name) is None else named[name] for name, default in rest))
        return f"{ifc_class.upper()}({','.join(map(_encode, filled))})"


@cache
def _attributes(schema: str, ifc_class: str) -> list[tuple[str, Token | None]]:
    """The attribute names of a class, each with what to write when no value is given."""
    entity = ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name(ifc_class)
    attributes = []
    for attribute, is_derived in zip(entity.all_attributes(), entity.derived(), strict=True):
        needs_type = attribute.name() == "PredefinedType" and not attribute.optional()
        attributes.append((attribute.name(), Token("*") if is_derived else enum("NOTDEFINED") if needs_type else None))
    return attributes


def _encode(value: Any) -> str:
    if isinstance(value, Token):
        return value
    if value is None:
        return "$"
    if isinstance(value, float):
        return f"{round(value, 12) + 0.0:.12f}".rstrip("0") if abs(value) < 1 else repr(round(float(value), 8))
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, int):
        return str(value)
    if isinstance(value, str):
        return _quoted(value)
    return f"({','.join(map(_encode, value))})"


def _quoted(text: str) -> str:
    runs = groupby(text.replace("\\", "\\\\").replace("'", "''"), key=lambda letter: " " <= letter <= "~")
    parts = (
        "".join(run) if plain else f"\\X2\\{''.join(run).encode('utf-16-be').hex().upper()}\\X0\\"
        for plain, run in runs
    )
    return f"'{''.join(parts)}'"


def _shuffled(entities: list[str], seed: int) -> list[str]:
    order = random.Random(seed).sample(range(len(entities)), len(entities))
    renumbered = {str(old + 1): f"#{new}" for new, old in enumerate(order, 1)}
    return [_TEXT_OR_REFERENCE.sub(lambda found: renumbered.get(found[1], found[0]), entities[old]) for old in order]
