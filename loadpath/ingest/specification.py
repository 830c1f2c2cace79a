"""Grade, cover, exposure and `Loadpath_Input`, from the properties of an element."""

import re
from typing import Any, get_args

from loadpath.ingest.families import plain
from loadpath.ingest.properties import Fact, about, length_within, number_of
from loadpath.ingest.units import QUANTITIES
from loadpath.model.grades import concrete_of_strength, parse_concrete, parse_steel
from loadpath.model.materials import Concrete, Exposure, Steel
from loadpath.model.settings.member import MemberKeys
from loadpath.model.units import split_key

_SPELLING = {key.casefold(): key for key in MemberKeys.model_fields}
_COVERS = (10.0, 200.0)  # mm
_MM_IN = {"mm": 1.0, "cm": 10.0, "m": 1000.0, '"': 25.4, "in": 25.4}
_LENGTH = r"(?:(?P<whole>\d+)[ -])?(?P<number>\d+(?:[.,]\d+)?)(?:/(?P<part>[1-9]\d?))?\s*(?P<unit>mm|cm|m|\"|in)?"
_COVER_TEXTS = tuple(
    re.compile(pattern) for pattern in (rf"<(?:0' *-? *)?{_LENGTH}>", rf"^{_LENGTH}$", rf"{_LENGTH}(?<=[mc]m)\b")
)
_FACES = {"top": r"\btop\b|boven|\boben|super|dessus", "bottom": r"bottom|onder|unten|infer|dessous"}
# Chlorides govern before carbonation, and either before frost or chemical attack.
_EXPOSURES = re.compile(rf"(?<![A-Z0-9])(?:{'|'.join(get_args(Exposure))})(?![0-9])")
_SEVERITY = ("X0", "XF", "XA", "XC", "XD", "XS")


def stated_grades(facts: list[Fact]) -> list[Concrete]:
    return [grade for fact in about(facts, "concrete", "grade") if (grade := _concrete(fact))]


def steel_of(facts: list[Fact]) -> Steel | None:
    grades = [steel for fact in about(facts, "steel", "grade") if (steel := parse_steel(str(fact.value)))]
    return min(grades, key=lambda steel: steel.f_yk, default=None)


def cover_of(facts: list[Fact]) -> dict[str, float]:
    """By face. Of several for one face the greatest counts, since it gives the least effective depth."""
    covers = [(plain(fact.name), mm) for fact in about(facts, "cover") if (mm := _cover(fact))]
    outermost = [(name, mm) for name, mm in covers if "main bars" not in name]
    found: dict[str, float] = {}
    for name, mm in outermost or covers:
        face = next((face for face, pattern in _FACES.items() if re.search(pattern, name)), "other")
        found[face] = max(mm, found.get(face, 0.0))
    return found


def exposure_of(facts: list[Fact], material_name: str) -> Exposure | None:
    text = " ".join([*(str(fact.value) for fact in about(facts, "exposure", "concrete")), material_name]).upper()
    named: list[Exposure] = _EXPOSURES.findall(text)
    return max(named, key=lambda name: (_SEVERITY.index(name[:2]), name), default=None)


def flag_of(facts: list[Fact], topic: str) -> bool | None:
    return next((fact.value for fact in about(facts, topic) if isinstance(fact.value, bool)), None)


def inputs_of(facts: list[Fact]) -> dict[str, Any]:
    """Keys match in any case. A typed measure is in the file's unit, and a plain number in the unit of its key."""
    inputs: dict[str, Any] = {}
    for fact in about(facts, "input"):
        key = _SPELLING.get(fact.name.casefold(), fact.name)
        value: Any = fact.value
        quantity, si = QUANTITIES.get(split_key(key)[2], ("", 1.0))
        if fact.quantity == quantity:
            value = float(f"{value * fact.si / si:.9g}")
        elif isinstance(value, str) and re.fullmatch(r"-?\d+,(\d\d?|\d{4,})", value):
            value = value.replace(",", ".")
        inputs.setdefault(key, value)
    return inputs


def _concrete(fact: Fact) -> Concrete | None:
    value = number_of(fact)
    if value is None:
        return parse_concrete(str(fact.value))
    if fact.topic != "concrete":
        return None
    # Whatever unit the file declares, exporters write pascals, kilopascals or megapascals.
    return next(filter(None, map(concrete_of_strength, (value * fact.si / 1e6, value, value / 1e3, value / 1e6))), None)


def _cover(fact: Fact) -> float | None:
    if not isinstance(fact.value, str):
        return length_within(fact, *_COVERS)
    match = next(filter(None, (pattern.search(fact.value[:200]) for pattern in _COVER_TEXTS)), None)
    if not match:
        return None
    number = float(match["number"].replace(",", "."))
    if match["part"]:
        number = float(match["whole"] or 0) + number / float(match["part"])
    scales = [_MM_IN[match["unit"]]] if match["unit"] else [1.0, 1000.0, 10.0]
    return next((round(number * scale, 3) for scale in scales if _COVERS[0] <= number * scale <= _COVERS[1]), None)
