"""Sized steel in the words of the settings file."""

from collections.abc import Mapping

from loadpath.model.results import CheckResult, Value


def proposal_check(prefix: str, keys: Mapping[str, Value]) -> CheckResult:
    """Advice whose values are the `[[member]]` keys that give the steel, and whose message spells them as TOML."""
    lines = (f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {value:g}" for key, value in keys.items())
    message = f"These settings give this design: {', '.join(lines)}."
    return CheckResult(id=f"{prefix}.proposal", clause="", status="info", message=message, values=dict(keys))
