"""Says in plain words which inputs of a member differ between two revisions."""

import math
from collections.abc import Mapping

from loadpath.model.base import Source
from loadpath.model.results import Input, Value
from loadpath.model.units import split_key
from loadpath.reports.wording import value_text

_NAMES = {"slab_thickness": "slab"}
_ABSENT = Input(value=None, source="default")


def changed_inputs(old: Mapping[str, Input], new: Mapping[str, Input]) -> dict[str, Source]:
    """Phrases such as "slab 280 -> 250 mm", with their source. Causes stand before what the analysis made of them."""
    changes = {}
    for key in {**new, **old}:
        before, after = old.get(key, _ABSENT), new.get(key, _ABSENT)
        source = after.source if key in new else before.source
        if _differ(before.value, after.value, 0.005 if source == "analysis" else 1e-4):
            symbol, _, unit = split_key(key)
            name = _NAMES.get(symbol, symbol.replace("_", " "))
            unit = "" if after.value is None else unit
            changes[f"{name} {value_text(before.value)} -> {value_text(after.value)} {unit}".rstrip()] = source
    return dict(sorted(changes.items(), key=lambda item: item[1] == "analysis"))


def _differ(old: Value, new: Value, tolerance: float) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return not math.isclose(old, new, rel_tol=tolerance, abs_tol=1e-6) and value_text(old) != value_text(new)
    return old != new
