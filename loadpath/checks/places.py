"""Keeps what lies behind the worst place of a check, so that one failure cannot hide another in a later revision."""

from collections import Counter
from collections.abc import Iterable

from loadpath.checks.trail import GREATEST_UTILISATION
from loadpath.model.results import CheckResult


def with_places(check: CheckResult, places: Iterable[tuple[str, float]]) -> CheckResult:
    """`places` are names with their utilisations. They are read only where the check fails."""
    if check.status != "fail":
        return check
    pairs = list(places)
    names = numbered(name for name, _ in pairs)
    used = (round(float(min(GREATEST_UTILISATION, utilisation)), 5) + 0.0 for _, utilisation in pairs)
    return check.model_copy(update={"places": dict(zip(names, used, strict=True))})


def numbered(names: Iterable[str]) -> list[str]:
    """Many models give all their columns or piles one name."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct
