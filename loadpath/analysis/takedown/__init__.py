"""Carries the load down floor by floor, with the building held sideways."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """Imports on first use: the floors, which `descent` needs, use other modules of this package."""
    if name != "take_down":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.descent").take_down
