"""Settles each element's grade, cover and keys: the settings outrank the model, and the model the defaults."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import ValidationError

from loadpath.model.base import Source
from loadpath.model.elements import Element
from loadpath.model.errors import InputError
from loadpath.model.grades import parse_concrete, parse_steel
from loadpath.model.matching import ElementFinder
from loadpath.model.notation import parse_bars
from loadpath.model.settings import Settings
from loadpath.model.settings.member import MemberKeys
from loadpath.model.structure import Specification

Grade = TypeVar("Grade")
Keys = dict[str, Any]


def keys_by_element(settings: Settings, finder: ElementFinder) -> dict[str, Keys]:
    """What the `[[member]]` rules say of each element, by its key."""
    keys: dict[str, Keys] = defaultdict(dict)
    for number, rule in enumerate(settings.member, 1):
        given = {name: getattr(rule, name) for name in rule.model_fields_set - {"match"}}
        for element in finder.find(rule.match, f"[[member]] number {number}"):
            keys[element.key] |= given
    return keys


class Specifier:
    def __init__(self, settings: Settings, finder: ElementFinder) -> None:
        self._defaults = defaults = settings.defaults
        self._concrete = _grade(parse_concrete, defaults.concrete, "[defaults] concrete", "C30/37 or B35")
        self._steel = _grade(parse_steel, defaults.steel, "[defaults] steel", "B500B or FeB 400")
        self._ruled = keys_by_element(settings, finder)
        self._no_keys = MemberKeys()

    def specify(self, element: Element, copies: Sequence[Element] = ()) -> Specification:
        """What the settings say of its other pieces or dropped copies holds for it too."""
        ruled = {name: value for each in (*copies, element) for name, value in self._ruled.get(each.key, {}).items()}
        modelled = _modelled_keys(element)
        keys = _validated(modelled | ruled, element) if modelled or ruled else self._no_keys
        sources: dict[str, Source] = dict.fromkeys(modelled, "model")
        sources.update(dict.fromkeys(ruled, "settings"))
        stated = {"concrete": element.material.concrete, "steel": element.steel, "exposure": element.exposure}
        for name, value in (stated | {"cover_mm": element.cover}).items():
            sources.setdefault(name, "model" if value else "default")
        concrete, steel = element.material.concrete or self._concrete, element.steel or self._steel
        place = f'"{element.name or element.global_id}"'
        if keys.concrete:
            concrete = _grade(parse_concrete, keys.concrete, f"The concrete of {place}", "C30/37 or B35")
        if keys.steel:
            steel = _grade(parse_steel, keys.steel, f"The steel of {place}", "B500B or FeB 400")
        for text in filter(None, (keys.bars, keys.links)):
            parse_bars(text)  # refused here, once, and not by each kind of member
        usual = element.cover.get("other") or max(element.cover.values(), default=self._defaults.cover_mm)
        cover = {face: float(keys.cover_mm or element.cover.get(face, usual)) for face in ("top", "bottom", "other")}
        exposure = keys.exposure or element.exposure or self._defaults.exposure
        return Specification(concrete, steel, exposure, cover, keys, sources, element.bar_notes)


def _modelled_keys(element: Element) -> Keys:
    if not element.inputs:
        return {}
    spelling = {name.casefold(): name for name in MemberKeys.model_fields}
    given = {name.strip(): value for name, value in element.inputs.items() if value not in (None, "")}
    return {spelling.get(name.casefold(), name): value for name, value in given.items()}


def _validated(keys: Keys, element: Element) -> MemberKeys:
    try:
        return MemberKeys.model_validate(keys)
    except ValidationError as error:
        first = error.errors()[0]
        name = str(first["loc"][0]) if first["loc"] else ""
        cause = f"{name}: {first['msg']}"
        if first["type"] == "extra_forbidden":
            near = get_close_matches(name, MemberKeys.model_fields, n=1, cutoff=0)
            cause = f'unknown key "{name}"; did you mean "{near[0]}"'
        raise InputError(f'Loadpath_Input of "{element.name}" ({element.global_id}): {cause}.') from None


def _grade(parse: Callable[[str], Grade | None], text: str, place: str, examples: str) -> Grade:
    grade = parse(text)
    if grade is None:
        raise InputError(f'{place}: "{text}" is not a grade. Write it as {examples}.')
    return grade
