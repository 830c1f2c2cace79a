"""The section solver beside the fibre integrator of structuralcodes, on the same seeded sections.

    python -m benchmarks.section_solver [--sections 5000] [--peer 40]

Both are timed in CPU seconds on sections that are already built and, for the peer, already meshed. It exits with status
1 if ours is less than 100 times faster per section, or differs by over 0.5 % from the peer's exact integrator.
"""

import argparse
import sys
import time

import numpy as np

from loadpath import mechanics
from tests.mechanics.peer import peer_calculator, peer_moments, random_section

LEAST_SPEED_UP = 100
GREATEST_DIFFERENCE = 0.005


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sections", type=int, default=5000)
    parser.add_argument("--peer", type=int, default=40, help="how many of them the peer solves")
    arguments = parser.parse_args()

    rng = np.random.default_rng(0)
    sections = [random_section(rng, "rectangle") for _ in range(arguments.sections)]
    start = time.process_time()
    batch = mechanics.Sections.of(sections)
    stacking = (time.process_time() - start) / len(batch)
    N = mechanics.axial_limits(batch)[1] * rng.uniform(0, 0.65, len(batch))
    angle = rng.uniform(0, 2 * np.pi, len(batch))

    start = time.process_time()
    state = mechanics.ultimate(batch, N, angle)
    ours = (time.process_time() - start) / len(batch)

    theirs, differences = [], []
    for number, section in enumerate(sections[: arguments.peer]):
        fibres = peer_calculator(section, "fiber")
        peer_moments(fibres, 0.0, 0.0)
        start = time.process_time()
        peer_moments(fibres, N[number], angle[number])
        theirs.append(time.process_time() - start)
        M_u, M_v = peer_moments(peer_calculator(section), N[number], angle[number])
        differences.append(np.hypot(state.M_u[number] - M_u, state.M_v[number] - M_v) / np.hypot(M_u, M_v))

    speed_up = np.mean(theirs) / ours
    print(
        f"Loadpath         {ours * 1e6:8.1f} µs a solve, and {stacking * 1e6:.1f} µs once to put a section in a batch"
    )
    print(f"structuralcodes  {np.mean(theirs) * 1e6:8.1f} µs a solve")
    print(f"{speed_up:.0f} times faster; greatest difference {100 * max(differences):.3f} %")
    return int(speed_up < LEAST_SPEED_UP or max(differences) > GREATEST_DIFFERENCE)


if __name__ == "__main__":
    sys.exit(main())
