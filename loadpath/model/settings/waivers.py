"""Findings that an engineer accepts."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from loadpath.model.settings.base import Table

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class WaiverRule(Table):
    """It states how bad the accepted finding is, so that it lapses when the finding gets worse."""

    match: Text = Field(description="A member's id or name, or the GlobalId of its element; wildcards allowed")
    check: Text = Field(description="The id of the check, such as punching.concrete; wildcards allowed")
    reason: Text = Field(description="Why the finding is acceptable")
    utilisation: float | None = Field(None, gt=0, description="The highest utilisation that is accepted")
    status: Literal["unchecked", "fail"] | None = Field(
        None, description="The status that is accepted: fail where a utilisation is given, otherwise unchecked"
    )
