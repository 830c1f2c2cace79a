"""Like members, for the schedule and the printed calculation. It tells them by their inputs, and knows no kinds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from loadpath.model.results import MemberResult, Value
from loadpath.model.units import split_key
from loadpath.reports.verdict import standing, worst_first
from loadpath.reports.wording import kind_name, value_text

_SAME_SIZE = 10  # mm: exporters round lengths differently
_NOT_OF_THE_SECTION = ("cover", "length", "span", "height", "tolerance")


@dataclass(frozen=True)
class Group:
    """Members of one kind, size, material and status."""

    mark: str
    members: tuple[MemberResult, ...]  # the governing one first

    @property
    def governing(self) -> MemberResult:
        return self.members[0]

    @property
    def sizes(self) -> str:
        """Such as "h 400, b 300, C30/37"."""
        inputs = {key: each.value for key, each in self.governing.inputs.items() if each.source != "analysis"}
        lengths = [
            f"{input_name(key)} {value_text(value)}"
            for key, value in inputs.items()
            if split_key(key)[2] == "mm" and value and not any(word in key for word in _NOT_OF_THE_SECTION)
        ]
        return ", ".join([*lengths[:4], *filter(None, [str(inputs.get("concrete") or "")])])


def is_force(key: str) -> bool:
    return split_key(key)[2].startswith("kN")


def input_name(key: str) -> str:
    return split_key(key)[0].replace("_", " ")


def groups_of(members: Iterable[MemberResult]) -> list[Group]:
    """Kind by kind, the worst first. A mark is the initials of the kind and a number, such as PC2."""
    alike: dict[tuple[str, str, object], list[MemberResult]] = defaultdict(list)
    for member in sorted(members, key=lambda member: (member.kind, worst_first(member))):
        alike[member.kind, standing(member), _likeness(member)].append(member)
    counts: Counter[str] = Counter()
    groups = []
    for (kind, _, _), own in alike.items():
        initials = "".join(word[0] for word in kind_name(kind).replace("-", " ").split()).upper()
        counts[initials] += 1
        groups.append(Group(f"{initials}{counts[initials]}", tuple(own)))
    return groups


def _likeness(member: MemberResult) -> object:
    """What the member is made of. Loads, sized bars and the names of its neighbours do not count."""
    return tuple(
        (key, _rounded(key, each.value))
        for key, each in member.inputs.items()
        if each.source not in ("analysis", "forces") and _describes(key, each.value)
    )


def _describes(key: str, value: Value) -> bool:
    if isinstance(value, str):
        return "Ø" in value or any(word in key for word in ("concrete", "steel", "shape", "position", "profile"))
    return not is_force(key) and (key.endswith("count") or split_key(key)[2] == "mm")


def _rounded(key: str, value: Value) -> Value:
    return round(value / _SAME_SIZE) if isinstance(value, float) and key.endswith("_mm") else value
