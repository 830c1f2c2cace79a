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
_LEGS = r"(?P<{}>[1-9][0-9]?)\s?-?\s?(?:legs?|legged|sn\.?|snedig|schnittig)"
_GROUP = re.compile(
    rf"(?:{_LEGS.format('legs_before')}\s?)?"
    rf"(?:(?P<count>[0-9]{{1,4}})\s?(?:[x×*]\s?{_SIGN}?|{_SIGN})|(?P<sign>{_SIGN}))?"
    rf"\s?(?P<diameter>{_NUMBER})\s?(?:mm)?"
    rf"(?:\s?(?:[-–—/@]|c/c|c/|cc|h\.?o\.?h\.?|[es]\s?=|at|à)\s?(?P<spacing>{_NUMBER})\s?(?P<unit>mm|cm)?"
    r"(?:\s?(?:c/c|crs|h\.?o\.?h\.?))?)?"
    rf"(?:\s?\(?(?:(?P<legs_along>[1-9][0-9]?)\s?[x×*]\s?)?{_LEGS.format('legs')}\)?)?"
    r"(?:\s?\(?(?P<along_b>[0-9]{1,3})\s?[x×*]\s?(?P<along_h>[0-9]{1,3}) per face\)?)?"
)
_ANGLE = r"(.+) at ([0-9]{1,3})\s?(?:°|deg)"
_TWO_WAYS = re.compile(f"{_ANGLE} and {_ANGLE}")
_EACH_WAY = " each way"
_STRIP = 1000.0


def parse_bars(text: str, role: str = "") -> tuple[BarNote, ...]:
    """One note for each group between plus signs. A count with a spacing, `2Ø8-200`, gives the legs of links.

    Of a slab's bars that differ by direction, it returns the lighter. `parse_directions` gives both.
    """
    if ways := parse_directions(text, role):
        return min((notes for _, notes in ways), key=lambda notes: sum(note.amount(_STRIP) for note in notes))
    return _groups(" ".join(text.split()).removesuffix(_EACH_WAY), role, text)


def parse_directions(text: str, role: str = "") -> list[tuple[float, tuple[BarNote, ...]]]:
    """Returns each angle and its notes for `Ø16-150 at 0° and Ø12-150 at 90°`, and nothing for any other text."""
    if len(text) > _LONGEST_TEXT:
        raise _unreadable(text[:40] + "...", "it is too long")
    if not (match := _TWO_WAYS.fullmatch(" ".join(text.split()))):
        return []
    if (int(match[2]) - int(match[4])) % 180 != 90:
        raise _unreadable(text, "the two directions must be 90° apart")
    return [(float(match[n + 1]), _groups(match[n], role, text)) for n in (1, 3)]


def _groups(part: str, role: str, text: str) -> tuple[BarNote, ...]:
    return tuple(_group(each.strip(), role, text) for each in part.split("+"))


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
    legs, across = (int(match["legs_along"]), legs) if match["legs_along"] else (legs, None)
    per_face = (int(match["along_b"]), int(match["along_h"])) if match["along_b"] else None
    if per_face and (min(per_face) < 2 or count != 2 * sum(per_face) - 4):
        raise _unreadable(text, "a corner bar counts in both of its faces, as in 8Ø25 (4 × 2 per face)")
    return BarNote(role, diameter, count, spacing, legs, legs_across=across, per_face=per_face)


def _unreadable(text: str, remedy: str) -> InputError:
    return InputError(f'"{text}" cannot be read as reinforcement: {remedy}.')
