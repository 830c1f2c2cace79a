"""Runs the transfer-wall check over laboratory tests of deep beams.

python validation/deep_beams.py DATA_FOLDER [PLOT.png]
"""

import csv
import math
import statistics
import sys
from dataclasses import replace
from pathlib import Path

from scipy.optimize import brentq

from loadpath.checks.codes.national import load_code
from loadpath.checks.transfer_wall import solved
from loadpath.checks.transfer_wall.ties import BAND
from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete, Steel
from loadpath.model.members.deep_member import BarSet, Load, LoadCase, Patch, Reinforcement, Run
from loadpath.model.members.transfer_wall import TransferWall

Test = dict[str, float]

FILE = "deep_beams_megahed_840.csv"
NARROW_PLATE = 25.0  # the baseline leaves out tests with a top plate up to this
DESIGN = load_code("EC2")
MEAN = load_code("EC2", overrides={"gamma_c": 1.0, "gamma_s": 1.0})
_BARS = 8


def read_tests(folder: Path) -> list[Test]:
    with (folder / FILE).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [{key: float(text) for key, text in row.items() if key not in ("researcher", "specimen")} for row in rows]


def specimen(test: Test, V: float) -> TransferWall:
    """The table gives no span, so each beam has two loads that stand a depth apart, and bars that are anchored."""
    h, d, b, a, f_y = (test[key] for key in ("h_mm", "d_mm", "b_mm", "shear_span_a_mm", "fy_MPa"))
    h = min(h, d / (1 - 0.99 * BAND))  # a few beams have their bars higher up than a tie counts; d is kept
    top, bottom = test["top_plate_width_mm"], test["bottom_plate_width_mm"]
    end, span = bottom / 2, 2 * a + max(h, top)
    phi = math.sqrt(4 * test["rho_l_ratio"] * b * d / (_BARS * math.pi))
    runs = (Run(phi, 0, 0, h - d, span + bottom, 0, h - d),) * _BARS

    def web(kind: str) -> BarSet | None:
        area = test[f"rho_{kind}_ratio"] * test[f"fy{kind}_MPa"] / f_y * b  # as steel of the tie's strength
        return BarSet(diameter=10, spacing=2 * math.pi * 25 / area) if area else None

    return TransferWall(
        length=span + bottom,
        height=h,
        thickness=b,
        concrete=Concrete(name="", f_ck=test["fc_MPa"], f_ck_cube=test["fc_MPa"]),
        steel=Steel(name="", f_yk=f_y),
        supports=tuple(Patch(x=x, length=bottom, width=b) for x in (end, end + span)),
        reinforcement=Reinforcement(runs=runs, modelled=True, vertical=web("v"), horizontal=web("h")),
        cases=(LoadCase(loads=tuple(Load(x=x, force=V, length=top, width=b) for x in (end + a, end + span - a))),),
    )


def utilisation(test: Test, V: float, code: DesignCode) -> float:
    """The worst of tie, struts, nodes and shear. Minimum steel and detailing are no part of the strength."""
    solution = solved(specimen(test, V), code)
    ties = [tie.T / (tie.steel.area * tie.basis.f_yd) for tie in solution.web.ties.values()]
    nodes = [replace(joint, dowels=0.0).utilisation() for joint in solution.web.joints.values()]
    return max(*ties, *nodes, solution.demands["struts"][1], solution.demands["shear"][1])


def resistance(test: Test, code: DesignCode) -> float:
    measured = test["V_test_kN"] * 1e3
    return measured * math.exp(
        brentq(lambda n: math.log(utilisation(test, measured * math.exp(n), code)), -4, 2, xtol=2e-3)
    )


def is_unsafe(test: Test) -> bool:
    """Whether the design check passes the load that broke the beam."""
    return utilisation(test, test["V_test_kN"] * 1e3, DESIGN) <= 1


def plot(tests: list[Test], ratios: list[float], path: Path) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for has_links, label in ((False, "without links"), (True, "with links")):
        chosen = [pair for pair in zip(tests, ratios, strict=True) if bool(pair[0]["rho_v_ratio"]) == has_links]
        axes.scatter(
            [test["a_over_d"] for test, _ in chosen], [ratio for _, ratio in chosen], s=9, alpha=0.6, label=label
        )
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="shear span a / d", ylabel="test / prediction, partial factors 1", ylim=(0, None))
    axes.legend()
    figure.savefig(path, dpi=110)


def main(folder: Path, picture: Path | None) -> None:
    tests = read_tests(folder)
    ratios = {id(test): test["V_test_kN"] * 1e3 / resistance(test, MEAN) for test in tests}
    wide = [test for test in tests if test["top_plate_width_mm"] > NARROW_PLATE]
    for name, chosen in (("all", tests), (f"top plate over {NARROW_PLATE:.0f} mm", wide)):
        values = [ratios[id(test)] for test in chosen]
        mean, unsafe = statistics.mean(values), sum(map(is_unsafe, chosen))
        print(f"{name}: {len(chosen)} tests, mean {mean:.3f}, CoV {statistics.stdev(values) / mean:.3f}, ", end="")
        print(f"{unsafe} below the design resistance ({unsafe / len(chosen):.2%})")
    if picture:
        plot(wide, [ratios[id(test)] for test in wide], picture)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
