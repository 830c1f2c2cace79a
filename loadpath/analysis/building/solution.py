"""Solves the analytical model for all its load cases, in each of its states."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from itertools import chain

import numpy as np

from loadpath.analysis.building.assembly import Assembly
from loadpath.analysis.building.floor_element import Restraint
from loadpath.analysis.building.floors import Floors
from loadpath.analysis.building.gravity import Gravity, mixing_of
from loadpath.analysis.building.holds import floor_holds, stated_holds
from loadpath.analysis.building.idealisation import idealise
from loadpath.analysis.building.restraints import with_open_joints
from loadpath.analysis.building.sway import CRACKED_BRACING, GAMMA_CE, NO_BUCKLING, Probes, amplification
from loadpath.analysis.building.system import Forces, Loads, Movement, System
from loadpath.analysis.building.vertical_loads import VerticalLoads
from loadpath.analysis.loads.blocks import blocks_of
from loadpath.analysis.loads.combinations import combinations
from loadpath.analysis.loads.lateral import lateral_loads
from loadpath.model.base import Floats
from loadpath.model.cases import GRAVITY, IMPOSED, PERMANENT, STAGED, UNPROPPED, LoadCase, State
from loadpath.model.code import DesignCode
from loadpath.model.fields import Block, Sway
from loadpath.model.lateral import Lateral
from loadpath.model.settings import Settings
from loadpath.model.structure import Structure


@dataclass(frozen=True, eq=False)
class Solution:
    assembly: Assembly
    floors: Floors
    restraints: Mapping[str, Restraint]
    cases: tuple[LoadCase, ...]
    forces: Forces  # with a column for each load that was solved
    mixing: Floats  # (columns, patterns, cases)
    by_storey: Floats  # (points, 2 storeys): the permanent and the imposed load of each storey on each tie, downward
    resultant: Floats  # of the vertical loads, as `VerticalLoads.resultant`
    lateral: Lateral
    pushes: Mapping[str, Floats]  # by floor, (3, lateral cases): as they were solved
    sway: tuple[Sway, ...]
    amplification: float

    def mixed(self, values: Floats) -> Floats:
        """(..., patterns, cases) from (..., columns)."""
        flat = values.reshape(-1, len(self.mixing)) @ self.mixing.reshape(len(self.mixing), -1)
        return flat.reshape(*values.shape[:-1], *self.mixing.shape[1:])


class Building:
    """The analytical model of a structure, ready to be solved. `fineness` divides the size of all elements."""

    def __init__(self, structure: Structure, settings: Settings, code: DesignCode, fineness: float = 1.0) -> None:
        self._structure, self._settings, self._code = structure, settings, code
        self._blocks, self._is_held = blocks_of(structure), settings.analysis.lateral == "held"
        self._idealised = idealise(structure, settings, fineness)
        model, holds = self._idealised.model, stated_holds(structure, self._idealised, self._blocks, self._is_held)
        self._assembly = Assembly(replace(model, ties=(*model.ties, *holds)))
        self._floors = Floors(self._assembly, self._idealised.floors, fineness)

    def solve(self, loads: VerticalLoads) -> Solution:
        gravity = Gravity(self._assembly, self._idealised.bodies, self._floors, loads, self._settings)
        restraints = {name: gravity.restraint(name) for name in self._floors.placed}
        elastic, probes, held = self._settled(gravity, restraints)
        assembly, present = elastic.assembly, gravity.columns.present
        whole = slice(len(present))

        rigid = System(assembly, self._floors, restraints, rigid=True)
        on_rigid = gravity.loads(rigid)
        first = _respond(rigid, _columns(on_rigid, slice(-1)))
        later: dict[State, Forces] = {STAGED: _staged(elastic, gravity.loads(elastic), len(present))}
        unclear = {
            name: restraints[name].releasing(floor.mesh.plate.unclear) for name, floor in self._floors.placed.items()
        }
        if any(floor.mesh.plate.unclear.any() for floor in self._floors.placed.values()):
            unpropped = System(assembly, self._floors, unclear, rigid=True)
            later[UNPROPPED] = _respond(unpropped, _columns(gravity.loads(unpropped), whole))
        changes = [_each(lambda after, before: after - before[..., whole], forces, first) for forces in later.values()]

        weights = _weights_by_floor(self._structure, loads)
        lateral = lateral_loads(self._structure, self._settings, self._code, self._blocks, weights)
        buckling = self._buckling(probes, first, gravity, loads, weights) if probes else {}
        factor, more = self._amplifications(buckling, weights)
        pushes = np.zeros((assembly.freedoms.count, len(lateral.cases)))
        by_floor = {name: forces * more[name] for name, forces in lateral.forces.items() if name in elastic.floors}
        for name, forces in by_floor.items():
            pushes[elastic.floors[name].in_plan] = forces
        swayed = Movement(elastic.solve(Loads(pushes)) if lateral.cases else pushes)
        pieces = [first, *([elastic.forces(Loads(pushes), swayed)] if lateral.cases else []), *changes]

        cases = (
            *GRAVITY,
            *lateral.cases,
            *(replace(GRAVITY[each], state=state) for state in later for each in present),
        )
        sway = []
        softened = CRACKED_BRACING / GAMMA_CE if self._settings.analysis.stiffness == "cracked" else 1.0
        for block in self._blocks if probes else ():
            assert probes
            moved = {}
            for name in (name for name in block.floors if name in elastic.floors):
                moved[name] = np.zeros((3, len(cases)))
                own = swayed.displacements[elastic.floors[name].in_plan] / more[name]
                moved[name][:, len(GRAVITY) : len(GRAVITY) + len(lateral.cases)] = np.vstack(
                    [block.axes @ own[:2], own[2]]
                )
            loose = tuple(name for name in block.floors if name in held)
            sway.append(Sway(block, moved, buckling[block.id], probes.wall_shares(block), loose, softened))
        return Solution(
            assembly=assembly,
            floors=self._floors,
            restraints=restraints,
            cases=cases,
            forces=_each(lambda *arrays: np.concatenate(arrays, axis=-1), *pieces),
            mixing=_with_other_cases(mixing_of(gravity.columns), len(cases)),
            by_storey=self._by_storey(rigid, on_rigid, gravity, loads),
            resultant=gravity.resultant,
            lateral=lateral,
            pushes=by_floor,
            sway=tuple(sway),
            amplification=factor,
        )

    def _settled(self, gravity: Gravity, restraints: Mapping[str, Restraint]) -> tuple[System, Probes | None, set[str]]:
        """The elastic building, with masonry lifted where it is pulled, and the floors held that nothing braces."""
        system = System(self._assembly, self._floors, restraints, rigid=False)
        model = drawn = self._assembly.model
        if any(tie.may_open for tie in model.ties):
            permanent = _columns(gravity.loads(system), slice(1))
            pressed = -system.tie_forces(permanent, Movement(system.solve(permanent)))[:, 2, 0]
            model = with_open_joints(model, np.add.reduceat(pressed, self._assembly.first_point[:-1]))
        probes = None if self._is_held else Probes(self._structure, system, self._blocks)
        loose = probes.mechanisms() if probes else {}
        if probes and loose:
            holds = (floor_holds(self._idealised, *probes.nodes_of(name), loose[name]) for name in loose)
            model = replace(model, ties=(*model.ties, *chain.from_iterable(holds)))
        if model is not drawn:
            system = System(Assembly(model), self._floors, restraints, rigid=False)
            probes = probes and Probes(self._structure, system, self._blocks)
        return system, probes, set(loose)

    def _buckling(
        self, probes: Probes, forces: Forces, gravity: Gravity, loads: VerticalLoads, weights: Mapping[str, Floats]
    ) -> dict[str, Floats]:
        """By block, under the ultimate combination that weighs most."""
        ultimate = [each.factors for each in combinations(self._code, self._settings.loads) if each.situation == "uls"]
        heaviest, columns = max(ultimate, key=lambda factors: factors @ loads.applied), gravity.columns
        geometric = probes.geometric_work(forces, heaviest[columns.action] * (columns.spans_loaded == 0))
        by_floor = {name: float(weight @ heaviest) for name, weight in weights.items()}
        is_cracked = self._settings.analysis.stiffness == "cracked"
        return {block.id: probes.buckling(block, geometric, by_floor, is_cracked) for block in self._blocks}

    def _amplifications(
        self, buckling: Mapping[str, Floats], weights: Mapping[str, Floats]
    ) -> tuple[float, dict[str, float]]:
        """That of the heaviest block, which the combinations hold; and by floor, what more its own block needs."""

        def weight(block: Block) -> float:
            return sum(weights[name].sum() for name in block.floors)

        needed = {block: amplification(buckling.get(block.id, np.array([NO_BUCKLING]))) for block in self._blocks}
        main = needed[max(needed, key=weight)] if needed else 1.0
        return main, {name: max(own / main, 1.0) for block, own in needed.items() for name in block.floors}

    def _by_storey(self, system: System, on_system: Loads, gravity: Gravity, loads: VerticalLoads) -> Floats:
        structure, ledger, present = self._structure, loads.ledger, gravity.columns.present
        totals = np.zeros((len(gravity.columns.action) + 1, 2))
        totals[: len(present)] = np.column_stack(
            [present == PERMANENT, np.isin(present, np.arange(len(GRAVITY))[IMPOSED])]
        )

        def place(owner: str) -> int:
            return ledger.place_of((structure.floors.get(owner) or structure.parts[owner]).storey)

        freedoms = system.assembly.freedoms
        places = np.repeat([place(body.owner) for body in freedoms.bodies], np.diff(freedoms.first))
        on_bodies = np.zeros((freedoms.count, ledger.storey_columns))
        on_bodies[np.arange(freedoms.count)[:, None], places[:, None] + [0, 1]] = on_system.on_bodies @ totals
        spread = np.eye(ledger.storey_columns)
        on_feet = {name: forces @ totals @ spread[place(name) :][:2] for name, forces in on_system.on_feet.items()}
        split = Loads(on_bodies, on_feet)
        return -system.tie_forces(split, Movement(system.solve(split)))[:, 2]


def _respond(system: System, loads: Loads) -> Forces:
    return system.forces(loads, Movement(system.solve(loads)))


def _staged(system: System, loads: Loads, count: int) -> Forces:
    """The first `count` columns, with the own weight of each stage on what stands by then."""
    assembly, stages = system.assembly, np.arange(system.assembly.stages)
    weight = _columns(loads, slice(-1, None))
    by_stage = Loads(
        weight.on_bodies * (assembly.freedoms.stage[:, None] == stages),
        {name: forces * (system.floors[name].stage == stages) for name, forces in weight.on_feet.items()},
    )
    while_cast = np.cumsum(system.solve(by_stage, stages)[:, ::-1], axis=1)[:, ::-1]
    whole, first = _columns(loads, slice(count)), np.eye(count)[PERMANENT]
    afterwards = Loads(
        whole.on_bodies - weight.on_bodies * first,
        {name: forces - weight.on_feet[name] * first for name, forces in whole.on_feet.items()},
    )
    return system.forces(whole, Movement(system.solve(afterwards), np.ascontiguousarray(while_cast)))


def _columns(loads: Loads, columns: slice) -> Loads:
    on_feet, nodal = ({name: each[:, columns] for name, each in own.items()} for own in (loads.on_feet, loads.nodal))
    return Loads(loads.on_bodies[:, columns], on_feet, nodal)


def _each(function: Callable[..., Floats], *all_forces: Forces) -> Forces:
    """Applies a function to the like arrays of several."""
    results = {}
    for field in fields(Forces):
        values = [getattr(forces, field.name) for forces in all_forces]
        if isinstance(values[0], Mapping):
            results[field.name] = {name: function(*(each[name] for each in values)) for name in values[0]}
        else:
            results[field.name] = function(*values)  # type: ignore[assignment]
    return Forces(**results)  # type: ignore[arg-type]


def _with_other_cases(gravity: Floats, count: int) -> Floats:
    """Each case after the gravity cases was solved as one column, and is the same under every pattern."""
    others = np.eye(count)[len(GRAVITY) :, None].repeat(gravity.shape[1], axis=1)
    return np.concatenate([np.pad(gravity, ((0, 0), (0, 0), (0, count - len(GRAVITY)))), others])


def _weights_by_floor(structure: Structure, loads: VerticalLoads) -> dict[str, Floats]:
    """(GRAVITY,) what each level adds: the floor's own load, and that of the columns and walls under it."""
    weights = {name: loads.total(name) for name in structure.floors}
    for part in structure.parts.values():
        above = [support.upper for support in structure.over(part.id) if support.upper in structure.floors]
        for name in above if part.role in ("column", "wall") else ():
            weights[name] = weights[name] + loads.total(part.id) / len(above)
    return weights
