"""Why load may be missing from a part."""

from typing import Self


class Doubt(str):
    """The message, which also knows the GlobalId of the element that it is about."""

    about: str

    def __new__(cls, message: str, about: str = "") -> Self:
        doubt = super().__new__(cls, message)
        doubt.about = about
        return doubt


def subject_of(doubt: str) -> str:
    """The GlobalId of the element that a doubt is about; empty if it is about none."""
    return doubt.about if isinstance(doubt, Doubt) else ""
