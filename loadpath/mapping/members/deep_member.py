"""What transfer walls and pile caps take alike from their specification: materials, and bars given as text."""

from collections.abc import Iterator, Sequence
from typing import Any

from loadpath.mapping.classify.cover import known_cover
from loadpath.mapping.members.identity import material_inputs
from loadpath.mapping.rebar.cages import has_modelled_cage
from loadpath.model.bars import BarNote, least_stated
from loadpath.model.base import Floats, Point3, Source
from loadpath.model.frame import Frame
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import BarSet, Reinforcement
from loadpath.model.notation import parse_bars
from loadpath.model.results import Input
from loadpath.model.structure import Part, Structure

_ROLES = {  # field of `Reinforcement`: the keys that give it, and the roles of the model's notes
    "bottom": (("bars",), ("main", "bottom", "bottom_x", "bottom_y", "")),
    "top": (("top_bars",), ("top",)),
    "opening": (("opening_bars",), ()),
    "web": (("web_bars",), ()),
    "hangers": (("hanger_bars",), ()),
    "nodes": (("node_bars",), ()),
    "vertical": (("links", "mesh"), ("links", "vertical")),
    "horizontal": (("flank_bars", "mesh"), ("horizontal",)),
}


def shared_fields(
    structure: Structure, part: Part, frame: Frame, runs: Floats, modelled: bool, *, both_ways: bool = False
) -> tuple[dict[str, Any], dict[str, Input]]:
    """The fields of a `DeepMember` that come from its specification and its bars, and the inputs that show them."""
    spec, sets, inputs = part.spec, dict[str, Any](), material_inputs(part)
    for role in _ROLES:
        notes, source = _keyed(part, role) or ([] if modelled else _noted(part, role, both_ways), "model")
        if given := _sets(_that_count(notes, role, part)):
            sets[role] = given[0] if role in ("vertical", "horizontal", "hangers", "nodes") else given
            inputs |= sourced(
                source, **{"node_bars" if role == "nodes" else f"{role}_bars": " + ".join(map(str, given))}
            )
    if modelled:
        sets["cages"] = tuple(_cages(structure, part, frame))
        inputs |= sourced("model", bars=f"{len(runs)} straight runs")
    for key in ("tie_ends", "bend_radius_mm", "lever_arm_mm"):
        if getattr(spec.keys, key) is not None:
            inputs |= sourced(spec.sources[key], **{key: getattr(spec.keys, key)})
    reinforcement = Reinforcement(
        runs=runs.tolist(), modelled=modelled, ends=spec.keys.tie_ends, bend_radius=spec.keys.bend_radius_mm, **sets
    )
    fields = {
        "concrete": spec.concrete,
        "steel": spec.steel,
        "exposure": spec.exposure,
        "cover": spec.cover["other"],
        "bottom_cover": spec.cover["bottom"],
        "known_cover": known_cover("cap" if part.role == "cap" else "wall", part),
        "lever_arm": spec.keys.lever_arm_mm,
        "reinforcement": reinforcement,
    }
    return fields, inputs


def weakest_web(given: Reinforcement, uppers: Sequence[Part], length: float, height: float) -> Reinforcement:
    """With the lightest of the meshes that are stated for a deep beam's lowest wall and for its higher storeys."""
    update = {}
    for role, extent in (("vertical", length), ("horizontal", height)):
        if own := getattr(given, role):
            stated = ((_keyed(part, role) or (_noted(part, role, False), "model"))[0] for part in uppers)
            sets = (own, *(bars for notes in stated for bars in _sets(notes)))
            update[role] = min(sets, key=lambda bars, extent=extent: bars.legs * bars.diameter**2 / bars.pitch(extent))  # type: ignore[misc]
    return given.model_copy(update=update)


def _cages(structure: Structure, part: Part, frame: Frame) -> Iterator[Point3]:
    """The contacts with columns and piles whose own bars are modelled."""
    below = [(support.lower, support.contact, 0.0) for support in structure.under(part.id)]
    above = [(support.upper, support.contact, part.top - part.bottom) for support in structure.over(part.id)]
    for key, contact, z in below + above:
        other = structure.parts.get(key)
        if other and other.role in ("column", "pile") and has_modelled_cage(structure, other):
            yield *frame.patch(contact)[:2], round(z, 1)


def _keyed(part: Part, role: str) -> tuple[Sequence[BarNote], Source] | None:
    for key in _ROLES[role][0]:
        if (text := getattr(part.spec.keys, key)) and (key != "mesh" or part.role == "wall"):
            return parse_bars(text, "links" if key == "links" else ""), part.spec.sources[key]
    return None


def _noted(part: Part, role: str, both_ways: bool) -> list[BarNote]:
    notes = [note for note in part.spec.bar_notes if note.role in _ROLES[role][1]]
    if role != "bottom":
        return notes
    if not both_ways and any(note.role == "bottom_x" for note in notes):
        notes = [note for note in notes if note.role != "bottom_y"]
    # A spacing without a role is as likely a mesh, and a second group in one text as likely the other direction.
    return list({note.statement: note for note in reversed(notes) if note.count or note.role}.values())


def _that_count(notes: Sequence[BarNote], role: str, part: Part) -> list[BarNote]:
    """The groups of a tie add up. Of several links or meshes, such as those of ends and middle, the weakest counts."""
    if role == "vertical":
        return sorted(notes, key=lambda note: note.amount(part.length) * (note.legs or 2))[:1]
    if role == "horizontal":
        return sorted(notes, key=lambda note: note.amount(part.top - part.bottom))[:1]
    return least_stated(notes, part.width)


def _sets(notes: Sequence[BarNote]) -> tuple[BarSet, ...]:
    return tuple(
        BarSet(diameter=note.diameter, count=note.count, spacing=note.spacing, legs=note.legs or 2) for note in notes
    )
