"""The load takedown of flat slabs, against a bare sparse factorisation of a plate of the same size.

    python -m benchmarks.floor_plate [--floors 40]

It exits with status 1 if a floor of 3,000 m2 with 100 columns takes over 2 s.
"""

import argparse
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from scipy import sparse
from scipy.sparse.linalg import splu

from loadpath.analysis.takedown import take_down
from loadpath.checks.codes.national import load_code
from loadpath.ingest import read_building
from loadpath.mapping.structure import build_structure
from loadpath.model.settings import Settings
from loadpath.model.structure import Structure
from samples.builder import Model, rectangle

BAY = 6000
STOREY = 3200
MOST_SECONDS = 2.0


def flat_slabs(floors: int, columns_x: int, columns_y: int, *, equal: bool = False) -> Structure:
    """Unless the floors are equal, each has its own overhang and its own opening."""
    model, chance = Model(), random.Random(1)
    length, width = (columns_x - 1) * BAY, (columns_y - 1) * BAY
    for level in range(floors):
        if equal:
            chance.seed(1)
        top, edge = (level + 1) * STOREY, 400 + 10 * chance.randrange(20)
        x, y = BAY * chance.randrange(columns_x - 1), BAY * chance.randrange(columns_y - 1)
        model.storey(f"{level:02}", level * STOREY)
        void = rectangle(x + 1500, y + 1500, x + 4500, y + 4500)
        model.slab(f"S{level}", rectangle(-edge, -edge, length + edge, width + edge), top, 280, openings=[void])
        for i in range(columns_x):
            for j in range(columns_y):
                model.column(f"C{level}-{i}-{j}", (i * BAY, j * BAY), top - STOREY, top - 280, size=(500, 500))
    with tempfile.TemporaryDirectory() as folder:
        return build_structure(read_building([model.write(Path(folder) / "slabs.ifc")]), Settings())


def seconds(job: Callable[[], object], repeats: int) -> float:
    """The least processor time."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floors", type=int, default=40)
    floors, settings, code = parser.parse_args().floors, Settings(), load_code()
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(120, 120))
    laplacian = sparse.kronsum(line, line)
    biharmonic = (laplacian @ laplacian).tocsc()
    reference = seconds(lambda: splu(biharmonic, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}), 3)
    print(f"reference: factorising a plate of 14,400 unknowns  {reference:6.2f} s")

    def timed(label: str, structure: Structure, repeats: int) -> float:
        taken = seconds(lambda: take_down(structure, settings, code), repeats)
        print(f"{label:50} {taken:6.2f} s  {taken / reference:6.1f} x")
        return taken

    single = timed("one floor of 3,000 m2 on 100 columns", flat_slabs(1, 10, 10), 3)
    timed(f"{floors} unequal floors on 126 columns", flat_slabs(floors, 14, 9), 1)
    timed(f"{floors} equal floors on 126 columns", flat_slabs(floors, 14, 9, equal=True), 1)
    return int(single > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
