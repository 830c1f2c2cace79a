"""What ISO 10303-21 lets a file hold beside its entities: comments, line breaks anywhere, and several data sections.

Every step keeps the length of the text, so an entity lies at the same offset as in the user's file.
"""

import re

from loadpath.ingest.step.strings import PAGED_APOSTROPHE
from loadpath.ingest.step.text import StepText

# One pattern for each kind of break, since a pattern that starts with a literal is searched many times faster.
_BROKEN_TOKENS = [
    re.compile(rb"%b(?<=[^\s,();=]%b)(?<!\*/%b)[\r\n]*+[^\s,();=][^ \t,();=]*+" % (end, end, end))
    for end in (b"\r", b"\n")
]
# After \S\ an apostrophe stands single, though some programs double it.
_SINGLE_APOSTROPHE = re.compile(rb"(?<=\\S\\)'(?='\s*[,)]|[^',)])")
_UP_TO_COMMENT = re.compile(rb"(?:[^'/\\]++|'[^']*+'|/(?!\*))*+(/\*.*?\*/|\\[NF]\\)", re.DOTALL)
_NEXT_SECTION = re.compile(rb"ENDSEC\s*;\s*DATA\s*(?:\((?:[^;']|'[^']*+')*+)?;")


def entities_only(text: StepText) -> bytes:
    """The text with every token in one piece, and with blanks for whatever else lies among the entities."""
    data = text.data
    if any(pattern.search(data, text.start, text.end) for pattern in _BROKEN_TOKENS):
        body = data[text.start : text.end]
        for pattern in _BROKEN_TOKENS:
            body = pattern.sub(_break_last, body)
        data = data[: text.start] + body + data[text.end :]
    if b"\\S\\'" in data:
        data = _SINGLE_APOSTROPHE.sub(PAGED_APOSTROPHE.encode(), data)
    data = _blanked(data, _comments(data, text.start, text.end))
    return _blanked(data, _section_marks(data, text.start, text.end))


def _break_last(token: re.Match[bytes]) -> bytes:
    return token[0].translate(None, b"\r\n").ljust(len(token[0]), b"\n")


def _comments(data: bytes, start: int, end: int) -> list[tuple[int, int]]:
    """Their spans, and those of the directives that only steer a printer."""
    spans = []
    if any(data.find(mark, start, end) >= 0 for mark in (b"/*", b"\\N\\", b"\\F\\")):
        while match := _UP_TO_COMMENT.match(data, start, end):
            spans.append(match.span(1))
            start = match.end()
    return spans


def _section_marks(data: bytes, start: int, end: int) -> list[tuple[int, int]]:
    """The spans from the end of one data section to the start of the next."""
    spans, quotes = [], 0
    for match in _NEXT_SECTION.finditer(data, start, end):
        quotes, start = quotes + data.count(b"'", start, match.start()), match.start()
        if quotes % 2 == 0:
            spans.append(match.span())
    return spans


def _blanked(data: bytes, spans: list[tuple[int, int]]) -> bytes:
    if not spans:
        return data
    blanked = bytearray(data)
    for start, stop in spans:
        blanked[start:stop] = b" " * (stop - start)
    return bytes(blanked)
