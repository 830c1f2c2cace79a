"""The cover of a part: the default that its exposure asks for, and what is known of it."""

from collections.abc import Sequence
from dataclasses import replace

from loadpath.model.cover import KnownCover, c_min_dur
from loadpath.model.structure import Part, Role, Specification

FACES = ("top", "bottom", "other")


def with_default_cover(spec: Specification, role: Role, allowance: float) -> Specification:
    """Returns the specification with a default cover raised to what durability needs. Piles settle their own."""
    if spec.sources["cover_mm"] != "default" or role == "pile":
        return spec
    needed = c_min_dur(spec.exposure, spec.concrete, is_slab=role == "slab") + allowance
    return spec if needed <= spec.cover["other"] else replace(spec, cover=dict.fromkeys(FACES, needed))


def known_cover(
    prefix: str, part: Part, faces: Sequence[str] = FACES, measured: float | None = None, element: int = 0
) -> KnownCover | None:
    """Returns a member's `known_cover`, for the check `<prefix>.cover`; None where only a default is at hand.

    `measured` is the cover of modelled bars. It counts where the exposure is known too.
    """
    spec, covers = part.spec, []
    if spec.sources["cover_mm"] != "default":
        covers.append((min(spec.cover[face] for face in faces), False))
    if measured is not None and spec.sources["exposure"] != "default":
        covers.append((round(measured, 1), True))
    if not covers:
        return None
    cover, is_measured = min(covers)
    return KnownCover(
        check_id=f"{prefix}.cover",
        cover=cover,
        exposure=spec.exposure,
        concrete=spec.concrete,
        is_slab=part.role == "slab",
        element=element,
        precast=part.is_said_precast,
        measured=is_measured,
    )
