"""Published and recorded column examples beside our values, as a Markdown table.

python -m validation.columns
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from loadpath.checks.codes.national import load_code
from loadpath.checks.column import check
from loadpath.model.cage import Cage, Links, laid_out
from loadpath.model.forces import SectionForces
from loadpath.model.grades import parse_concrete
from loadpath.model.members.column import Buckling, Column
from loadpath.model.section import Section

UK = load_code("EC2", overrides={"alpha_cc": 0.85})


class Figure(NamedTuple):
    example: str
    key: str
    published: float
    ours: float


def figures() -> Iterator[Figure]:
    fixity = Buckling(k_foot=0.53, k_head=0.53)
    jrc = _column((500, 500), "C30/37", (12, 28.2), 24, 4000, [(4384, 0, 0, None)], strong=fixity, weak=fixity)
    yield from _compared("JRC 3.2.2.4", jrc, 0, load_code("EC2"), l0_mm=3100, e_i_mm=7.75, K_r=0.62, **{"lambda": 21.5})

    a = _column((500, 300), "C50/60", (8, 12), 30, 5700, [(1155, 15, 14.6, None)], (5276.2, 3466.3), phi_ef=1.65)
    b = _column((600, 400), "C30/37", (6, 20), 25, 5750, [(1816, 121.6, 83, None)], (4665.5, 4752.6), phi_ef=1.375)
    keys = ("lambda", "lambda_lim", "K_phi", "M02_kNm", "M2_kNm", "MEd_kNm", "MRd_kNm")
    for name, column, axis, row in (
        ("TCC53 a, strong", a, 0, (36.55, 21.98, 1.588, 27.76, 67.61, 95.38, 276.86)),
        ("TCC53 a, weak", a, 1, (40.02, 21.98, 1.550, 23.10, 50.73, 73.83, 160.76)),
        ("TCC53 b, strong", b, 0, (26.94, 19.49, 1.441, 139.27, 61.74, 201.00, 439.00)),
        ("TCC53 b, weak", b, 1, (41.16, 19.49, 1.310, 101.32, 89.88, 191.20, 325.69)),
    ):
        yield from _compared(name, column, axis, UK, **dict(zip(keys, row, strict=True)))

    for D, grade, bars, cover, length, l0, N, M, phi_ef, M_i, M_Ed, M_Rd in (
        (600, "C25/30", (12, 16), 40, 7000, 6087.8, 2725, 156.1, 2.530, 31.35, 246.27, 345.63),
        (500, "C35/45", (8, 20), 30, 6000, 5747.7, 2264, 192.7, 1.293, 26.56, 252.51, 303.66),
    ):
        rows = [(N, M, 0, "top"), (N, 0, 0, "bottom")]  # the applied moments, to which the sheet adds ei N
        column = _column((D,), grade, bars, cover, length, rows, (l0, l0), phi_ef=phi_ef)
        yield from _compared(f"TCC54 Ø{D}", column, 0, UK, e_i_mm=1e3 * M_i / N, MEd_kNm=M_Ed, MRd_kNm=M_Rd)

    vbc = _column((400, 300), "B25", None, 30, 3000, [(1000, 0, 0, None)], (3000, 3000))
    yield from _compared(
        "VBC 300 × 400",
        vbc,
        1,
        load_code("VBC-1995"),
        alpha_n=0.56,
        lambda_h_lim=9.4,
        e_0_mm=10,
        e_c_mm=13.8,
        e_t_mm=30,
    )


def _column(
    size: tuple[float, ...],
    grade: str,
    bars: tuple[int, float] | None,
    cover: float,
    length: float,
    rows: list[Any],
    l0: tuple[float, float] | None = None,
    **more: Any,
) -> Column:
    section = Section(shape="rectangle" if len(size) == 2 else "circle", h=size[0], b=size[-1])
    if bars:
        placed = laid_out(section, [bars[1]] * bars[0], cover + 8)
        more["cage"] = Cage(bars=placed, links=Links(diameter=8, spacing=200), placed=False)
    if l0:
        more |= {"strong": Buckling(l0=l0[0]), "weak": Buckling(l0=l0[1])}
    forces = [SectionForces(N=N * 1e3, My=My * 1e6, Mz=Mz * 1e6, end=end) for N, My, Mz, end in rows]
    return Column(section=section, length=length, concrete=parse_concrete(grade), cover=cover, forces=forces, **more)


def _compared(example: str, column: Column, axis: int, code: Any, **published: float) -> Iterator[Figure]:
    values: dict[str, Any] = check([column], code)[0].checks[axis].values
    return (Figure(example, key, value, values[key]) for key, value in published.items())


if __name__ == "__main__":
    print("| Example | Value | Published | Loadpath | Ratio |\n|---|---|---|---|---|")
    for example, key, published, ours in figures():
        print(f"| {example} | {key} | {published:.5g} | {ours:.5g} | {ours / published:.3f} |")
