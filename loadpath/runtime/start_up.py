"""For the processes that are Loadpath's own. A program that imports Loadpath keeps all of IfcOpenShell."""

import sys


def skip_unused_imports() -> None:
    """IfcOpenShell does without lark where that is absent, and then imports in half the time.

    It uses lark for view definitions and for streaming, which we do not.
    """
    for name in ("lark", "ifcopenshell.stream"):
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
