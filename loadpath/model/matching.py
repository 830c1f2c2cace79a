"""Finds the elements that a user names by GlobalId, Name or Tag."""

from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from fnmatch import fnmatchcase

from loadpath.model.elements import Element
from loadpath.model.errors import InputError


class ElementFinder:
    def __init__(self, elements: Iterable[Element]) -> None:
        self._by_label: dict[str, list[Element]] = defaultdict(list)
        for element in elements:
            for label in {element.global_id, element.name.strip(), element.tag.strip()} - {""}:
                self._by_label[label].append(element)

    def labels(self, pattern: str) -> list[str]:
        """An exact label wins over wildcards, since names may hold brackets."""
        pattern = pattern.strip()
        return [pattern] if pattern in self._by_label else [n for n in self._by_label if fnmatchcase(n, pattern)]

    def find(self, pattern: str, place: str) -> list[Element]:
        """`place` says where the user wrote it."""
        pattern, labels = pattern.strip(), self.labels(pattern)
        if not labels:
            by_folded = {label.casefold(): label for label in self._by_label}
            near = get_close_matches(pattern.casefold(), by_folded, n=1)
            hint = f' Did you mean "{by_folded[near[0]]}"?' if near else ""
            raise InputError(f'{place}: "{pattern}" matches no GlobalId, Name or Tag in the model.{hint}')
        found = {element.key: element for label in labels for element in self._by_label[label]}
        return [found[key] for key in sorted(found)]


def matches_in_any_case(pattern: str, labels: Iterable[str]) -> bool:
    """For storeys and spaces."""
    pattern = pattern.strip().casefold()
    folded = (label.strip().casefold() for label in labels)
    return any(label == pattern or fnmatchcase(label, pattern) for label in folded)
