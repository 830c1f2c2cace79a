"""Carries the load from the roof to the ground, one floor or part at a time."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from loadpath.analysis.floors.solve import FloorSolver
from loadpath.analysis.loads.combinations import combinations, storey_reduction
from loadpath.analysis.loads.floor_loads import Patch
from loadpath.analysis.loads.ledger import (
    LOAD,
    SURPLUS,
    TRACER,
    Load,
    Share,
    actions,
    add_continuity,
    net_forces,
)
from loadpath.analysis.loads.loading import Loading
from loadpath.analysis.takedown.assumptions import general_assumptions
from loadpath.analysis.takedown.caps import share_rigidly
from loadpath.analysis.takedown.column_moments import ColumnJoints
from loadpath.analysis.takedown.given_loads import (
    RAISED,
    punching_excess,
    punching_warning,
    raised_to_given,
    rows_for_pedestal,
)
from loadpath.analysis.takedown.reactions import reaction_of, worst_surplus
from loadpath.analysis.takedown.spreading import share_by_area, spread_down
from loadpath.analysis.takedown.straps import levers
from loadpath.analysis.takedown.thrusts import thrust_doubt, thrust_of, untied
from loadpath.analysis.takedown.transfer_walls import span_wall
from loadpath.model.base import Floats
from loadpath.model.code import DesignCode
from loadpath.model.forces import GivenForces
from loadpath.model.loads import PartLoads, Takedown, WallField
from loadpath.model.plans import centre_of
from loadpath.model.results import Equilibrium
from loadpath.model.settings import Settings
from loadpath.model.structure import FOUNDATIONS, GROUND, Floor, Part, Structure, Support

_BENT_WALL = 1.25  # the middle reaction of two equal spans
_TRACE = 0.02  # a support that takes this share of a doubted load inherits the doubt
_OVERTURNS = (
    "The load on a floor above it acts outside that floor's supports, and the moment that holds it up is missing here. "
    "Model its other supports, or use the plate method with fixed column ends."
)


def take_down(structure: Structure, settings: Settings, code: DesignCode, jobs: int = 1) -> Takedown:
    descent = _Descent(structure, settings, code)
    with descent.floors.solving_ahead(descent.free_floors(), jobs):
        return descent.take_down()


@dataclass
class _Arrivals:
    """What has reached a floor or part from above."""

    loads: list[Load] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    doubt: str = ""
    thrust: Floats | None = None  # in plan, of raking columns
    columns: list[Part] = field(default_factory=list)  # those with rows, where this is their pedestal


@dataclass(frozen=True, eq=False)
class _Outcome:
    loads: list[Load]
    total: Floats
    shares: list[Share]
    assumptions: list[str]
    wall_field: WallField | None = None
    passed_on: tuple[str, ...] = ()  # assumptions that hold only for what lies below
    overturns: bool = False


class _Descent:
    def __init__(self, structure: Structure, settings: Settings, code: DesignCode) -> None:
        self.structure, self.settings, self.code = structure, settings, code
        self.loading = Loading(structure, settings, code)
        self.ledger = self.loading.ledger
        self.joints = ColumnJoints(structure, fixed=settings.analysis.column_ends == "fixed")
        self.combinations = combinations(code, settings.loads)
        self.floors = FloorSolver(structure, settings.analysis, self.ledger, self.joints)
        self.arrivals: dict[str, _Arrivals] = defaultdict(_Arrivals)
        self.applied = self.grounded = self.lost = 0.0
        self.warnings: list[str] = []

    def free_floors(self) -> list[tuple[Floor, list[Patch], list[Load]]]:
        """A floor on which nothing stands need not wait for the floors above it."""
        structure = self.structure
        nodes = [node for node in structure.order if structure.under(node) and not structure.over(node)]
        floors = [structure.floors[node] for node in nodes if node in structure.floors]
        return [(floor, self.loading.patches(floor), self.loading.own(floor.id)) for floor in floors]

    def take_down(self) -> Takedown:
        structure = self.structure
        # Ground beams lever load from one foundation to another, so all else must have arrived there first.
        founding = {part.id for part in structure.parts.values() if part.role in FOUNDATIONS}
        loads = {node: self._carry(node) for node in structure.order if node not in founding}
        self._strap_caps()
        loads |= {node: self._carry(node) for node in structure.order if node in founding}
        columns = structure.with_role("column")
        has_punching = any(row.V_punch for column in columns for row in column.given)
        for column in columns:
            head, foot = self.joints.end_moments(column)
            excess = punching_excess(column, structure, loads, self.combinations) if has_punching else 0.0
            loads[column.id] = replace(loads[column.id], head_moment=head, foot_moment=foot, punching_excess=excess)
        if exceeded := [column for column in columns if loads[column.id].punching_excess]:
            self.warnings.append(punching_warning(exceeded))
        applied, grounded, lost = (round(force / 1e3, 3) for force in (self.applied, self.grounded, self.lost))
        return Takedown(
            loads=loads,
            combinations=self.combinations,
            equilibrium=Equilibrium(applied_kN=applied, grounded_kN=grounded, lost_kN=lost),
            assumptions=(
                *general_assumptions(self.structure, self.settings, self.combinations),
                *self.loading.assumptions(),
            ),
            warnings=(*self.loading.warnings(), *dict.fromkeys(self.warnings)),
            column_ends=self.settings.analysis.column_ends,
        )

    def _carry(self, node: str) -> PartLoads:
        arrived = self.arrivals.pop(node, _Arrivals())
        floor, supports = self.structure.floors.get(node), self.structure.under(node)
        part = None if floor else self.structure.parts[node]
        outcome = self._floor(floor, arrived.loads) if floor else self._part(self.structure.parts[node], arrived.loads)
        if not supports:
            self.lost += outcome.total[LOAD].sum()
        is_reduced = self.settings.loads.storey_reduction and part is not None and part.role == "column"
        reduction = storey_reduction(self.code, outcome.total) if is_reduced else None
        if part and part.given:
            outcome = self._up_to_given(part, outcome, 0.0 if reduction is None else reduction)
        handed = self._hand_down(part, arrived.columns, outcome.loads) if part and part.role == "column" else ()
        thrust = self._follow_thrust(part, arrived.thrust, outcome.total[LOAD].sum()) if part else ""
        own_doubt = self._own_doubt(node) or (thrust if part and part.role == "pile" else "")
        assumptions = tuple(dict.fromkeys(arrived.assumptions + outcome.assumptions))
        for support, share in zip(supports, outcome.shares, strict=True):
            traced = arrived.doubt and (part is not None or abs(share.forces[:, TRACER].sum()) > _TRACE)
            doubt = own_doubt or (arrived.doubt if traced else "") or thrust
            if outcome.overturns and self._is_checked_shaft(support.lower):
                doubt = doubt or _OVERTURNS
            self._pass_on(support, share, assumptions + outcome.passed_on, doubt)
        return PartLoads(
            applied=tuple(load.applied() for load in outcome.loads),
            reactions=tuple(map(reaction_of, supports, outcome.shares)),
            total=outcome.total[LOAD].copy(),
            surplus=outcome.total[SURPLUS].copy(),
            wall_field=outcome.wall_field,
            contributions=self.ledger.contributions(outcome.total),
            assumptions=assumptions,
            doubt=own_doubt or arrived.doubt,
            reduction=reduction,
            handed=handed,
        )

    def _hand_down(self, column: Part, uppers: list[Part], loads: list[Load]) -> tuple[GivenForces, ...]:
        """Returns the rows that it takes as a pedestal, and offers those or its own to the pedestal under it."""
        rows: list[GivenForces] = []
        if not any(row.N is not None and row.situation == "uls" for row in column.given):
            for upper in uppers:
                others = [load for load in loads if load.origin != upper.id]
                rows += rows_for_pedestal(self.structure, upper, column, others, self.combinations)
        if (rows or column.given) and (pedestal := self.structure.pedestal_of(column)):
            self.arrivals[pedestal.id].columns.append(replace(column, given=(*column.given, *rows)))
        return tuple(rows)

    def _follow_thrust(self, part: Part, arrived: Floats | None, vertical: float) -> str:
        """From a raking column through its pedestal. Returns the doubt that it casts on piles."""
        if part.role in ("cap", "pile") and arrived is not None:
            return thrust_doubt(part, untied(self.structure, part, arrived), vertical)
        if part.role != "column":
            return ""
        thrust = thrust_of(part, vertical, self.joints.unheld(part))
        if thrust is None and arrived is not None:
            thrust = untied(self.structure, part, arrived)
        if thrust is None:
            return ""
        supports = self.structure.under(part.id)
        for support in supports:
            lower = self.structure.parts.get(support.lower)
            if lower and (lower.role != "column" or self.structure.pedestal_of(part)):
                below, share = self.arrivals[lower.id], thrust / len(supports)
                below.thrust = share if below.thrust is None else below.thrust + share
        return ""

    def _strap_caps(self) -> None:
        for cap in self.structure.with_role("cap"):
            near = self.arrivals[cap.id]
            loads = near.loads + self.loading.own(cap.id)
            for lever in levers(self.structure, cap, loads):
                far = self.arrivals[lever.far.id]
                near.loads.append(lever.on_cap)
                far.loads.append(lever.on_far)
                near.assumptions.append(lever.note)
                far.assumptions.append(lever.note)

    def _floor(self, floor: Floor, arrived: list[Load]) -> _Outcome:
        patches = self.loading.patches(floor)
        spread = sum((patch.pressure * patch.area.area for patch in patches), actions())
        self.applied += spread.sum()
        weights = self._count(self.loading.weight(floor.id))
        standing = arrived + self._count(self.loading.placed(floor.id))
        total = self._sum(standing + weights) + self.ledger.enter(spread, floor.storey)
        if not self.structure.under(floor.id):
            return _Outcome(standing, total, [], [])
        shares, notes, overturns = self.floors.solve(floor, patches, standing + weights)
        self.warnings += notes
        return _Outcome(standing, total, shares, notes, overturns=overturns)

    def _part(self, part: Part, arrived: list[Load]) -> _Outcome:
        loads, notes = arrived + self._count(self.loading.own(part.id)), []
        total, supports = self._sum(loads), self.structure.under(part.id)
        shortfall = self.loading.shortfall(part, total[LOAD], self.combinations)
        if shortfall is not None:
            loads += self._count([shortfall])
            notes.append("The load is raised to match a reaction in the analysis model.")
            total = self._sum(loads)
        foot_moment = self.joints.enter(part, loads) if part.role == "column" else None
        if not supports or not loads:
            nothing = np.zeros((1, self.ledger.width))
            return _Outcome(loads, total, [Share(centre_of(s.contact)[None], nothing) for s in supports], notes)
        if part.id in self.structure.transfer_walls and part.elevation is not None:
            shares, stresses = span_wall(self.structure, part, loads, self.settings.analysis.pattern_loading)
            return _Outcome(loads, total, shares, notes, stresses)
        if part.role in ("column", "pile"):
            shares = share_by_area(self.structure.foot_of(part), total, foot_moment, supports)
        elif part.role == "cap":
            shares = share_rigidly(loads, supports)
        else:
            shares = spread_down(self.structure, part, loads, supports)
        if part.id in self.structure.transfer_walls and len(supports) > 2:
            add_continuity(shares, _BENT_WALL)
            notes.append(
                f'"{part.name}" is not straight. It loads its nearest supports, times {_BENT_WALL} for continuity.'
            )
        return _Outcome(loads, total, shares, notes)

    def _up_to_given(self, part: Part, outcome: _Outcome, reduction: Floats | float) -> _Outcome:
        shares = raised_to_given(part, self.structure, outcome.shares, reduction, self.combinations, self.ledger)
        if shares is None:
            return outcome
        self.applied += net_forces(shares).sum() - net_forces(outcome.shares).sum()
        return replace(outcome, shares=shares, passed_on=(RAISED,))

    def _count(self, loads: list[Load]) -> list[Load]:
        """Books loads as they first enter the structure."""
        self.applied += sum(load.forces[:, LOAD].sum() for load in loads)
        return loads

    def _sum(self, loads: list[Load]) -> Floats:
        return sum((load.forces.sum(axis=0) for load in loads), np.zeros(self.ledger.width))

    def _own_doubt(self, node: str) -> str:
        floor = self.structure.floors.get(node)
        keys = [node, *(part.id for part in (floor.slabs + floor.beams if floor else ()))]
        return next((self.structure.doubts[key] for key in keys if key in self.structure.doubts), "")

    def _is_checked_shaft(self, node: str) -> bool:
        part = self.structure.parts.get(node)
        return part is not None and part.is_checked and part.role in ("column", "pile")

    def _pass_on(self, support: Support, share: Share, assumptions: tuple[str, ...], doubt: str) -> None:
        if support.lower == GROUND:
            self.grounded += share.forces[:, LOAD].sum()
            return
        forces = share.forces.copy()
        forces[:, TRACER] = bool(doubt) / len(forces)
        forces[:, SURPLUS] += (worst_surplus(share) - forces[:, SURPLUS].sum(axis=0)) / len(forces)
        if share.moment_changes is not None:
            self.joints.add_patterns(support.lower, share.moment_changes)
        points = np.column_stack([share.points, np.full(len(forces), support.level)])
        below = self.arrivals[support.lower]
        below.loads.append(Load(support.upper, points, forces, share.spread, support.contact, share.moment))
        below.assumptions += assumptions
        below.doubt = below.doubt or doubt
