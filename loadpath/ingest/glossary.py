"""What the `[[material]]` rules say of the names and grades in a model."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from loadpath.ingest.families import LIGHTWEIGHT
from loadpath.ingest.files import tidy
from loadpath.model.elements import Material
from loadpath.model.errors import InputError
from loadpath.model.grades import parse_concrete, parse_steel
from loadpath.model.matching import matches_in_any_case
from loadpath.model.materials import USUAL_WEIGHTS, Concrete, Steel
from loadpath.model.settings.materials import MaterialRule


class Glossary:
    def __init__(self, rules: Sequence[MaterialRule] = (), cube_classes: bool = False) -> None:
        """With `cube_classes`, the model means a cube strength by a bare `C30`."""
        self.cube_classes = cube_classes
        self._rules = rules
        self._known: dict[str, dict[str, Any]] = {}

    def concrete(self, text: str) -> Concrete | None:
        """The grade that the rules give to a grade as the model writes it."""
        return parse_concrete(self._keys(text).get("concrete", ""))

    def steel(self, text: str) -> Steel | None:
        """The grade of bars that the rules give to this text, or else the one that it names."""
        return parse_steel(self._keys(text).get("steel", text))

    def applied(self, material: Material) -> Material:
        """The material as the rules have it."""
        keys = self._keys(material.name)
        kind = keys.get("kind")
        if kind == "lightweight_concrete":
            material = replace(LIGHTWEIGHT, name=material.name)
        elif kind and (kind != material.family or material.lightweight):
            material = Material(material.name, kind, USUAL_WEIGHTS[kind])
        if "concrete" in keys:
            material = replace(material, concrete=parse_concrete(keys["concrete"]), unread_grade="", bare_class="")
        if "weight_kN_m3" in keys:
            material = replace(material, weight=keys["weight_kN_m3"] * 1e-6)
        return replace(material, ruled=frozenset(keys)) if keys else material

    def _keys(self, text: str) -> dict[str, Any]:
        if text not in self._known:
            keys = self._known[text] = {}
            for rule in self._rules:
                if text and matches_in_any_case(rule.match, [tidy(text)]):
                    if rule.kind not in (None, "concrete"):
                        keys.pop("concrete", None)
                    keys |= {"kind": "concrete"} if rule.concrete else {}
                    keys |= rule.model_dump(exclude={"match"}, exclude_none=True)
        return self._known[text]


def require_matches(rules: Sequence[MaterialRule], names: Collection[str]) -> None:
    """Raises InputError for a rule that matches none of a building's materials and grades."""
    by_folded = {tidy(name).casefold(): tidy(name) for name in names}
    for number, rule in enumerate(rules, 1):
        if not matches_in_any_case(rule.match, by_folded):
            near = get_close_matches(rule.match.casefold(), sorted(by_folded), n=1)
            hint = f' Did you mean "{by_folded[near[0]]}"?' if near else ""
            raise InputError(f'[[material]] number {number}: "{rule.match}" matches no material in the model.{hint}')
