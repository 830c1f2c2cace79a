"""What Loadpath had to guess. Each guess becomes a question, and limits what its members' verdicts can claim."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from pydantic import Field

from loadpath.model.base import Record
from loadpath.model.materials import EUROCODE_GRADES
from loadpath.model.results import Answer

# nothing: the verdicts stand. failures: an overload that only the guess explains is unchecked. verdicts: none stands.
Undermines: TypeAlias = Literal["nothing", "failures", "verdicts"]
Setting: TypeAlias = str | float | bool

ASSUMED_GRADE = "defaults.concrete"  # the id of that question
ASSUMED_USE = "loads.use"
BARE_CLASS = "concrete_class:"  # how the ids of the questions on a grade such as C30 begin; its text follows
WEAKEST_USUAL = EUROCODE_GRADES[2]  # C20/25


@dataclass(frozen=True, eq=False)
class Guess:
    """Mapping lists these in `Structure.guesses`, and analysis in `Takedown.guesses`.

    It bears on the members of `parts`, and on those that carry some of `loads`. With neither, it bears on all.
    """

    id: str  # stable across runs: "wind.site", "material:Zero_weight"
    text: str  # what was taken, and then the question
    answers: tuple[Answer, ...] = ()
    parts: tuple[str, ...] = ()  # ids of parts or floors
    loads: Mapping[str, float] = field(default_factory=dict)  # N, by part or floor: load that only the guess puts there
    checks: tuple[str, ...] = ("*",)  # the ids of the checks that it bears on; * is a wildcard
    undermines: Undermines = "nothing"
    only_if_decisive: bool = False  # it is not asked unless a status hangs on it


class Reliance(Record):
    """How far one member rests on a guess."""

    question: str
    text: str
    undermines: Undermines = "nothing"
    share: float = Field(1.0, ge=0, le=1, description="Of the member's load")
    checks: tuple[str, ...] = ("*",)


def answer(label: str, table: str, **keys: Setting) -> Answer:
    """An answer that sets keys of one table: `answer("Open country", "wind", terrain="open")`."""
    return Answer(label=label, settings=_table(f"[{table}]", keys))


def answer_for(label: str, table: str, matches: Iterable[str], **keys: Setting) -> Answer:
    """An answer with a `[[table]]` for each match: `answer_for("It bears", "member", ids, kind="wall")`."""
    tables = (_table(f"[[{table}]]", {"match": match, **keys}) for match in dict.fromkeys(matches))
    return Answer(label=label, settings="\n".join(tables))


def _table(heading: str, keys: Mapping[str, Setting]) -> str:
    # JSON writes strings, numbers and booleans as TOML does, but for the delete character.
    values = {key: json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f") for key, value in keys.items()}
    return "".join([f"{heading}\n", *(f"{key} = {value}\n" for key, value in values.items())])
