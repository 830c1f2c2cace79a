"""The load cases of a transfer wall: the combinations that can govern, with imposed load on its spans in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from loadpath.analysis.actions import load_cases as shared
from loadpath.analysis.actions.load_cases import Source
from loadpath.analysis.actions.wall_loads import WallLoads
from loadpath.analysis.loads.sampling import lever_rule
from loadpath.analysis.takedown.wall_spans import SLIGHT, in_stretches
from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.forces import Situation
from loadpath.model.loads import Combination, Takedown
from loadpath.model.members.deep_member import LoadCase
from loadpath.model.members.transfer_wall import TransferWall


def wall_cases(loads: WallLoads, situations: Sequence[Situation]) -> list[LoadCase]:
    """Every span loaded, and then the patterns of EN 1992-1-1 5.1.3."""

    def cases_of(sources: Sequence[Source], takedown: Takedown) -> list[LoadCase]:
        return shared.load_cases(
            loads.part, sources, loads.frame, takedown, situations, effects_of(sources, loads.wall)
        )

    cases = cases_of(loads.sources, loads.takedown)
    patterns = list(_patterns(loads)) if loads.wall.patterned else []
    takedown = replace(loads.takedown, combinations=_for_patterns(loads.takedown)) if patterns else loads.takedown
    for label, is_loaded in patterns:
        found = cases_of([_patterned(source, loads, is_loaded) for source in loads.sources], takedown)
        cases += [case.model_copy(update={"label": f"{case.label}, imposed load on {label}"}) for case in found]
    return shared.distinct(cases)


def effects_of(sources: Sequence[Source], wall: TransferWall) -> Floats | None:
    """(effects, cases): the share of each support, and about the moment of each span and overhang."""
    return np.sum([_effects(source, wall) for source in sources], axis=0) if sources else None


def _effects(source: Source, wall: TransferWall) -> Floats:
    x, forces = np.array([place["x"] for place in source.places]), source.values[:, 0]
    supports = np.array([patch.x for patch in wall.supports])
    arms = in_stretches(supports, x) * np.abs(x[:, None] - supports).min(axis=1) / wall.length
    turning = np.diff(lever_rule(supports, np.array([supports[0], supports[-1]])), axis=1) / wall.length
    shares = lever_rule(supports, x) @ forces + turning * source.values[:, 1].sum(axis=0)
    return np.vstack([shares, arms @ forces])


def _for_patterns(takedown: Takedown) -> tuple[Combination, ...]:
    """The least permanent load meets the full imposed load too, for that can lift a support."""
    is_imposed = of_nature(takedown.cases, "imposed")
    most = np.max([each.factors for each in takedown.situation("uls")], axis=0) * is_imposed
    return tuple(
        replace(each, factors=each.factors + most, favourable=False)
        if each.favourable and each.lateral is None and each.state == "rigid"
        else each
        for each in takedown.combinations
    )


def _stretches(source: Source, wall: TransferWall) -> Floats:
    """(stretches, loads): where each load stands. The first overhang is stretch 0."""
    return in_stretches(
        np.array([patch.x for patch in wall.supports]), np.array([place["x"] for place in source.places])
    )


def _patterns(loads: WallLoads) -> Iterator[tuple[str, np.ndarray]]:
    """Alternate stretches, and each two that are neighbours. A stretch with little imposed load is always loaded."""
    wall, is_imposed = loads.wall, of_nature(loads.takedown.cases, "imposed")
    count, imposed = len(wall.supports) + 1, np.zeros(len(wall.supports) + 1)
    for source in loads.sources:
        x = np.array([place["x"] for place in source.places])
        is_clear = np.all([np.abs(x - patch.x) > patch.length / 2 for patch in wall.supports], axis=0)
        imposed += _stretches(source, wall) @ (np.abs(source.values[:, 0] @ is_imposed) * is_clear)
    numbers = np.flatnonzero(imposed > SLIGHT * imposed.sum()).tolist()
    if len(numbers) < 2:
        return
    odd, even = ([number for number in numbers if number % 2 == rest] for rest in (1, 0))
    choices = [odd, even, *([first, first + 1] for first in numbers if first + 1 in numbers)]
    choices += [[number] for number in (0, count - 1) if number in numbers]
    for chosen in dict.fromkeys(map(tuple, choices)):
        if 0 < len(chosen) < len(numbers):
            names = [
                "the first overhang" if n == 0 else "the last overhang" if n == count - 1 else f"span {n}"
                for n in chosen
            ]
            yield " and ".join(names), np.isin(np.arange(count), chosen) | ~np.isin(np.arange(count), numbers)


def _patterned(source: Source, loads: WallLoads, is_loaded: np.ndarray) -> Source:
    """A row's force falls as the derived one does."""
    is_imposed = of_nature(loads.takedown.cases, "imposed", state=None)
    absent = np.outer(~is_loaded @ _stretches(source, loads.wall), is_imposed)
    lighter = replace(source, values=source.values * (1 - absent[:, None]))
    if not source.rows:
        return lighter
    factors = max((each.factors for each in loads.takedown.situation("uls")), key=source.force)
    share = lighter.force(factors) / source.force(factors) if source.force(factors) > 0 else 1.0
    return replace(lighter, rows=[row if row.N is None else replace(row, N=row.N * share) for row in source.rows])
