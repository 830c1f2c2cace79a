"""The categories of imposed load, EN 1991-1-1 6.3."""

from typing import Literal, TypeAlias

Use: TypeAlias = Literal["dwelling", "office", "assembly", "shop", "storage", "parking", "roof"]

# kN/m2: the recommended values of tables 6.2, 6.4 and 6.8 for categories A, B, C3, D, E1 and F.
RECOMMENDED_IMPOSED: dict[Use, float] = {
    "dwelling": 2.0,
    "office": 3.0,
    "assembly": 5.0,
    "shop": 5.0,
    "storage": 7.5,
    "parking": 2.5,
}
