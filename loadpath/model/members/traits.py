"""What mapping and the reports need to know of a member kind. Each record states its own, so nobody lists them."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache


@dataclass(frozen=True)
class Traits:
    noun: str = ""  # by default its name in words
    joint: str = ""  # "Slab on": it lies where elements meet, has no solid of its own, and its name begins so
    check_names: Mapping[str, str] = field(default_factory=dict)  # where the last word of an id does not say enough
    repeats: str = ""  # the kind whose checks it repeats under its own prefix
    role: str = ""  # of the parts that it checks, and whose findings about the load path it takes
    takes_every_part: bool = False  # a concrete part of that role that gets no member was misread
    takes_section_forces: bool = False  # from a forces file
    takes_punching_force: bool = False
    keys: tuple[str, ...] = ()  # member keys that only the kinds which name them read


@cache
def all_traits() -> dict[str, Traits]:
    """By kind, of every record in this package."""
    found = {}
    for module in pkgutil.iter_modules(importlib.import_module(__package__).__path__):
        for record in vars(importlib.import_module(f"{__package__}.{module.name}")).values():
            if isinstance(record, type) and isinstance(vars(record).get("traits"), Traits):
                kind = record.model_fields["kind"]  # type: ignore[attr-defined]
                if not kind.is_required():
                    found[kind.default] = vars(record)["traits"]
    return found


def traits_of(kind: str) -> Traits:
    """Plain ones for a kind that states none, or that stored results of another release name."""
    return all_traits().get(kind) or Traits()
