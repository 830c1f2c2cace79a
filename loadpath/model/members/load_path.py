"""An element that is of no other kind but has a finding about the load path."""

from typing import Literal

from loadpath.model.members.base import Member


class LoadPathMember(Member):
    kind: Literal["load_path"] = "load_path"
