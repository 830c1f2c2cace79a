"""Records whose arrays hold one section in each place of their last axis."""

from dataclasses import fields, is_dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.int64]
Values: TypeAlias = float | Floats  # one value for all sections, or one for each
Batched = TypeVar("Batched")


def take(record: Batched, rows: Rows) -> Batched:
    """The same record for the sections `rows` only."""
    source: Any = record
    if isinstance(source, np.ndarray):
        return source.take(rows, axis=-1)  # type: ignore[return-value]
    if is_dataclass(source) and not isinstance(source, type):
        return type(source)(*(take(getattr(source, field.name), rows) for field in fields(source)))  # type: ignore[return-value]
    return record
