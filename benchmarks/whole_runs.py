"""Times `loadpath check` as a whole process: against IfcOpenShell on the same file, and against building size.

python -m benchmarks.whole_runs models FILE...
python -m benchmarks.whole_runs tower
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

OPEN_AND_MESH = """
import sys, ifcopenshell, ifcopenshell.geom
model, settings = ifcopenshell.open(sys.argv[1]), ifcopenshell.geom.settings()
shapes = ifcopenshell.geom.iterator(settings, model, int(sys.argv[2]))
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(*arguments: str | Path, memory: bool = False) -> Cost:
    """Memory is the peak, sampled four times a second, of the process and its children, with shared pages once."""
    start, peak = time.perf_counter(), 0
    child = psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while memory and child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_full_info().pss for each in (child, *child.children(recursive=True))))
        time.sleep(0.25)
    if child.wait() not in (0, 1):
        raise SystemExit(f"{arguments[-4:]} ended with status {child.returncode}")
    return Cost(time.perf_counter() - start, peak / 2**20)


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


def against_size(out: Path, repeats: int) -> None:
    """Sampling the memory takes processor time, so it has a run of its own."""
    costs = []
    for storeys in (4, 40):
        model = out / f"tower-{storeys}.ifc"
        cost_of("-m", "benchmarks.tower", str(storeys), model)
        command = ("-m", "loadpath", "check", model, "--out", out)
        megabytes = cost_of(*command, memory=True).megabytes
        times = [cost_of(*command).seconds for _ in range(repeats)]
        costs.append(cost := Cost(statistics.median(times), megabytes))
        members = len(json.loads((out / "results.json").read_bytes())["members"])
        print(f"{storeys} storeys, {members:,} members, all reports: {cost.seconds:.1f} s", end=" ")
        print(f"({min(times):.1f} to {max(times):.1f}), {megabytes:.0f} MB")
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
            against_size(Path(out), arguments.repeats)
        for model in arguments.files:
            against_meshing(model, Path(out), arguments.repeats)


if __name__ == "__main__":
    main()
