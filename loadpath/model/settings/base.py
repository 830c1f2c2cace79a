"""What every table of the settings builds on."""

from pydantic import BaseModel, ConfigDict


class Table(BaseModel):
    """Values are in the units that their keys carry. Give each key a description: it is the user's manual."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
