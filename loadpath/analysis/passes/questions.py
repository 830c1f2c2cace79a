"""What the whole-building model had to guess of the site, and of what holds the building."""

from dataclasses import replace

import numpy as np

from loadpath.model.cases import PERMANENT, of_nature
from loadpath.model.guesses import Guess, answer
from loadpath.model.loads import PartLoads, Takedown
from loadpath.model.members.stability import HELD
from loadpath.model.structure import Structure

_FEELS_WIND = 0.1  # of a part's permanent load: less wind than this decides no verdict


def lateral_guesses(takedown: Takedown, structure: Structure) -> tuple[Guess, ...]:
    """The site, which bears on the parts that the wind loads; and whether something outside holds the building."""
    uprights = [part.id for part in structure.parts.values() if part.role in ("column", "wall")]
    if not uprights:
        return ()
    held = Guess(
        id=HELD,
        text="The model does not stand sideways on its own. Does something outside it hold every floor?",
        answers=(answer("It is held, and that takes the wind", "analysis", lateral="held"),),
        parts=(uprights[0],),
        checks=(),
        only_if_decisive=True,
    )
    if takedown.lateral is None or takedown.lateral.site is None:
        return (held,)
    winds = of_nature(takedown.cases, "wind")
    parts = [node for node, loads in takedown.loads.items() if node in structure.parts and _feels(loads, winds)]
    return held, replace(takedown.lateral.site, parts=tuple(parts or uprights[:1]))


def _feels(loads: PartLoads, winds: np.ndarray) -> bool:
    """A moment counts as the force that gives the same stress at the edge of its contact."""
    wind = 0.0
    for reaction in loads.reactions:
        wind += np.abs(reaction.force[0, winds]).max()
        if reaction.moment is not None:
            contact = reaction.support.contact
            wind += 6 * np.abs(reaction.moment[0][:, winds]).max() / max(contact.length / 4, 1.0)
    return bool(wind > _FEELS_WIND * abs(loads.total[PERMANENT]))
