"""Reinforcement that a model gives only as text or properties."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from loadpath.ingest.properties import Fact, about, length_within
from loadpath.ingest.step.table import Entity
from loadpath.ingest.units import Units
from loadpath.ingest.vocabulary import plain
from loadpath.model.bars import BarNote
from loadpath.model.errors import InputError
from loadpath.model.grades import parse_steel
from loadpath.model.materials import Steel
from loadpath.model.notation import DIAMETERS, GREATEST_COUNT, SPACINGS, parse_bars

_TOP, _BOTTOM = r"top|boven\w*|obe\w+|super\w+", r"bottom|onder\w*|unte\w+|infer\w+"
_ROLES = {
    "links": r"links?|stirrups?|hoops?|ties|shear|beugel\w*|bgls?|bugel\w*|estribos?|cercos?|cadres?|spira\w+",
    "dowels": r"dowels?|starters?|stek\w*",
    "top": _TOP,
    "bottom": _BOTTOM,
    "horizontal": r"horizonta\w+",
    "vertical": r"verti[ck]a\w+",
    "main": r"main|longitudina\w+|hoofd\w*|langs\w*",
}
_ROLE_WORD = re.compile(rf"(?i)\b({'|'.join(_ROLES.values())}|bügel|bars|wapening)\b[.:]?")
_SIZE = re.compile(r"(?i)[øφϕ⌀∅]\s?(\d\d?)|(?<![a-z])[rdhty](\d\d?)(?![\dx])")
_LINK_ROLES = ("LIGATURE", "SHEAR", "RING")


def notes_of(facts: list[Fact], description: str) -> tuple[list[BarNote], list[str]]:
    """The notes, and the properties that seem to give bars but cannot be read."""
    statements, unread = [_in_text(description, "")], []
    pitches = about(facts, "pitch")
    for fact in about(facts, "bars") + pitches:
        if isinstance(fact.value, str):
            statements.append(found := _in_text(fact.value, _role(fact.name)))
            if not found and fact.topic == "bars" and _SIZE.search(fact.value):
                unread.append(f'{fact.name[:60]} = "{fact.value[:60]}"')
    notes = [replace(note, statement=number) for number, found in enumerate(statements, 1) for note in found]
    given = {note.role for note in notes}
    by_pitch, bare = _by_pitch(pitches)
    notes += [note for note in by_pitch if note.role not in given]
    unread += [] if notes else [f"{name[:60]} without a diameter" for name in bare[:1]]
    return notes, unread


def disagree(notes: Iterable[BarNote]) -> bool:
    """Whether two properties give different bars for one place. Links may well differ along a member."""
    places: dict[tuple[str, bool], dict[int, set[BarNote]]] = defaultdict(lambda: defaultdict(set))
    for note in notes:
        if note.role != "links":
            places[note.role or "main", not note.count][note.statement].add(replace(note, role="", statement=0))
    return any(len({frozenset(bars) for bars in place.values()}) > 1 for place in places.values())


def defined_notes(definitions: list[Entity], units: Units) -> tuple[list[BarNote], Steel | None]:
    """From IfcReinforcementDefinitionProperties. Of stretches along the member, the one with least steel counts."""
    stretches: dict[str, dict[tuple[float, float], list[BarNote]]] = defaultdict(lambda: defaultdict(list))
    steels = []
    for section in (section for found in definitions for section in found.ReinforcementSectionDefinitions or ()):
        role = "links" if section.ReinforcementRole in _LINK_ROLES else _role(section.text("ReinforcementRole"))
        start, end = section.LongitudinalStartPosition or 0.0, section.LongitudinalEndPosition or 0.0
        for bars in section.CrossSectionReinforcementDefinitions or ():
            if role and (note := _defined(bars, role, abs(end - start) * units.mm, units)):
                stretches[role][start, end].append(note)
                steels.append(parse_steel(bars.text("SteelGrade")))
    notes = [note for role in sorted(stretches) for note in min(stretches[role].values(), key=_amount)]
    return notes, min(filter(None, steels), key=lambda steel: steel.f_yk, default=None)


def _defined(bars: Entity, role: str, length: float, units: Units) -> BarNote | None:
    diameter = length_within(Fact("size", "", bars.NominalBarDiameter, "LENGTH", units.si("LENGTH")), *DIAMETERS)
    if not diameter:
        return None
    area = (bars.TotalCrossSectionArea or 0.0) * units.si("AREA") * 1e6
    count = bars.BarCount or area / (math.pi * diameter**2 / 4) + 0.05
    if not 1 <= count <= GREATEST_COUNT:
        return None
    if role != "links":
        return BarNote(role, diameter, int(count))
    spacing = round(length / int(count), 1)
    is_plausible = SPACINGS[0] <= spacing <= SPACINGS[1]
    return BarNote(role, diameter, spacing=spacing) if is_plausible else None


def _amount(notes: list[BarNote]) -> float:
    return sum(note.amount(1.0) for note in notes)


def _role(name: str) -> str:
    words = plain(name)
    role = next((role for role, pattern in _ROLES.items() if re.search(rf"\b({pattern})\b", words)), "")
    if role in ("top", "bottom") and (axis := re.search(r"\b(x|long)\b|\b(y|short)\b", words)):
        return f"{role}_x" if axis[1] else f"{role}_y"
    return role


def _in_text(text: str, role: str) -> list[BarNote]:
    """Such as `8Ø20 + links Ø8-200`. Nothing unless all of it can be read; and `20x20` is a size here, not bars."""
    notes: list[BarNote] = []
    for part in re.split(r"[+;\n]|,\s", text[:500]):
        bars = _ROLE_WORD.sub("", part).strip(" #:=")
        try:
            found = parse_bars(bars, _role(" ".join(_ROLE_WORD.findall(part))) or role)
        except InputError:
            return []
        if not (_SIZE.search(bars) or re.search(r"(?i)rond|ha", bars)):
            return []
        notes += found
    return notes


def _by_pitch(facts: list[Fact]) -> tuple[list[BarNote], list[str]]:
    """The standard sets give pitches but no diameter, which some other property of the set must supply."""
    sizes = [length_within(fact, *DIAMETERS) for fact in facts if "diameter" in fact.name.lower()]
    texts = " ".join(fact.value for fact in facts if isinstance(fact.value, str))
    sizes += [float(marked or lettered) for marked, lettered in _SIZE.findall(texts) if marked or texts[1:] == lettered]
    diameter = min((size for size in sizes if size and DIAMETERS[0] <= size <= DIAMETERS[1]), default=None)
    widest: dict[str, BarNote] = {}
    bare = []
    for fact in facts:
        role = _role(fact.name)
        if role and fact.name.endswith("Pitch") and (spacing := length_within(fact, *SPACINGS)):
            if diameter is None:
                bare.append(fact.name)
            elif role not in widest or spacing > (widest[role].spacing or 0):
                widest[role] = BarNote(role, diameter, spacing=spacing)
    return list(widest.values()), bare
