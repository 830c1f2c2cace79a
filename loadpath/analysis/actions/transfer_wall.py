"""The loads on a transfer wall and, where statics cannot tell, its reactions and its ties."""

from collections.abc import Sequence

import numpy as np
import shapely

from loadpath.analysis.actions import load_cases as shared
from loadpath.analysis.actions.precedence import rows_for
from loadpath.analysis.actions.wall_loads import WallLoads
from loadpath.analysis.actions.wall_patterns import wall_cases
from loadpath.analysis.actions.wall_stresses import is_plain, with_plane_stress
from loadpath.analysis.loads.sampling import lever_rule
from loadpath.analysis.takedown.wall_spans import WallStatics
from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.code import DesignCode
from loadpath.model.forces import GivenForces, Situation
from loadpath.model.loads import Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.deep_member import Load, LoadCase, Patch
from loadpath.model.members.transfer_wall import TransferWall
from loadpath.model.results import CheckResult
from loadpath.model.structure import Structure, Support
from loadpath.model.wall_stacks import sharing

_OUT_OF_PLANE = "The forces file gives Mz or Vy, which bend the wall out of its plane. Check that by hand."
_LEAST_SHARE = 0.2  # of a shared joint: a light wall has its own worst case, in which the others press less


def load(wall: TransferWall, structure: Structure, takedown: Takedown, code: DesignCode) -> TransferWall:
    """The wall with its load cases and, where it needs one, its plane-stress solution."""
    if wall.obstacle or not wall.supports:
        return wall
    loads = WallLoads(wall, structure, takedown)
    situations: tuple[Situation, ...] = ("uls", code.crack_situation)
    cases = wall_cases(loads, situations)
    rows, notes = shared.rows_of(loads.part), []
    if rows:
        cases = _with_own_rows(cases, rows, loads)
        notes.append("The wall's loads keep their derived places, and are scaled to reach each force that is given.")
    if (raised := _raised_to_supports(cases, loads)) is not None:
        cases = raised
        notes.append("The wall's loads are raised, to give the forces that are given for the columns under it.")
    given = bool(notes) or any(source.rows for source in loads.sources)
    N_Ed = max(sum(one.force for one in case.loads) for case in cases if case.situation == "uls")
    findings = wall.findings
    if any(row.Mz or row.Vy for row in rows):
        findings += (CheckResult(id="wall.out_of_plane", clause="", status="unchecked", message=_OUT_OF_PLANE),)
    update = {
        "cases": tuple(cases),
        "supports": _with_shares(loads),
        "span_tension": _span_tension(loads),
        "inputs": wall.inputs | sourced("forces" if given else "analysis", total_load_kN=float(N_Ed)),
        "assumptions": (*wall.assumptions, *notes),
        "findings": findings,
        "fallback": wall.fallback and load(wall.fallback, structure, takedown, code),
    }
    wall = wall.model_copy(update=update)
    if not any(case.loads for case in cases):
        return wall
    as_built = _in_building(loads, situations) if takedown.walls and not given else []
    return with_plane_stress(wall, loads, as_built) if not is_plain(wall) else _with_greater(wall, as_built)


def _span_tension(loads: WallLoads) -> tuple[float, ...]:
    """The greatest pull of the supports on either side of each span. Their resistance to spreading is no help."""
    takedown, along = loads.takedown, loads.frame.axes[0, :2]
    shears = [takedown.reaction(support).shear for support in loads.statics.supports]
    none, table = np.zeros(len(takedown.cases)), takedown.factors("uls")
    pushes = loads.to_patches @ np.array([none if shear is None else along @ shear[0] for shear in shears])
    from_left = np.cumsum(pushes, axis=0)[:-1]
    pulls = np.array([from_left, from_left - pushes.sum(axis=0)])
    by_gravity, by_wind = ((pulls * chosen) @ table.matrix for chosen in (~table.is_lateral, table.is_lateral))
    tension = (by_gravity.clip(0) + by_wind).max(axis=(0, 2), initial=0.0)
    given = (loads.to_patches > 0) @ np.array([_given_shear(support, loads) for support in loads.statics.supports])
    more = (given - np.abs(pushes @ table.matrix).max(axis=1)).clip(0)  # of unknown sense
    tension = (tension + np.maximum(np.cumsum(more), more.sum() - np.cumsum(more))[:-1]).round()
    return tuple(tension.tolist()) if tension.any() else ()


def _given_shear(support: Support, loads: WallLoads) -> float:
    """The greatest ultimate shear force along the wall that rows give the column under it."""
    column = loads.structure.parts.get(support.lower)
    if column is None or column.role != "column":
        return 0.0
    along = np.abs(shared.axes_of(column, loads.frame)[:, 0])
    forces = (np.abs([row.Vz or 0.0, row.Vy or 0.0]) for row in column.given if row.situation == "uls")
    return max((float(each @ along) for each in forces), default=0.0)


def _in_building(loads: WallLoads, situations: Sequence[Situation]) -> list[LoadCase]:
    """Cases with the reactions of the whole-building model, whose supports sink as they really do."""
    sources = loads.balanced_sources
    return [
        LoadCase(
            label=f"{combination.label}, in the whole building",
            situation=combination.situation,
            loads=tuple(one for source in sources for one in source.loads(combination.factors)),
            reactions=tuple((loads.reactions @ combination.factors).round().tolist()),
        )
        for situation in situations
        for combination in shared.may_govern(loads.part, sources, loads.takedown, situation, loads.reactions)
    ]


def _with_greater(wall: TransferWall, as_built: Sequence[LoadCase]) -> TransferWall:
    """A plain span with those of the cases that press harder on a support than its own do."""
    supports = np.array([support.x for support in wall.supports])
    pieces = (_pieces(case.loads) for case in wall.cases)
    greatest = np.max([lever_rule(supports, at) @ force for at, force in pieces], axis=0)
    more = [case for case in as_built if max(map(shared.excess, case.reactions, greatest.tolist())) > 1]
    return wall.model_copy(
        update={"cases": (*wall.cases, *(case.model_copy(update={"reactions": ()}) for case in more))}
    )


def _with_shares(loads: WallLoads) -> tuple[Patch, ...]:
    """Walls that meet on a column share its area as they share its load."""
    groups = [sharing(support, loads.structure) for support in loads.statics.supports]
    areas = loads.to_patches @ [_own_area(group, loads) for group in groups]
    is_shared = loads.to_patches @ [len(group) > 1 for group in groups] > 0
    return tuple(
        patch.model_copy(update={"share": round(min(area / (patch.length * patch.width), 1.0), 3)}) if shares else patch
        for patch, area, shares in zip(loads.wall.supports, areas.tolist(), is_shared.tolist(), strict=True)
    )


def _own_area(group: Sequence[Support], loads: WallLoads) -> float:
    """The first support's part of the joint that these make together."""
    if len(group) == 1:
        return float(group[0].contact.area)
    is_counted, forces = of_nature(loads.takedown.cases, "permanent", "imposed"), []
    for support in group:
        wall = WallStatics(loads.structure.parts[support.upper], loads.structure, loads.takedown)
        forces.append(max(float((wall.reactions + wall.shortfall)[wall.supports.index(support)] @ is_counted), 1.0))
    return float(shapely.union_all([each.contact for each in group]).area * max(forces[0] / sum(forces), _LEAST_SHARE))


def _with_own_rows(cases: Sequence[LoadCase], rows: Sequence[GivenForces], loads: WallLoads) -> list[LoadCase]:
    """N is the whole load on the wall, My its greatest moment and Vz its greatest shear, in any load pattern."""
    wall, sources = loads.wall, loads.sources
    even = (Load(name="the given load", x=wall.length / 2, force=1.0, length=wall.length),)
    kept = []
    for situation in dict.fromkeys(case.situation for case in cases):
        derived = [case for case in cases if case.situation == situation]
        chosen, keep = rows_for(rows, situation, loads.takedown, lambda f: sum(s.force(f) for s in sources))
        replaces = not keep and all(row.N is not None for row, _ in chosen) and not any(s.rows for s in sources)
        kept += [] if replaces else derived
        shapes = [case.loads for case in derived if sum(one.force for one in case.loads) > 0] or [even]
        effects = np.max([_effects(shape, wall) for shape in shapes], axis=0).clip(1e-9)
        for row, factor in chosen:
            scale = factor * float((np.abs([row.N or 0, row.My or 0, row.Vz or 0]) / effects).max())
            scaled = (tuple(one.times(scale) for one in shape) for shape in shapes)
            kept += [LoadCase(label=row.place, situation=situation, loads=shape) for shape in scaled]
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


def _raised_to_supports(cases: Sequence[LoadCase], loads: WallLoads) -> list[LoadCase] | None:
    """Loads go up most near the support whose given force is furthest above its reaction. None if none is above."""
    wall, part, structure, takedown = loads.wall, loads.part, loads.structure, loads.takedown
    lower = [structure.parts.get(support.lower) for support in structure.under(part.id)]
    shares = [shared.given_share(column, part, takedown) if column else 0.0 for column in lower]
    if not any(shares):
        return None
    needed = loads.to_patches @ shares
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
