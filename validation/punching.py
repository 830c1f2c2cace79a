"""Runs the punching check over laboratory tests: `python -m validation.punching DATA [--plot PICTURE]`.

DATA is the folder that holds punching_siburg_336.csv. The measured strength stands for fck, and beta is 1.
"""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loadpath.checks.codes.ec2.punching_2023 import GAMMA_V
from loadpath.checks.codes.national import load_code
from loadpath.checks.slab_column.concrete import at_perimeter, yielding
from loadpath.checks.slab_column.opinions import second_generation
from loadpath.checks.slab_column.tension_bars import reinforced_slab
from loadpath.checks.trail import Trail
from loadpath.model.base import Floats
from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete, Steel, bar_area
from loadpath.model.members.slab_column import BarLayer, PunchingForces, SlabColumn
from loadpath.model.section import Section

TESTS = "punching_siburg_336.csv"


@dataclass(frozen=True)
class Comparison:
    """Test load over predicted resistance, for each test."""

    loads_kN: Floats
    ratios: Floats

    def __str__(self) -> str:
        mean, least = self.ratios.mean(), self.ratios.min()
        return f"{len(self.ratios)} tests, mean {mean:.3f}, CoV {self.ratios.std(ddof=1) / mean:.3f}, least {least:.3f}"


def specimen(row: dict[str, str]) -> SlabColumn:
    d, c_1, f_c = float(row["d_mm"]), float(row["c1_mm"]), float(row["fc_cyl_MPa"])
    layer = BarLayer(diameter=16, spacing=bar_area(16) / (float(row["rho_l_percent"]) / 100 * d), depth=d)
    shape = "circle" if row["column_shape"] == "circular" else "rectangle"
    return SlabColumn(
        section=Section(shape=shape, h=c_1, b=float(row["c2_mm"] or c_1)),
        h=d + 30,  # the thickness plays no part, and some rows lack it
        concrete=Concrete(name="measured", f_ck=f_c, f_ck_cube=f_c),
        steel=Steel(name="measured", f_yk=float(row["fy_MPa"])),
        aggregate=float(row["dg_mm"] or 16),
        bars=(layer, layer),
        beta=1,
        actions=(PunchingForces(V=1e3 * float(row["V_test_kN"])),),
    )


def ratio_2004(member: SlabColumn, code: DesignCode) -> float:
    slab = reinforced_slab(member, code)
    return at_perimeter(Trail("punching.concrete", ""), slab.controls[0], slab)


def ratio_passed(member: SlabColumn, code: DesignCode) -> float:
    """Over the greatest force that passes: vmin counts only while the bars would not yield."""
    slab = reinforced_slab(member, code)
    return max(ratio_2004(member, code), yielding(Trail("punching.concrete", ""), slab.controls[0], slab))


def ratio_2023(member: SlabColumn, code: DesignCode) -> float:
    """With gamma_V taken out again."""
    slab = reinforced_slab(member, code)
    return (second_generation(slab.controls[0], slab, []).utilisation or 0) / GAMMA_V


def compare(folder: Path) -> dict[str, Comparison]:
    with (folder / TESTS).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    members = [specimen(row) for row in rows]
    with_aggregate = [member for member, row in zip(members, rows, strict=True) if row["dg_mm"]]
    design, unfactored = load_code("EC2"), load_code("EC2", overrides={"gamma_c": 1.0})
    cases = {
        "2004": (members, ratio_2004, unfactored),
        "2023": (with_aggregate, ratio_2023, design),
        "2004 design": (members, ratio_passed, design),
        "2004 design, vmin unconditional": (members, ratio_2004, design),
    }
    return {
        name: Comparison(
            np.array([one.actions[0].V / 1e3 for one in tests]), np.array([ratio(one, code) for one in tests])
        )
        for name, (tests, ratio, code) in cases.items()
    }


def plot(comparisons: dict[str, Comparison], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 4.3), layout="constrained")
    titles = ("EN 1992-1-1:2004, factors of 1", "EN 1992-1-1:2023, factors of 1", "EN 1992-1-1:2004, design resistance")
    panels = figure.subplots(1, 3, sharex=True, sharey=True)
    for axes, title, comparison in zip(panels, titles, comparisons.values(), strict=False):
        axes.loglog(comparison.loads_kN / comparison.ratios, comparison.loads_kN, ".", alpha=0.6)
        axes.plot([10, 5000], [10, 5000], color="black", linewidth=0.8)
        axes.set_title(f"{title}\n{comparison}", fontsize=10)
        axes.set_xlabel("Predicted resistance (kN)")
    panels[0].set_ylabel("Test load (kN)")
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()
    found = compare(arguments.data)
    for edition, comparison in found.items():
        print(f"{edition}: {comparison}")
    if arguments.plot:
        plot(found, arguments.plot)
