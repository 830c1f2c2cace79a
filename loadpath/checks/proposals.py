"""Sized steel in the words of the settings file."""

from collections.abc import Mapping

from loadpath.model.results import CheckResult, Value


def proposal_check(prefix: str, keys: Mapping[str, Value]) -> CheckResult:
    """Advice whose values are the `[[member]]` keys that give the steel, and whose message spells them as TOML."""
    lines = (f"{key} = {_as_toml(value)}" for key, value in keys.items())
    message = f"These settings give this design: {', '.join(lines)}."
    return CheckResult(id=f"{prefix}.proposal", clause="", status="info", message=message, values=dict(keys))


def _as_toml(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else f"{value:g}"
