"""The fire that a member must resist."""

from pydantic import Field

from loadpath.model.base import Record


class FireExposure(Record):
    minutes: float = Field(gt=0, le=240, description="Of the standard fire")
    one_side: bool = Field(False, description="Fire reaches a wall or column from one side only")
    continues: bool = Field(False, description="A column runs on into the storey above, which clamps it in fire")
