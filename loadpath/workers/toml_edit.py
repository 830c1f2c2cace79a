"""Writes new values into a TOML text, and leaves every other line as and where it is.

The editing libraries gather scattered `[[member]]` entries, and take a comment for part of the table above it.
"""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any, Literal

Place = tuple[str | int, ...]  # keys, with the position of each entry of a list of tables
Table = dict[str, Any]

_SUBJECT_KEYS = ("match", "on", "storey", "check")  # what an entry is about


@dataclass(eq=False)
class _Statement:
    kind: Literal["heading", "key", "remark"]
    text: str
    section: Place = ()
    place: Place = ()
    is_removed: bool = False
    keys_after: list[str] = field(default_factory=list)
    tables_after: list[str] = field(default_factory=list)


def with_values(text: str, values: Table) -> str:
    """The valid TOML `text`, changed as little as it takes to hold exactly `values`."""
    plain = text.replace("\r\n", "\n")
    if _same(before := tomllib.loads(plain), values):
        return text
    document = _Document(plain)
    document.change((), before, values)
    edited = document.text()
    if not _same(_parsed(edited), values):  # a layout that cannot be edited in place keeps its comments at the top
        remarks = [line for line in plain.split("\n") if line.lstrip().startswith("#")]
        edited = "\n\n".join(filter(None, ["\n".join(remarks), *_paragraphs((), values)])) + "\n"
    return edited.replace("\n", "\r\n") if "\r\n" in text else edited


class _Document:
    def __init__(self, text: str) -> None:
        self._statements = list(_statements(text))

    def text(self) -> str:
        lines = []
        for each in self._statements:
            lines += [] if each.is_removed else [each.text]
            lines += [*each.keys_after, *(f"\n{table}" for table in each.tables_after)]
        return "\n".join(lines).strip("\n") + "\n"

    def change(self, place: Place, old: Any, new: Any) -> None:
        if _same(old, new):
            return
        if stated := next((each for each in self._under(place) if each.kind == "key" and each.place == place), None):
            stated.text = _restated(stated.text, new)
        elif isinstance(old, dict) and isinstance(new, dict):
            self._change_table(place, old, new)
        elif isinstance(old, list) and isinstance(new, list):
            self._change_entries(place, old, new)

    def _change_table(self, place: Place, old: Table, new: Table) -> None:
        for key in old:
            if key in new:
                self.change((*place, key), old[key], new[key])
            else:
                self._remove((*place, key))
        added = {key: value for key, value in new.items() if key not in old}
        if keys := {key: value for key, value in added.items() if not _has_heading(value)}:
            self._add_keys(place, keys)
        self._end_of(place).tables_after += _inner_paragraphs(place, added)

    def _change_entries(self, place: Place, old: list[Table], new: list[Table]) -> None:
        matcher = SequenceMatcher(None, _subjects(old), _subjects(new), autojunk=False)
        for _, start, end, new_start, new_end in matcher.get_opcodes():
            kept = min(end - start, new_end - new_start)
            for n in range(kept):
                self.change((*place, start + n), old[start + n], new[new_start + n])
            for n in range(start + kept, end):
                self._remove((*place, n))
            for entry in new[new_start + kept : new_end]:
                before = self._end_of((*place, end - 1)) if end else self._before((*place, 0))
                before.tables_after += _paragraphs(place, entry, is_entry=True)

    def _add_keys(self, place: Place, keys: Table) -> None:
        # Those of its own section, or its dotted keys in the section of a table that holds it.
        own = [each for each in self._under(place) if len(each.section) <= len(place)]
        if own:
            dotted = place[len(own[-1].section) :]
            own[-1].keys_after += [_line((*dotted, key), value) for key, value in keys.items()]
        elif place:
            self._end_of(place).tables_after += _paragraphs(place, keys)
        else:
            self._before(()).keys_after += [_line((key,), value) for key, value in keys.items()]

    def _remove(self, place: Place) -> None:
        for each in self._under(place):
            each.is_removed = True

    def _under(self, place: Place) -> list[_Statement]:
        return [each for each in self._statements if each.kind != "remark" and each.place[: len(place)] == place]

    def _end_of(self, place: Place) -> _Statement:
        """The statement after which a heading may follow all that is under `place`."""
        if not place:
            return self._statements[-1]
        section = self._under(place)[-1].section
        return [each for each in self._under(section) if each.section == section][-1]

    def _before(self, place: Place) -> _Statement:
        """The last statement ahead of `place` and of the comment that introduces it."""
        first = next(iter(self._under(place)), None)
        ahead = self._statements[: self._statements.index(first)] if first else self._statements[:]
        while first and ahead[-1].text.lstrip().startswith("#"):
            ahead.pop()
        while len(ahead) > 1 and not ahead[-1].text.strip():
            ahead.pop()
        return ahead[-1]


def _statements(text: str) -> Iterator[_Statement]:
    """An empty remark comes first, for what is added at the very top."""
    yield _Statement("remark", "")
    section: Place = ()
    last_entry: dict[Place, int] = {}
    lines = iter(text.rstrip("\n").split("\n") if text.strip() else ())
    for line in lines:
        start = line.lstrip()
        if not start or start.startswith("#"):
            yield _Statement("remark", line)
        elif start.startswith("["):
            section, keys = (), _keys_of(tomllib.loads(line))
            for depth, key in enumerate(keys, 1):
                section = (*section, key)
                if depth == len(keys) and start.startswith("[["):
                    last_entry[section] = last_entry.get(section, -1) + 1
                section = (*section, last_entry[section]) if section in last_entry else section
            yield _Statement("heading", line, section, section)
        else:
            whole = line
            while _parsed(whole) is None:  # a list or a text that goes on
                whole += f"\n{next(lines)}"
            yield _Statement("key", whole, section, (*section, *_keys_of(tomllib.loads(f"{_name_in(whole)}0"))))


def _parsed(text: str) -> Table | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _keys_of(nested: Any) -> tuple[str, ...]:
    """Of a heading or a dotted key that was parsed alone."""
    if not (isinstance(nested, dict) and nested):
        return ()
    ((key, inner),) = nested.items()
    return key, *_keys_of(inner)


def _name_in(statement: str) -> str:
    """All that comes before the value."""
    starts = (statement[: sign.end()] for sign in re.finditer(r"=[ \t]*", statement))
    return next(start for start in starts if _parsed(f"{start}0"))


def _restated(statement: str, value: Any) -> str:
    remarks = (mark.start() for mark in re.finditer(r"[ \t]*#", statement))
    end = next((at for at in remarks if _parsed(statement[:at])), len(statement))
    return _name_in(statement) + _value(value) + statement[end:]


def _same(old: Any, new: Any) -> bool:
    return bool(old == new) and isinstance(old, bool) == isinstance(new, bool)


def _subjects(entries: list[Table]) -> list[str]:
    return [repr([entry[key] for key in _SUBJECT_KEYS if key in entry] or entry.get("name")) for entry in entries]


def _has_heading(value: Any) -> bool:
    is_entries = isinstance(value, list) and bool(value) and all(isinstance(entry, dict) for entry in value)
    return is_entries or isinstance(value, dict)


def _paragraphs(place: Place, table: Table, is_entry: bool = False) -> list[str]:
    lines = [_line((key,), value) for key, value in table.items() if not _has_heading(value)]
    inner = _inner_paragraphs(place, table)
    if is_entry or (place and (lines or not inner)):
        lines.insert(0, f"[[{_dotted(place)}]]" if is_entry else f"[{_dotted(place)}]")
    return ["\n".join(lines), *inner] if lines else inner


def _inner_paragraphs(place: Place, table: Table) -> list[str]:
    paragraphs = []
    for key, value in table.items():
        if isinstance(value, dict):
            paragraphs += _paragraphs((*place, key), value)
        elif _has_heading(value):
            paragraphs += [each for entry in value for each in _paragraphs((*place, key), entry, is_entry=True)]
    return paragraphs


def _line(keys: Place, value: Any) -> str:
    return f"{_dotted(keys)} = {_value(value)}"


def _dotted(place: Place) -> str:
    keys = (key for key in place if isinstance(key, str))
    return ".".join(key if re.fullmatch(r"[\w-]+", key, re.ASCII) else _value(key) for key in keys)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_line((key,), inner) for key, inner in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str | bool):  # JSON's escapes are TOML's too, which also forbids DEL
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)
