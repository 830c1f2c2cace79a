"""Checks of a block as a whole: what braces it, whether it buckles, how far it sways, and whether it tips."""

from loadpath.checks.runner import Sheet
from loadpath.checks.stability.drawings import drawings
from loadpath.checks.stability.verdicts import check_bracing, check_drift, check_overturning, check_second_order
from loadpath.model.code import DesignCode
from loadpath.model.members.stability import Stability


def check(member: Stability, code: DesignCode) -> Sheet:
    """A fragment, in which no floor is free to sway, gets only the finding that says so."""
    if not member.levels:
        return Sheet([check_bracing(member)])
    checks = (check_second_order(member), check_drift(member, code), check_overturning(member, code))
    return Sheet([check_bracing(member), *checks], drawings(member, code))
