"""The categories of imposed load, EN 1991-1-1 6.3."""

from typing import Literal, TypeAlias

Use: TypeAlias = Literal["dwelling", "office", "assembly", "shop", "storage", "parking", "roof"]
