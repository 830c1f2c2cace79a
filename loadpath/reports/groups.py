"""Like members, for the schedule and the printed calculation. It tells them by their inputs, and knows no kinds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from loadpath.model.results import MemberResult, Value
from loadpath.model.units import split_key
from loadpath.reports.verdict import standing, worst_first
from loadpath.reports.wording import kind_name, value_text

_SAME_SIZE = 5  # mm
_MOST_SIZES = 3
_NOT_OF_THE_SECTION = ("cover", "length", "span", "height", "tolerance", "d_mm")


@dataclass(frozen=True)
class Group:
    """Members of one kind, section, grade and status."""

    mark: str
    sizes: str
    members: tuple[MemberResult, ...]  # the governing one first

    @property
    def governing(self) -> MemberResult:
        return self.members[0]


def is_force(key: str) -> bool:
    return split_key(key)[2].startswith("kN")


def input_name(key: str) -> str:
    return split_key(key)[0].replace("_", " ")


def groups_of(members: Iterable[MemberResult]) -> list[Group]:
    """Kind by kind, the worst first. A mark is the initials of the kind and a number, such as PC2."""
    alike: dict[tuple[str, str, str], list[MemberResult]] = defaultdict(list)
    for member in sorted(members, key=lambda member: (member.kind, worst_first(member))):
        alike[member.kind, standing(member), _section_of(member)].append(member)
    counts: Counter[str] = Counter()
    groups = []
    for (kind, _, sizes), own in alike.items():
        initials = "".join(word[0] for word in kind_name(kind).replace("-", " ").split()).upper()
        counts[initials] += 1
        groups.append(Group(f"{initials}{counts[initials]}", sizes, tuple(own)))
    return groups


def rounded_size(key: str, value: Value) -> Value:
    """A length to the nearest few mm, since exporters round differently; anything else as it is."""
    if isinstance(value, float) and split_key(key)[2] == "mm":
        return _SAME_SIZE * round(value / _SAME_SIZE)
    return value


def _section_of(member: MemberResult) -> str:
    """Such as "h 400, b 300, C30/37". A kind lists the sizes of its section before any other length."""
    inputs = {key: each.value for key, each in member.inputs.items() if each.value}
    sizes = [key for key in inputs if split_key(key)[2] == "mm" and member.inputs[key].source == "model"]
    sizes = [key for key in sizes if not any(word in key for word in _NOT_OF_THE_SECTION)][:_MOST_SIZES]
    counts = [key for key in inputs if key.endswith("count")]
    figures = [f"{input_name(key)} {value_text(rounded_size(key, inputs[key]))}" for key in sizes + counts]
    return ", ".join([*figures, *(str(inputs[key]) for key in ("position", "concrete") if key in inputs)])
