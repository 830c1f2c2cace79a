"""Findings that an engineer accepts."""

from pydantic import Field

from loadpath.model.settings.base import Table


class WaiverRule(Table):
    match: str = Field(description="A member's id, or the GlobalId or Name of its element")
    reason: str = Field(min_length=1, description="Why the finding is acceptable")
