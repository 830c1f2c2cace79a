"""An element that is of no other kind but has a finding about the load path."""

from typing import ClassVar, Literal

from loadpath.model.members.base import Member
from loadpath.model.members.traits import Traits


class LoadPathMember(Member):
    traits: ClassVar[Traits] = Traits(
        noun="element",
        check_names={
            "load_path.transfer": "load transfer",
            "load_path.contact": "contact stress at the foot",
            "load_path.joint": "joint through another material",
            "load_path.audit": "weight or floor area not applied",
            "load_path.duplicate": "duplicates",
        },
    )

    kind: Literal["load_path"] = "load_path"
