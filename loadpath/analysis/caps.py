"""A rigid cap shares its load linearly between equal piles."""

from collections.abc import Sequence

import numpy as np

from loadpath.analysis.ledger import Load, Share, moment_about
from loadpath.mechanics import pile_group
from loadpath.model.plans import centre_of
from loadpath.model.structure import Support


def share_rigidly(loads: Sequence[Load], supports: Sequence[Support]) -> list[Share]:
    """A moment that no couple of piles can take bends all of them equally."""
    heads = np.array([centre_of(support.contact) for support in supports])
    total = np.sum([load.forces.sum(axis=0) for load in loads], axis=0)
    width = float(np.sqrt(np.mean([support.contact.area for support in supports])))
    forces, moment = pile_group.share(heads - heads[0], total, moment_about(heads[0], loads), width)
    return [
        Share(head[None], force[None], moment=moment / len(heads)) for head, force in zip(heads, forces, strict=True)
    ]
