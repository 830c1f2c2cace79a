"""Checks the concrete in an IFC building model. `loadpath.check(...)` runs the whole job."""

from importlib import import_module
from typing import Any

from loadpath.runtime import aliases

aliases.install()

__version__ = "0.2.0"
_PUBLIC = {
    "check": "loadpath.pipeline",
    "InputError": "loadpath.model.errors",
    "Results": "loadpath.model.results",
    "Settings": "loadpath.model.settings",
}
__all__ = ["InputError", "Results", "Settings", "check"]


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `loadpath --help` does without the numerical stack."""
    if name not in _PUBLIC:
        raise AttributeError(f"module 'loadpath' has no attribute {name!r}")
    return getattr(import_module(_PUBLIC[name]), name)
