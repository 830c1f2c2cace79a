"""A wall through the stages of its excavation, in service and under design approach 1 of EN 1997-1."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from loadpath.analysis.retaining.blum import embedment
from loadpath.analysis.retaining.springs import solve
from loadpath.model.ground import Embedment, Ground, Lines, Response, Stiffness, Strip

WORKING_SPACE = 500.0  # dug below a prop before it can be placed
_SET_A2 = 1.3 / 1.5  # the factor on the surcharge in combination 2, over that in combination 1


@lru_cache(maxsize=256)
def respond(strip: Strip, short_term: Stiffness, long_term: Stiffness, gamma_G: float, gamma_Q: float) -> Response:
    """The stiffer, short-term wall attracts the design moments; the long-term one deflects."""
    stages = _stages(strip.ground)
    combination_1 = [_design(stage, gamma_Q / gamma_G) for stage in stages]
    combination_2 = [_design(stage, gamma_Q * _SET_A2) for stage in stages]
    gamma_soil = strip.ground.gamma_soil
    runs = {
        "in service": _dig(strip, stages, long_term, 1.0),
        "in combination 1": _dig(strip, combination_1, short_term, 1.0),
        "in combination 2": _dig(strip, combination_2, short_term, gamma_soil),
    }
    service, first, second = runs.values()
    collapses = (
        f"{case}, dug to {stages[len(run)].excavation / 1000:g} m"
        for case, run in runs.items()
        if len(run) < len(stages)
    )
    seeping = [
        _seeping(strip, stages, service, long_term, 1.0),
        _seeping(strip, combination_1, first, short_term, 1.0),
        _seeping(strip, combination_2, second, short_term, gamma_soil),
    ]
    service, first, second = ((*(wet or ()), *still) for wet, still in zip(seeping, runs.values(), strict=True))
    blum = (embedment(strip.model_copy(update={"ground": stage}), gamma_soil) for stage in combination_2)
    return Response(
        service=service,
        ultimate=(*(_times(lines, gamma_G) for lines in first), *second),
        embedment=max(blum, key=lambda result: result.toe),
        collapse=next(collapses, ""),
        with_seepage=_with_seepage(strip.model_copy(update={"ground": combination_2[-1]})),
        falls_with_seepage=None in seeping,
    )


def _with_seepage(strip: Strip) -> Embedment | None:
    """Water that rises in front of the wall lightens the soil that holds it."""
    cut_off = _cut_off(strip)
    return embedment(strip, strip.ground.gamma_soil, cut_off) if cut_off else None


def _cut_off(strip: Strip) -> float | None:
    """The depth under which water flows; None where none does."""
    ground, depth = strip.ground, min(strip.closed_to, strip.toe)
    return depth if ground.head_at_toe(depth) and not ground.soil_at(depth).is_firm_clay else None


def _seeping(
    strip: Strip, stages: list[Ground], still: tuple[Lines, ...], stiffness: Stiffness, gamma_soil: float
) -> tuple[Lines, ...] | None:
    """The last stage again, once water flows under the wall. Empty where none does; None if the wall then falls."""
    strip = strip.model_copy(update={"ground": stages[-1]})
    if len(still) < len(stages) or not (cut_off := _cut_off(strip)):
        return ()
    lines = solve(strip, stiffness, gamma_soil, _slack(strip.ground, still), cut_off)
    return None if lines is None else (lines,)


def _slack(stage: Ground, before: Sequence[Lines]) -> list[float]:
    """How far the wall had moved at each prop when that was placed."""
    placed = zip(stage.props, before, strict=False)
    return [float(np.interp(prop.depth, lines.depths, lines.deflection)) for prop, lines in placed]


def _stages(ground: Ground) -> list[Ground]:
    """Before each prop is placed, and at the end."""
    props = tuple(sorted(ground.props, key=lambda prop: prop.depth))
    depths = [min(max(prop.depth, ground.surface) + WORKING_SPACE, ground.excavation) for prop in props]
    return [
        ground.model_copy(update={"excavation": depth, "props": props[:placed]})
        for placed, depth in enumerate([*depths, ground.excavation])
    ]


def _design(stage: Ground, on_surcharge: float) -> Ground:
    """EN 1997-1 9.3.2.2: dug deeper by 10 % of the height below the lowest prop, up to 0.5 m."""
    free_height = stage.excavation - max([stage.surface, *(prop.depth for prop in stage.props)])
    overdig = min(0.1 * free_height, 500.0) if stage.overdig is None else stage.overdig
    return stage.model_copy(
        update={"excavation": stage.excavation + overdig, "surcharge": stage.surcharge * on_surcharge}
    )


def _dig(strip: Strip, stages: list[Ground], stiffness: Stiffness, gamma_soil: float) -> tuple[Lines, ...]:
    """The stages up to the first in which the wall cannot stand."""
    done: list[Lines] = []
    for stage in stages:
        lines = solve(strip.model_copy(update={"ground": stage}), stiffness, gamma_soil, _slack(stage, done))
        if lines is None:
            break
        done.append(lines)
    return tuple(done)


def _times(lines: Lines, factor: float) -> Lines:
    return replace(
        lines,
        moment=lines.moment * factor,
        shear=lines.shear * factor,
        pressure=lines.pressure * factor,
        props=tuple(force * factor for force in lines.props),
        downward=lines.downward * factor,
    )
