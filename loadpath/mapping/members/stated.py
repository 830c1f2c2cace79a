"""Bars that a member key gives, as the sets of a record."""

from loadpath.model.errors import InputError
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import BarSet
from loadpath.model.notation import parse_bars
from loadpath.model.results import Input
from loadpath.model.structure import Part


def stated_sets(part: Part, key: str, *, spaced: bool) -> tuple[BarSet, ...]:
    """Returns the groups of a key, or none. Raises `InputError` for a count where a spacing is due, or the reverse."""
    if not (text := getattr(part.spec.keys, key)):
        return ()
    notes = parse_bars(text, "links" if key.endswith("links") else "")
    if not all(note.spacing if spaced else note.count for note in notes):
        wanted = "a spacing, as Ø10-200" if spaced else "a count, as 4Ø16"
        raise InputError(f'{key} = "{text}" of "{part.name}" needs {wanted}.')
    counts = (None if spaced else note.count for note in notes)
    return tuple(
        BarSet(diameter=note.diameter, count=count, spacing=note.spacing if spaced else None, legs=note.legs or 2)
        for note, count in zip(notes, counts, strict=True)
    )


def as_one_mesh(sets: tuple[BarSet, ...]) -> BarSet | None:
    """Returns the mesh of the thickest bar that has the area of these meshes together."""
    if len(sets) < 2:
        return sets[0] if sets else None
    diameter = max(each.diameter for each in sets)
    spacing = diameter**2 / sum(each.diameter**2 / each.pitch(1.0) for each in sets)
    return BarSet(diameter=diameter, spacing=round(spacing, 1))


def stated_inputs(part: Part, *keys: str) -> dict[str, Input]:
    """Returns the inputs that show those of these keys that are set."""
    inputs: dict[str, Input] = {}
    for key in keys:
        if (value := getattr(part.spec.keys, key)) is not None:
            inputs |= sourced(part.spec.sources[key], **{key: value})
    return inputs
