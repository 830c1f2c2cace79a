"""Times the reading of bars, against IfcOpenShell merely opening the same file.

python -m benchmarks.read_bars [BARS]
"""

import random
import sys
import tempfile
from pathlib import Path

from benchmarks.whole_runs import cost_of

READ = "import sys; from loadpath.ingest import read_building; read_building(sys.argv[1:])"
OPEN = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])"
WRITE = "import sys; from benchmarks.read_bars import write; write(sys.argv[1], *map(int, sys.argv[2:]))"


def write(path: str, bars: int, in_a_set: int) -> None:
    """Half straight bars and half links with three bends, no two sets alike."""
    from samples.builder import Model

    model, chance = Model(), random.Random(1)
    for number in range(bars // in_a_set):
        x, y, z, side = *(chance.uniform(0, 50_000) for _ in range(3)), chance.uniform(200, 400)
        link = [(x, y, z), (x + side, y, z), (x + side, y + side, z), (x, y + side, z), (x, y + 30, z)]
        line, bend = (link, 20) if number % 2 else ([(x, y, z), (x + 10 * side, y, z)], 0)
        model.bars(f"bar {number}", line, 12, bend_radius=bend, count=in_a_set, step=(0, 0, side / 2))
    model.write(Path(path))


def main(bars: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bars.ifc")
        for label, in_a_set in (("in mapped sets of 20", 20), ("as one entity each", 1)):
            cost_of("-c", WRITE, path, str(bars), str(in_a_set))
            ours, theirs = cost_of("-c", READ, path), cost_of("-c", OPEN, path)
            print(
                f"{bars:,} bars {label}: read in {ours.seconds:.1f} s and {ours.megabytes:.0f} MB; IfcOpenShell opens "
                f"the file in {theirs.seconds:.1f} s and {theirs.megabytes:.0f} MB;"
                f" ratio {ours.seconds / theirs.seconds:.2f}"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200_000)
