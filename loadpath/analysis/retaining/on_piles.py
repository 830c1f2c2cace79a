"""Turns the lines of a strip of wall into the forces of its piles."""

from collections.abc import Sequence

import numpy as np

from loadpath.model.forces import SectionForces
from loadpath.model.ground import Lines, Response
from loadpath.model.members.pile import Pile

_SERVICE = ("characteristic", "frequent", "quasi-permanent")


def with_soil(pile: Pile, response: Response) -> Pile:
    """The wall is dug free before it is loaded, so its moments act with no axial force as well as with all of it."""
    wall = pile.wall
    assert wall and wall.retaining
    if response.collapse:
        return pile.model_copy(
            update={"missing": f"Its wall cannot stand ({response.collapse}), so it has no moments."}
        )
    unloaded = [SectionForces(situation=situation, label="excavation") for situation in ("uls", *_SERVICE)]
    if wall.role == "primary":
        dug = wall.retaining.strip.ground.excavation
        pressure = max(float(np.abs(lines.pressure[lines.depths <= dug]).max(initial=0)) for lines in response.ultimate)
        place = wall.model_copy(update={"pressure": pressure})
        return pile.model_copy(update={"forces": pile.forces or (unloaded[0],), "wall": place})

    # Given axial forces may lack service rows; their ultimate ones then bound them.
    ultimate, axial = [one for one in pile.forces if one.situation == "uls"], list(pile.forces)
    for situation in _SERVICE:
        if not any(one.situation == situation for one in pile.forces):
            axial += [one.model_copy(update={"situation": situation}) for one in ultimate]
    forces = [
        _bent(one, response.ultimate if one.situation == "uls" else response.service, wall.share)
        for one in (*unloaded, *axial)
    ]
    forces += [_pulled_down(one, response, wall.share) for one in forces]
    above = wall.head + pile.steel_from if pile.has_plain_head else -np.inf
    below = wall.head + pile.steel_to if pile.has_plain_toe else np.inf
    plain = [_bent(one, response.ultimate, wall.share, above, below) for one in (unloaded[0], *ultimate)]
    plain += [_pulled_down(one, response, wall.share) for one in plain if response.ultimate[-1].downward]
    plain = plain if pile.has_plain_head or pile.has_plain_toe else []
    return pile.model_copy(update={"forces": tuple(dict.fromkeys(forces)), "plain_forces": tuple(plain)})


def _pulled_down(one: SectionForces, response: Response, share: float) -> SectionForces:
    """With the greatest vertical force of the inclined anchors."""
    cases = response.ultimate if one.situation == "uls" else response.service
    return one.model_copy(update={"N": one.N + round(share * max(lines.downward for lines in cases))})


def _bent(
    one: SectionForces, cases: Sequence[Lines], share: float, above: float = np.inf, below: float = np.inf
) -> SectionForces:
    """With the greatest moment and shear force that act above one depth or below the other."""
    picked = [(lines, (lines.depths <= above) | (lines.depths >= below)) for lines in cases]
    M = max(float(np.abs(lines.moment[where]).max(initial=0)) for lines, where in picked)
    V = max(float(np.abs(lines.shear[where]).max(initial=0)) for lines, where in picked)
    return one.model_copy(update={"My": abs(one.My) + round(M * share, -3), "Vz": abs(one.Vz) + round(V * share)})
