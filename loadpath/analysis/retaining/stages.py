"""A wall through the stages of its excavation, in service and under design approach 1 of EN 1997-1."""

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
    blum = (embedment(strip.model_copy(update={"ground": stage}), gamma_soil) for stage in combination_2)
    return Response(
        service=service,
        ultimate=(*(_times(lines, gamma_G) for lines in first), *second),
        embedment=max(blum, key=lambda result: result.toe),
        collapse=next(collapses, ""),
        with_seepage=_with_seepage(strip.model_copy(update={"ground": combination_2[-1]})),
    )


def _with_seepage(strip: Strip) -> Embedment | None:
    """Water that rises in front of the wall lightens the soil that holds it."""
    ground, cut_off = strip.ground, min(strip.closed_to, strip.toe)
    if not ground.head_at_toe(cut_off) or ground.soil_at(cut_off).is_firm_clay:
        return None
    return embedment(strip, ground.gamma_soil, cut_off)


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
    slack: list[float] = []
    for stage in stages:
        if stage.props:
            slack.append(float(np.interp(stage.props[-1].depth, done[-1].depths, done[-1].deflection)))
        lines = solve(strip.model_copy(update={"ground": stage}), stiffness, gamma_soil, slack)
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
