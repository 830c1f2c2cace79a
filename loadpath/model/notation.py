"""Reinforcement as engineers write it: `8Ø20`, `Ø12-150`, `r12-150`, `4Ø25 + 4Ø20`."""

import re

from loadpath.model.bars import BarNote
from loadpath.model.errors import InputError

DIAMETERS = (4.0, 50.0)  # mm, the least and the greatest
SPACINGS = (25.0, 1000.0)
GREATEST_COUNT = 500
_LONGEST_TEXT = 200

_NUMBER = r"[0-9]{1,4}(?:[.,][0-9]{1,2})?"
_SIGN = r"(?:[øφϕ⌀∅]|%%c|rond|diam?\.?|phi|fi|ha|[rdhtyo])"
_LEGS = r"(?P<{}>[1-9])\s?-?\s?(?:legs?|legged|sn\.?|snedig|schnittig)"
_GROUP = re.compile(
    rf"(?:{_LEGS.format('legs_before')}\s?)?"
    rf"(?:(?P<count>[0-9]{{1,4}})\s?(?:[x×*]\s?{_SIGN}?|{_SIGN})|(?P<sign>{_SIGN}))?"
    rf"\s?(?P<diameter>{_NUMBER})\s?(?:mm)?"
    rf"(?:\s?(?:[-–—/@]|c/c|c/|cc|h\.?o\.?h\.?|[es]\s?=|at|à)\s?(?P<spacing>{_NUMBER})\s?(?P<unit>mm|cm)?"
    r"(?:\s?(?:c/c|crs|h\.?o\.?h\.?))?)?"
    rf"(?:\s?\(?{_LEGS.format('legs')}\)?)?"
)


def parse_bars(text: str, role: str = "") -> tuple[BarNote, ...]:
    """One note for each group between plus signs. A count with a spacing, `2Ø8-200`, gives the legs of links."""
    if len(text) > _LONGEST_TEXT:
        raise _unreadable(text[:40] + "...", "it is too long")
    return tuple(_group(part.strip(), role, text) for part in " ".join(text.split()).split("+"))


def _group(part: str, role: str, text: str) -> BarNote:
    match = _GROUP.fullmatch(part.lower())
    if not match:
        raise _unreadable(text, "write a count and a diameter, as 8Ø20, or a diameter and a spacing, as Ø12-150")
    diameter = float(match["diameter"].replace(",", "."))
    count = int(match["count"]) if match["count"] else None
    spacing = None
    if match["spacing"]:
        spacing = float(match["spacing"].replace(",", ".")) * (10 if match["unit"] == "cm" else 1)
    if count is None and spacing is None:
        raise _unreadable(text, "give a count, as 8Ø20, or a spacing, as Ø12-150")
    if not DIAMETERS[0] <= diameter <= DIAMETERS[1]:
        raise _unreadable(text, f"a diameter lies between {DIAMETERS[0]:g} and {DIAMETERS[1]:g} mm")
    if count is not None and not 1 <= count <= GREATEST_COUNT:
        raise _unreadable(text, f"a count lies between 1 and {GREATEST_COUNT}")
    if spacing is not None and not (max(SPACINGS[0], 2 * diameter) <= spacing <= SPACINGS[1]):
        raise _unreadable(text, f"a spacing is in mm, from twice the diameter (at least 25) to {SPACINGS[1]:g}")
    legs = int(match["legs"] or match["legs_before"] or 0) or None
    if role == "links" and count and spacing and count <= 8 and legs is None:
        count, legs = None, count
    return BarNote(role, diameter, count, spacing, legs)


def _unreadable(text: str, remedy: str) -> InputError:
    return InputError(f'"{text}" cannot be read as reinforcement: {remedy}.')
