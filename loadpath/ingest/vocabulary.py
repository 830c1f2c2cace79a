"""The words for materials in each language, from the files in `words`."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from loadpath.model.materials import Family

_LONGEST_NAME = 500
_WITHOUT_STROKE = str.maketrans("łŁıđ", "lLid")
_JOINS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z0-9])(?=[\u2e80-\uffff])|(?<=[\u2e80-\uffff])(?=[A-Za-z0-9])")


class Substance(NamedTuple):
    name: str
    family: Family
    weight: float  # N/mm3


UNKNOWN = Substance("", "unknown", 0.0)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case without accents, with words apart: `Béton_ArméC30` gives `beton arme c30`."""
    return re.sub(r"[\W_ø]+", " ", _JOINS.sub(" ", _unaccented(text[:_LONGEST_NAME])).casefold()).strip()


def says(key: str, words: str) -> bool:
    """Whether plain text holds a word of this key, in any language."""
    return bool(_pattern(key).search(words))


@lru_cache(maxsize=4096)
def substance_of(words: str) -> Substance:
    """The first substance that plain text names."""
    return next((substance for substance in _substances() if says(substance.name, words)), UNKNOWN)


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_WITHOUT_STROKE))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _files() -> dict[str, dict]:
    entries = sorted((files("loadpath.ingest") / "words").iterdir(), key=lambda entry: entry.name)
    return {entry.name: tomllib.loads(entry.read_text("utf-8")) for entry in entries if entry.name.endswith(".toml")}


@cache
def _substances() -> list[Substance]:
    rows = _files()["substances.toml"].items()
    return [Substance(name, row["family"], row["weight"] * 1e-6) for name, row in rows]


@cache
def _words() -> dict[str, str]:
    """By key: the patterns of all languages as one."""
    listed: dict[str, list[str]] = defaultdict(list)
    for name, language in _files().items():
        for key, patterns in language.items() if name != "substances.toml" else ():
            listed[key] += map(_unaccented, patterns)
    words = {key: f"(?:{'|'.join(dict.fromkeys(patterns))})" for key, patterns in listed.items()}
    concrete, unit, of = f"(?:{words['concrete']}|c[ei]ment)", words["unit"], words["of"]
    words["concrete_blockwork"] = (
        rf"{concrete}\w* ?(?:{words['unit_kind']} ){{0,2}}{unit}\b|\b{unit} (?:{of} ){{0,2}}{concrete}"
    )
    return words


@cache
def _pattern(key: str) -> re.Pattern[str]:
    return re.compile(_words()[key])
