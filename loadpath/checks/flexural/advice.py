"""What to tell of a beam or slab that fails."""

from collections.abc import Sequence

from loadpath.checks.trail import with_remedies
from loadpath.model.members.spanning import Spanning
from loadpath.model.results import CheckResult

_PRECAST = (
    "Ordinary bars do not suffice, but it is precast and may be prestressed. Have its supplier check it, or set "
    "prestressed = false for it."
)


def with_advice(
    checks: Sequence[CheckResult], remedies: Sequence[str], member: Spanning, is_sized: bool, last_resort: str
) -> list[CheckResult]:
    """The checks, of which each failure names the remedies. Every remedy mends them all."""

    def advised(check: CheckResult) -> CheckResult:
        if is_sized and member.precast:
            changes = {"status": "unchecked", "utilisation": None, "places": {}, "cause": "input"}
            return check.model_copy(update=changes | {"message": f"{check.message} {_PRECAST}"})
        if remedies:
            return with_remedies(check, remedies)
        return check.model_copy(update={"message": f"{check.message} {last_resort}"})

    return [advised(check) if check.status == "fail" else check for check in checks]
