"""What every record builds on."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Point2: TypeAlias = tuple[float, float]
Point3: TypeAlias = tuple[float, float, float]
Source: TypeAlias = Literal["model", "settings", "forces", "analysis", "default"]


class Record(BaseModel):
    """Frozen, serialisable to JSON, and strict about unknown keys, NaN and infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
