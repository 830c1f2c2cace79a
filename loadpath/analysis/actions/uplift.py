"""Imposed load that pulls a foundation up, as it does behind an overhang. It meets the least permanent load."""

from dataclasses import replace

from loadpath.analysis.takedown.wall_spans import SLIGHT
from loadpath.model.base import Floats
from loadpath.model.cases import IMPOSED, PERMANENT
from loadpath.model.factors import Combination
from loadpath.model.loads import Takedown
from loadpath.model.structure import Structure


def pulls_on(node: str, structure: Structure, takedown: Takedown) -> dict[str, Floats]:
    """Returns, by what stands on a node and can pull at it, the imposed load of the pattern that pulls most."""
    pulls = {}
    for support in structure.over(node):
        force = takedown.reaction(support).force
        least = force[force[:, IMPOSED].sum(axis=1).argmin(), IMPOSED]
        if -least.sum() > SLIGHT * abs(force[0, PERMANENT]):
            pulls[support.upper] = least
    return pulls


def with_least_permanent(takedown: Takedown) -> Takedown:
    """Returns the takedown with each ultimate combination once more, under the least factor on permanent load."""
    table = takedown.factors("uls")
    gamma_G = float(table.gamma_G.min())
    factors, labels = table.least_permanent(gamma_G)
    more = (
        Combination(labels[each], "uls", factors[:, each], gamma_G=gamma_G)
        for each in range(len(table.labels), len(labels))
    )
    return replace(takedown, combinations=(*takedown.combinations, *more))
