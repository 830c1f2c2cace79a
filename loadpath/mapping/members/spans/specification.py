"""What beams and slabs take alike from their specification: materials, and bars given as text."""

import re
from collections.abc import Iterable
from typing import Any

from loadpath.model.bars import BarNote
from loadpath.model.members.deep_member import BarSet
from loadpath.model.structure import Part

_PRECAST = "It is precast, and may be prestressed: have its supplier check it, or set prestressed = false for it."
_PRESTRESSED = re.compile(
    r"pre-?stress|post-?tension|voorgespannen|nagespannen|spannbeton|pr[eé]contraint|"
    r"kanaalpla|hollow.?core|hohldiele|hohlplatte|welfsel|alv[eé]ol|ribbenvloer|\bKPV|double.?tee",
    re.IGNORECASE,
)


def spanning_fields(part: Part) -> dict[str, Any]:
    """The fields of a `Spanning` member that its specification gives."""
    spec = part.spec
    return {
        "concrete": spec.concrete,
        "steel": spec.steel,
        "exposure": spec.exposure,
        "cover": spec.cover["other"],
        "bottom_cover": spec.cover["bottom"],
        "top_cover": spec.cover["top"],
        "brittle_partitions": bool(spec.keys.brittle_partitions),
        "reserve": _PRECAST if part.is_said_precast and spec.keys.prestressed is None else "",
    }


def is_prestressed(part: Part) -> bool:
    """As its key says, or else its names."""
    element, stated = part.elements[0], part.spec.keys.prestressed
    named = _PRESTRESSED.search(f"{element.name} {element.type_name} {element.material.name}")
    return bool(named) if stated is None else stated


def sets_of(notes: Iterable[BarNote]) -> tuple[BarSet, ...]:
    """The notes as a record holds them."""
    return tuple(BarSet(diameter=n.diameter, count=n.count, spacing=n.spacing, legs=n.legs or 2) for n in notes)
