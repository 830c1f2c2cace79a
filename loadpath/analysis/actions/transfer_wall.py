"""The loads on a transfer wall and, where statics cannot tell, its reactions and its ties."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from loadpath.analysis.actions import load_cases as shared
from loadpath.analysis.actions.load_cases import Source
from loadpath.analysis.actions.wall_field import integrate
from loadpath.analysis.loads.sampling import COMPACT, lever_rule
from loadpath.analysis.takedown.transfer_walls import POINT_LOAD, solve_wall
from loadpath.model.base import Floats
from loadpath.model.code import DesignCode
from loadpath.model.forces import GivenForces
from loadpath.model.frame import Frame, wall_frame
from loadpath.model.loads import Applied, Takedown, WallField
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import SELF_WEIGHT, Load, LoadCase, Patch
from loadpath.model.members.transfer_wall import TransferWall
from loadpath.model.results import CheckResult
from loadpath.model.structure import TOUCH, Part, Structure

_LOW = 0.7  # of the height: a load that acts below this must be hung up
_OUT_OF_PLANE = "The forces file gives Mz or Vy, which bend the wall out of its plane. Check that by hand."


def load(wall: TransferWall, structure: Structure, takedown: Takedown, code: DesignCode) -> TransferWall:
    if wall.obstacle or not wall.supports:
        return wall
    part = structure.parts[wall.parts[0]]
    frame, loads = wall_frame(part), takedown.loads[part.id]
    sources = [_source(applied, wall, frame, structure) for applied in loads.applied]
    sources = [replace(source, rows=shared.rows_reaching(source.part, structure, takedown)) for source in sources]
    cases = shared.load_cases(part, sources, frame, takedown, ("uls", code.crack_situation))
    rows, notes = shared.rows_of(part), []
    if rows:
        cases = _with_own_rows(cases, rows, wall, sources, takedown)
        notes.append("The wall's loads keep their derived places, and are scaled to reach each force that is given.")
    if (raised := _raised_to_supports(cases, wall, part, structure, takedown)) is not None:
        cases = raised
        notes.append("The wall's loads are raised, to give the forces that are given for the columns under it.")
    given = bool(notes) or any(source.rows for source in sources)
    N_Ed = max(sum(one.force for one in case.loads) for case in cases if case.situation == "uls")
    findings = wall.findings
    if any(row.Mz or row.Vy for row in rows):
        findings += (CheckResult(id="wall.out_of_plane", clause="", status="unchecked", message=_OUT_OF_PLANE),)
    update = {
        "cases": tuple(cases),
        "inputs": wall.inputs | sourced("forces" if given else "analysis", total_load_kN=float(N_Ed)),
        "assumptions": (*wall.assumptions, *notes),
        "findings": findings,
    }
    wall = wall.model_copy(update=update)
    if not any(case.loads for case in cases) or not (loads.wall_field or wall.needs_plane_stress):
        return wall
    return _solved(
        wall, part, structure, settles=bool(loads.wall_field and loads.wall_field.settled_stress is not None)
    )


def _source(applied: Applied, wall: TransferWall, frame: Frame, structure: Structure) -> Source:
    upper = structure.parts.get(applied.origin)
    name = upper.name if upper else applied.origin if applied.origin == SELF_WEIGHT else "floor or given load"
    level = float(applied.points[:, 2].min() - frame.origin[2])
    low = None if level >= _LOW * wall.height else round(level, 1) if level > TOUCH else -TOUCH
    patch = frame.patch(applied.contact, wall.thickness) if applied.contact is not None else None
    if upper and patch and (upper.role == "column" or patch[2] <= COMPACT):
        places, values = shared.as_patch(applied, frame, patch, name=name, level=low)
    else:
        places, values = shared.as_points(applied, frame, name=name, level=low, length=round(applied.spread, 1))
    return Source(places, values * np.array([1, 1, 0])[:, None], upper)


def _with_own_rows(
    cases: Sequence[LoadCase],
    rows: Sequence[GivenForces],
    wall: TransferWall,
    sources: Sequence[Source],
    takedown: Takedown,
) -> list[LoadCase]:
    """N is the whole load on the wall, My its greatest moment and Vz its greatest shear."""
    even = (Load(name="the given load", x=wall.length / 2, force=1.0, length=wall.length),)
    kept = []
    for case in cases:
        chosen, keep = shared.rows_for(rows, case.situation, takedown, lambda f: sum(s.force(f) for s in sources))
        replaces = not keep and all(row.N is not None for row, _ in chosen) and not any(s.rows for s in sources)
        kept += [] if replaces else [case]
        loads = case.loads if sum(one.force for one in case.loads) > 0 else even
        effects = _effects(loads, wall)
        for row, factor in chosen:
            scale = factor * max(
                abs(given or 0) / max(effect, 1e-9)
                for given, effect in zip((row.N, row.My, row.Vz), effects, strict=True)
            )
            kept.append(
                LoadCase(label=row.place, situation=case.situation, loads=tuple(one.times(scale) for one in loads))
            )
    return shared.distinct(kept)


def _pieces(loads: Sequence[Load]) -> tuple[Floats, Floats]:
    """Positions and forces, with each load in four."""
    x, length, force = np.array([(one.x, one.length, one.force) for one in loads]).reshape(-1, 3).T
    return (x[:, None] + length[:, None] * np.array([-3, -1, 1, 3]) / 8).ravel(), np.repeat(force / 4, 4)


def _effects(loads: Sequence[Load], wall: TransferWall) -> tuple[float, float, float]:
    """Total load, greatest moment and greatest shear. Continuity may leave only 0.6 of a simple span's moment."""
    at, force = _pieces(loads)
    supports = np.array([support.x for support in wall.supports])
    at, force, total = np.append(at, supports), np.append(force, -lever_rule(supports, at) @ force), force.sum()
    order = np.argsort(at)
    shear = np.cumsum(force[order])[:-1]
    moment = np.abs(np.cumsum(shear * np.diff(at[order]))).max() * (0.6 if len(supports) > 2 else 1.0)
    return float(total), float(moment), float(np.abs(shear).max())


def _raised_to_supports(
    cases: Sequence[LoadCase], wall: TransferWall, part: Part, structure: Structure, takedown: Takedown
) -> list[LoadCase] | None:
    """Loads go up most near the support whose given force is furthest above its reaction. None if none is above."""
    lower = [structure.parts.get(support.lower) for support in structure.under(part.id)]
    shares = [shared.given_share(column, part, takedown) if column else 0.0 for column in lower]
    if not any(shares):
        return None
    needed = _to_patches(wall, part, wall_frame(part), structure) @ shares
    supports = np.array([support.x for support in wall.supports])

    def excess(cases: Sequence[LoadCase]) -> list[float]:
        pieces = (_pieces(case.loads) for case in cases if case.situation == "uls")
        reactions = np.max([lever_rule(supports, at) @ force for at, force in pieces], axis=0)
        return list(map(shared.excess, needed.tolist(), reactions.tolist()))

    def times(cases: Sequence[LoadCase], factors: Sequence[float]) -> list[LoadCase]:
        scaled = (tuple(one.times(float(np.interp(one.x, supports, factors))) for one in case.loads) for case in cases)
        return [case.model_copy(update={"loads": loads}) for case, loads in zip(cases, scaled, strict=True)]

    if max(factors := excess(cases)) <= 1:
        return None
    cases = times(cases, factors)
    return times(cases, [max(excess(cases))] * len(supports))


def _solved(wall: TransferWall, part: Part, structure: Structure, *, settles: bool) -> TransferWall:
    frame = wall_frame(part)
    solution = solve_wall(structure, part, _as_applied(wall, frame))
    field = replace(solution.field, z_edges=solution.field.z_edges - solution.field.z_edges[0])
    cases, stress, reactions = list(wall.cases), field.stress, solution.reactions
    if settles and field.settled_stress is not None:
        cases += [case.model_copy(update={"label": f"{case.label}, supports shorten"}) for case in wall.cases]
        stress, reactions = (
            np.concatenate([stress, field.settled_stress], -1),
            np.hstack([reactions, solution.settled_reactions]),
        )
    forces = _to_patches(wall, part, frame, structure) @ reactions
    moments = forces * np.array([_eccentricity(patch, field, stress) for patch in wall.supports])
    cases = [
        case.model_copy(update={"reactions": tuple(force), "reaction_moments": tuple(moment)})
        for case, force, moment in zip(cases, forces.T.round().tolist(), moments.T.round().tolist(), strict=True)
    ]
    columns = [
        Patch(x=one.x, length=max(one.length, POINT_LOAD), width=1)
        for one in cases[0].loads
        if one.width or not one.length
    ]
    ultimate = np.array([case.situation == "uls" for case in cases])
    edges = (field.s_edges, field.z_edges)
    plane_stress = integrate(edges, field.solid, stress, ultimate, wall.thickness, wall.supports, columns)
    return wall.model_copy(update={"cases": tuple(cases), "plane_stress": plane_stress})


def _as_applied(wall: TransferWall, frame: Frame) -> list[Applied]:
    """With the cases on the last axis. A moment becomes a couple on the two halves of its load."""
    groups: dict[tuple[bool, float], dict[tuple[float, float], Floats]] = {}
    for number, case in enumerate(wall.cases):
        for one in case.loads:
            half = (one.length or POINT_LOAD) / 2
            couple = (one.moment_x + one.shear_x * wall.height) / half
            group = groups.setdefault((one.name == SELF_WEIGHT, half), {})
            for side in (-1, 1):
                place = (one.x + side * half / 2, wall.height if one.level is None else max(one.level, 0.0))
                group.setdefault(place, np.zeros(len(wall.cases)))[number] += one.force / 2 + side * couple
    return [
        Applied(
            SELF_WEIGHT if is_weight else "",
            frame.origin + np.array([(x, 0.0, z) for x, z in group]) @ frame.axes,
            np.array(list(group.values())),
            spread,
        )
        for (is_weight, spread), group in groups.items()
    ]


def _to_patches(wall: TransferWall, part: Part, frame: Frame, structure: Structure) -> Floats:
    """(patches, supports): the share of each support's reaction that each of the wall's patches takes."""
    supports, centres = structure.under(part.id), np.array([patch.x for patch in wall.supports])
    halves, shares = np.array([patch.length / 2 for patch in wall.supports]), np.zeros((len(centres), len(supports)))
    for number, support in enumerate(supports):
        for piece in shapely.get_parts(support.contact):
            if piece.area > 0:
                shares[(np.abs(centres - frame.patch(piece)[0]) - halves).argmin(), number] += piece.area
    return shares / shares.sum(axis=0)


def _eccentricity(patch: Patch, field: WallField, stress: Floats) -> Floats:
    """For each case, how far the pressure on a long support lies from its centre."""
    offsets = (field.s_edges[1:] + field.s_edges[:-1]) / 2 - patch.x
    pressure = -stress[:, 0, 1] * (np.diff(field.s_edges) * (np.abs(offsets) <= patch.length / 2 + POINT_LOAD))[:, None]
    total = pressure.sum(axis=0)
    return np.divide(offsets @ pressure, total, out=np.zeros_like(total), where=(total > 0) & (patch.length > COMPACT))
