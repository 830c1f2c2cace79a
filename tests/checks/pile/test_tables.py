"""The tables of Persyn (Ghent University, 2007), read where they lie, within 0.5 % or their printed precision."""

import re

import pytest

from loadpath.checks.pile import tables
from loadpath.checks.pile.tables import Ring
from loadpath.model.profiles import catalogue


@pytest.fixture(scope="module")
def printed(shared):
    """The rows that begin with `first` and have `columns` cells, in the text between two marks."""
    text = (shared / "sources" / "secant-pile-walls.txt").read_text(encoding="utf-8")

    def rows(after, before, first, columns):
        start = text.index(after)
        lines = re.sub(r"</?b>|β", "", text[start : text.index(before, start)]).replace(",", ".").splitlines()
        cells = ([cell.replace(" ", "").strip("=") for cell in line.strip().split("\t")] for line in lines)
        return [row for row in cells if len(row) == columns and re.fullmatch(first, row[0])]

    return rows


def near(cell):
    return pytest.approx(abs(float(cell)), rel=0.005, abs=10.0 ** -len(cell.partition(".")[2]))


def test_all_of_table_2_1(printed):
    rows = printed("Onderstaande tabel is geldig", "Optimaal materiaalverbruik", r"0\.\d+", 5)
    assert len(rows) == 40
    for row, ours in zip(rows, tables.bending(Ring()), strict=True):
        assert list(ours.values()) == [near(cell) for cell in row]


def test_table_2_18_with_a_displaced_cage(printed):
    rows = printed("Procentueel gezien", "Om de invloed van de excentriciteiten", r"0\.\d+", 4)
    assert len(rows) == 5
    for omega, centred, displaced, _ in rows:
        assert tables.bending(Ring(), [float(omega)])[0]["mu"] == near(centred)
        assert tables.bending(Ring(chi=0.1), [float(omega)])[0]["mu"] == near(displaced)


@pytest.mark.parametrize(
    ("after", "before", "columns", "rigid", "axis"),
    [
        ("gegeven in Tabel 2-14", "Tabel 2-14:", 4, False, 0),
        ("Star-plastisch rekenmodel", "Tabel 2-16:", 3, True, 0),
        ("Tabel 2-17:", "2.2 Samengestelde", 3, True, 1),
    ],
    ids=["2-14", "2-16", "2-17"],
)
def test_the_tables_of_profiles(printed, after, before, columns, rigid, axis):
    rows = printed(after, before, r"IPE\w+", columns)
    assert len(rows) == 11
    for name, M, x, *_ in rows:
        state = tables.with_profile(420, 25, catalogue()[name], rigid=rigid)
        assert (state.M[axis] / 1e6, state.x[axis]) == (near(M), near(x)), name


def test_all_of_table_4_1(printed):
    rows = printed("worden volgende tabellen verkregen", "Tabel 4-1:", r"0\.\d", 9)
    assert len(rows) == 5
    for beta, *deltas in rows:
        ours = [tables.balanced_service(Ring(float(beta), f_ck=f_ck, count=6)).delta for f_ck in tables.GRADES]
        assert ours == [near(delta) for delta in deltas]


@pytest.mark.parametrize(("name", "M"), [("IPE80", 27.80), ("IPE200", 69.8), ("IPE270", 83.2), ("IPE270A", 79.2)])
def test_the_weak_axis_as_direct_integration_gives_it(name, M):
    assert tables.with_profile(420, 25, catalogue()[name], rigid=False).M[1] / 1e6 == pytest.approx(M, rel=0.005)


@pytest.mark.parametrize(("chi", "A_s"), [(0, 1398), (0.1, 1594)])
def test_sizing_for_balanced_strains(chi, A_s):
    assert tables.balanced_size(100e6, Ring(chi=chi, count=6)) == pytest.approx((451, A_s), rel=0.002)


def test_no_steel_balances_strong_concrete_in_service():
    assert tables.balanced_service(Ring(f_ck=50, f_yk=400)) is None
