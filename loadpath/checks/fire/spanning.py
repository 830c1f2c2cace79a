"""What beams and slabs share in fire: the cover of bars that are sized, and the remedy of more cover."""

from collections.abc import Callable
from typing import TypeVar

from loadpath.checks.fire.tables import more_cover
from loadpath.model.members.spanning import Spanning

AnySpanning = TypeVar("AnySpanning", bound=Spanning)

_ROUNDS = 3  # other bars may follow from a smaller depth
_MOST_COVER = 100.0


def _with_cover(member: AnySpanning, cover: float) -> AnySpanning:
    """Returns it as the key `cover_mm` would leave it."""
    return member.model_copy(update={"cover": cover, "bottom_cover": None, "top_cover": None})


def with_fire_cover(member: AnySpanning, lacking: Callable[[AnySpanning], float]) -> AnySpanning:
    """Returns it with the cover that fire asks. `lacking` says how much deeper its bars must lie."""
    for _ in range(_ROUNDS):
        cover = more_cover(min(member.cover, member.cover_of("bottom")), gap := lacking(member))
        if gap <= 0.5 or cover > min(_MOST_COVER, member.h / 3):
            break
        member = _with_cover(member, max(cover, member.cover, member.cover_of("top"), member.cover_of("bottom")))
    return member
