"""Runs the pile checks over two laboratory piles and over circular columns that failed in shear.

python validation/piles.py DATA_FOLDER [PLOT.png]
"""

import csv
import statistics
import sys
from pathlib import Path

from loadpath.checks.codes.national import load_code
from loadpath.checks.pile.curvature import MeanConcrete, moment_curvature
from loadpath.checks.pile.resistance import envelope
from loadpath.checks.pile.shear import second_opinions, shear
from loadpath.model.cage import Cage, Links
from loadpath.model.code import DesignCode
from loadpath.model.forces import SectionForces
from loadpath.model.materials import Concrete
from loadpath.model.members.pile import Shaft
from loadpath.model.rings import even_ring
from loadpath.model.section import Section

Test = dict[str, float]

FILE = "circular_columns_aci369_172.csv"
DESIGN = load_code("EC2")
MEAN = load_code("EC2", overrides={"gamma_c": 1.0, "gamma_s": 1.0})
BROKEN = ((2900.0, 250e3), (2730.0, 212e3))  # span and load of the three-point tests (Persyn, Ghent University, 2007)


def round_shaft(D: float, f_c: float, cage: Cage) -> Shaft:
    """Made in a laboratory: full size, with its cage in place."""
    concrete = Concrete(name="", f_ck=f_c, f_ck_cube=f_c)
    return Shaft(section=Section(shape="circle", h=D, b=D), concrete=concrete, cage=cage, cast_in_ground=False)


def laboratory_piles() -> None:
    tested = round_shaft(420, 25, Cage(bars=even_ring(6, 20, 135), f_yk=580))
    curve = moment_curvature(tested, MeanConcrete(f_cm=22.5, E_cm=27_000, f_ct=2.65, eps_c1=1.84e-3))
    assert curve and curve.M_y
    M_Rd = envelope(round_shaft(420, 25, Cage(bars=even_ring(6, 20, 135))), load_code("EC2-BE")).M_Rd(0).min()
    moments = {"cracking": curve.M_r, "first yield": curve.M_y, "failure": curve.M_u, "design": M_Rd}
    print(
        f"I1 {curve.I_1:.3g}, I2 {curve.I_2:.3g} mm4;", ", ".join(f"{k} {M / 1e6:.1f} kNm" for k, M in moments.items())
    )
    for span, load in BROKEN:
        loads = ", ".join(f"{name} {4 * M / span / 1e3:.1f} kN" for name, M in moments.items())
        print(f"span {span:.0f}: {loads}; broke at {load / 1e3:.0f} kN, ratio {load * span / 4 / curve.M_u:.2f}")


def read_tests(folder: Path) -> list[Test]:
    """Those whose flexural capacity exceeds their shear capacity, as the database computes both."""
    with (folder / FILE).open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if float(row["computed_Vflex_over_Vshear"] or 0) > 1]
    return [
        {key: float(text) for key, text in row.items() if key.endswith(("_mm", "_MPa", "_kN", "n_bars"))}
        for row in rows
    ]


def resistances(test: Test, code: DesignCode) -> dict[str, float]:
    """In kN. The table does not tell hoops from spirals, so all are hoops."""
    D, hoop, bar = test["D_mm"], test["hoop_dia_mm"], test["bar_dia_mm"]
    radius = D / 2 - test["clear_cover_mm"] - hoop / 2
    links = Links(diameter=hoop, spacing=test["hoop_spacing_mm"], form="hoops", radius=radius, f_yk=test["fyw_MPa"])
    cage = Cage(bars=even_ring(int(test["n_bars"]), bar, radius - (hoop + bar) / 2), links=links, f_yk=test["fy_MPa"])
    column = round_shaft(D, test["fc_MPa"], cage)
    forces = [SectionForces(N=test["N_compression_kN"] * 1e3, Vz=test["V_max_test_kN"] * 1e3)]
    checks = (shear(column, forces, code), *second_opinions(column, forces, code))
    return {check.id: float(check.values["VRd_kN"] or 0) for check in checks}


def plot(tests: list[Test], path: Path) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    spans = [test["shear_span_a_mm"] / test["D_mm"] for test in tests]
    for code, label, marker in ((MEAN, "partial factors 1", "o"), (DESIGN, "design resistance", "x")):
        ratios = [test["V_max_test_kN"] / resistances(test, code)["pile.shear"] for test in tests]
        axes.scatter(spans, ratios, s=16, alpha=0.7, marker=marker, label=label)
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="shear span a / D", ylabel="test / prediction", ylim=(0, None))
    axes.legend()
    figure.savefig(path, dpi=110)


def main(folder: Path, picture: Path | None) -> None:
    laboratory_piles()
    tests = read_tests(folder)
    for check in ("pile.shear", "pile.shear_standard", "pile.shear_rectangle"):
        mean, design = ([t["V_max_test_kN"] / resistances(t, code)[check] for t in tests] for code in (MEAN, DESIGN))
        average = statistics.mean(mean)
        print(f"{check}: {len(tests)} tests, mean {average:.2f}, CoV {statistics.stdev(mean) / average:.2f}, ", end="")
        print(f"{sum(ratio < 1 for ratio in design)} below the design resistance (least ratio {min(design):.2f})")
    if picture:
        plot(tests, picture)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
