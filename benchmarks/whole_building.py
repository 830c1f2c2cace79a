"""Builds and solves the whole-building model, beside OpenSees on shells of at most 1 m, and against the storeys.

    python -m benchmarks.whole_building MODEL SETTINGS

The model's walls and slab edges must run along x and y. It needs `pip install openseespy`, with BLAS and LAPACK.
OpenSees solves both gravity states and the wind, but no casting stages, load patterns or buckling.
It exits with status 1 if Loadpath is not five times as fast.
"""

import argparse
import sys
from functools import partial
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import shapely

from benchmarks.floor_plate import flat_slabs, seconds
from loadpath.analysis.building import solve_building
from loadpath.analysis.building.assembly import RIGID
from loadpath.analysis.loads.sampling import divisions
from loadpath.checks.codes.national import load_code
from loadpath.ingest import read_building
from loadpath.ingest.settings_file import read_settings
from loadpath.mapping.structure import build_structure
from loadpath.model.base import Floats
from loadpath.model.cases import of_nature
from loadpath.model.loads import Takedown
from loadpath.model.settings import Settings
from loadpath.model.structure import Floor, Part, Structure

SIZE = 1000.0
SAME_LINE = 200.0
LEAST_RATIO = 5.0


class Peer:
    """The structure on one grid of MITC4 shells, fixed at the top of its foundations."""

    def __init__(self, structure: Structure, rigid: bool = False) -> None:
        """With `rigid` it is the gravity state in which columns do not shorten."""
        from openseespy import opensees

        self.ops, self._tags, self._count = opensees, dict[tuple[int, int, int], int](), 0
        self._rigid = rigid
        floors = sorted((each for each in structure.floors.values() if each.zones), key=lambda each: each.top)
        walls, columns = structure.with_role("wall"), structure.with_role("column")
        self._base = min(part.bottom for part in walls + columns)
        self._levels = np.array([self._base, *((floor.bottom + floor.top) / 2 for floor in floors)])
        marks = np.vstack(
            [
                [column.start[:2] for column in columns],
                [wall.plan.centroid.coords[0] for wall in walls],
                shapely.get_coordinates([floor.outline for floor in floors]),
            ]
        )
        self._lines = [_grid_lines(marks[:, axis]) for axis in (0, 1)]
        opensees.wipe()
        opensees.model("basic", "-ndm", 3, "-ndf", 6)
        opensees.geomTransf("Linear", 1, 0.0, 1.0, 0.0)
        self.areas = {floor.id: self._add_slab(floor) for floor in floors}
        for wall in walls:
            self._add_wall(wall)
        for column in columns:
            self._add_column(column)

    def solve(self, takedown: Takedown) -> dict[str, float]:
        """Solves the floors' permanent and imposed load and each wind case. Returns the top floor's mean sway."""
        ops, lateral, sway = self.ops, takedown.lateral, {}
        assert lateral
        cases = {
            nature: {
                name: [0, 0, -takedown.loads[name].total @ of_nature(takedown.cases, nature)] for name in self.areas
            }
            for nature in ("permanent", "imposed")
        }
        for number, case in enumerate(lateral.cases):
            if case.nature == "wind" and not self._rigid:
                cases[case.name] = {name: [*lateral.forces[name][:2, number], 0] for name in self.areas}
        ops.timeSeries("Constant", 1)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("SparseSYM")
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        for tag, (name, forces) in enumerate(cases.items(), 1):
            ops.pattern("Plain", tag, 1)
            for floor, shares in self.areas.items():
                for node, share in shares.items():
                    ops.load(node, *(share * force for force in forces[floor]), 0.0, 0.0, 0.0)
            ops.analyze(1)
            top = self.areas[next(reversed(self.areas))]
            sway[name] = float(np.hypot(*sum(share * np.array(ops.nodeDisp(n)[:2]) for n, share in top.items())))
            ops.remove("loadPattern", tag)
        return sway

    def _add_slab(self, floor: Floor) -> dict[int, float]:
        """Returns each node's share of the area."""
        section, z, areas = self._section(floor.slabs[0], floor.top - floor.bottom), self._level(floor.top), {}
        for (x0, x1), (y0, y1) in product(*map(pairwise, self._lines)):
            if shapely.contains_xy(floor.outline, (x0 + x1) / 2, (y0 + y1) / 2):
                nodes = [self._node(x, y, z) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
                self.ops.element("ShellMITC4", self._tag(), *nodes, section)
                areas |= {node: areas.get(node, 0.0) + (x1 - x0) * (y1 - y0) for node in nodes}
        total = sum(areas.values())
        return {node: area / total for node, area in areas.items()}

    def _add_wall(self, wall: Part) -> None:
        section, along = self._section(wall, wall.width), int(abs(wall.direction[1]) > 0.5)
        start, end = np.sort([self._snapped(wall.start), self._snapped(wall.end)], axis=0)
        steps = [place for place in self._lines[along] if start[along] <= place <= end[along]]
        points = [(start[0], place) if along else (place, start[1]) for place in steps]
        low, high = self._level(wall.bottom), self._level(wall.top)
        for (first, second), (z0, z1) in product(pairwise(points), pairwise(_divided(low, high))):
            nodes = [self._node(*point, z) for point, z in ((first, z0), (second, z0), (second, z1), (first, z1))]
            self.ops.element("ShellMITC4", self._tag(), *nodes, section)

    def _add_column(self, column: Part) -> None:
        assert column.section
        E, area = column.spec.concrete.E_cm, column.section.area
        ends = [self._node(*self._snapped(column.start), self._level(z)) for z in (column.bottom, column.top)]
        inertia = area**2 / 12
        self.ops.element(
            "elasticBeamColumn",
            self._tag(),
            *ends,
            area * (RIGID if self._rigid else 1),
            E,
            E / 2.4,
            inertia / 6,
            inertia,
            inertia,
            1,
        )

    def _section(self, part: Part, thickness: float) -> int:
        self.ops.section(
            "ElasticMembranePlateSection", tag := self._tag(), part.spec.concrete.E_cm, 0.2, thickness, 0.0
        )
        return tag

    def _node(self, x: float, y: float, z: float) -> int:
        key = round(x), round(y), round(z)
        if key not in self._tags:
            self._tags[key] = len(self._tags) + 1
            self.ops.node(self._tags[key], float(x), float(y), float(z))
            if z == self._base:
                self.ops.fix(self._tags[key], *[1] * 6)
        return self._tags[key]

    def _snapped(self, point: Floats) -> list[float]:
        return [lines[np.abs(lines - place).argmin()] for lines, place in zip(self._lines, point, strict=False)]

    def _level(self, z: float) -> float:
        return float(self._levels[np.abs(self._levels - z).argmin()])

    def _tag(self) -> int:
        self._count += 1
        return self._count


def _grid_lines(marks: Floats) -> Floats:
    lines: list[float] = []
    for mark in marks.tolist():
        if all(abs(mark - line) > SAME_LINE for line in lines):
            lines.append(mark)
    return np.unique(np.concatenate([_divided(*pair) for pair in pairwise(sorted(lines))]))


def _divided(low: float, high: float) -> Floats:
    return np.linspace(low, high, divisions(high - low, SIZE) + 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("settings", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--storeys", type=int, nargs="*", default=(5, 10, 20, 40))
    arguments = parser.parse_args()
    settings = read_settings(arguments.settings)
    structure, code = build_structure(read_building([arguments.model]), settings), load_code(settings.code)
    takedown, sway = solve_building(structure, settings, code), {}
    ours = seconds(lambda: solve_building(structure, settings, code), arguments.repeats)
    elastic = seconds(lambda: sway.update(Peer(structure).solve(takedown)), arguments.repeats)
    theirs = elastic + seconds(lambda: Peer(structure, rigid=True).solve(takedown), arguments.repeats)
    (block,) = takedown.sway
    top = block.displacement[block.block.floors[-1]][0, [case.name for case in takedown.cases].index("W+x")]
    print(f"Loadpath {ours:.2f} s, OpenSees {theirs:.2f} s: {theirs / ours:.1f} times as fast")
    print(f"Against its elastic state alone, {elastic:.2f} s: {elastic / ours:.1f} times as fast")
    print(f"Top sway under W+x: {top:.2f} mm against {sway['W+x']:.2f} mm")
    for storeys in arguments.storeys:
        taken = seconds(partial(solve_building, flat_slabs(storeys, 6, 5), Settings(), code), 1)
        print(f"{storeys} unequal storeys on 30 columns: {taken:.2f} s, {taken / storeys:.3f} s a storey")
    return int(theirs < LEAST_RATIO * ours)


if __name__ == "__main__":
    sys.exit(main())
