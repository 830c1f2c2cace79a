"""Times `loadpath check` as a whole process: against IfcOpenShell on the same file, and against building size.

python -m benchmarks.whole_runs models FILE...
python -m benchmarks.whole_runs tower
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

OPEN_AND_MESH = """
import sys, ifcopenshell, ifcopenshell.geom
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), ifcopenshell.open(sys.argv[1]), int(sys.argv[2]))
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""
WRITE_TOWER = (
    "import sys, pathlib; from benchmarks.tower import tower; tower(int(sys.argv[1])).write(pathlib.Path(sys.argv[2]))"
)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(*arguments: str | Path) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        raise SystemExit(f"{arguments[-4:]} ended with status {child.returncode}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def against_meshing(model: Path, out: Path, repeats: int) -> None:
    commands = (
        ("-m", "loadpath", "check", model, "--formats", "json,ifc", "--out", out),
        ("-c", OPEN_AND_MESH, model, "1"),
        ("-c", OPEN_AND_MESH, model, "2"),
    )
    rounds = [[cost_of(*command).seconds for command in commands] for _ in range(repeats)]
    ours, one, two = (statistics.median(seconds) for seconds in zip(*rounds, strict=True))
    print(
        f"{model.name}: Loadpath {ours:.2f} s; IfcOpenShell {one:.2f} s on one thread and {two:.2f} s on two;", end=" "
    )
    print(f"ratios {ours / one:.2f} and {ours / two:.2f}")


def against_size(out: Path) -> None:
    costs = []
    for storeys in (4, 40):
        model = out / f"tower-{storeys}.ifc"
        cost_of("-c", WRITE_TOWER, str(storeys), model)
        costs.append(cost := cost_of("-m", "loadpath", "check", model, "--out", out))
        members = len(json.loads((out / "results.json").read_bytes())["members"])
        print(f"{storeys} storeys, {members:,} members, all reports: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    small, large = costs
    print(f"Ten times the size: {large.seconds / small.seconds:.1f} times the time,", end=" ")
    print(f"{large.megabytes / small.megabytes:.1f} times the memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=("models", "tower"))
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as out:
        if arguments.what == "tower":
            against_size(Path(out))
        for model in arguments.files:
            against_meshing(model, Path(out), arguments.repeats)


if __name__ == "__main__":
    main()
