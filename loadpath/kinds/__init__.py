"""The member kinds. Each module here registers one as `KIND`, and is found by being here."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from loadpath.checks.runner import Checker
from loadpath.model.code import DesignCode
from loadpath.model.loads import Takedown
from loadpath.model.members.base import Member
from loadpath.model.settings import Settings
from loadpath.model.structure import Structure


@dataclass(frozen=True)
class Kind:
    name: str
    record: type[Member]
    find: Callable[[Structure, Settings], Sequence[Member]]  # mapping
    load: Callable[[Any, Structure, Takedown, DesignCode], Member]  # analysis: the member with its actions
    check: Checker


@cache
def all_kinds() -> dict[str, Kind]:
    modules = (importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return {module.KIND.name: module.KIND for module in modules}


def member_from_json(data: dict[str, Any]) -> Member:
    """The inverse of `member.model_dump(mode="json")`."""
    return all_kinds()[data["kind"]].record.model_validate(data)
