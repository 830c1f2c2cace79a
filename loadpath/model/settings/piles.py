"""Settings of piles and pile walls."""

from pydantic import Field

from loadpath.model.settings.base import Table


class Piles(Table):
    cage_eccentricity: float = Field(0.1, ge=0, lt=0.5, description="Times the diameter, for piles cast in the ground")
    permanent_casing: bool = Field(False, description="True: no reduced diameter and no k_f")


class PileKeys(Table):
    profile: str | None = Field(None, description="Embedded I-profile, such as IPE200")


class PileWall(Table):
    match: str = Field(description="GlobalId, Name or Tag of any pile of the wall")
