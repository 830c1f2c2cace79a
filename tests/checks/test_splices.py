import pytest

from tests.checks.column.columns import column, forces, result
from tests.checks.pile import shafts


@pytest.mark.parametrize(
    ("row", "l0", "status"),
    [
        (forces(1000, My=20), 2000, "pass"),
        (forces(1000, My=70), 2000, "unchecked"),  # the kern ends at 400 / 6 = 67 mm
        (forces(-300), 2000, "unchecked"),
        (forces(700), 7000, "unchecked"),  # by its second-order moment
    ],
)
def test_bars_that_butt_in_a_column_pass_only_in_compression(row, l0, status):
    whole = column(row, l0=l0)
    assert result(whole).status == "pass"
    assert result(column(row, l0=l0, cage=whole.cage.model_copy(update={"butt": 1500}))).status == status


def test_bars_that_butt_in_a_pile_pass_only_in_compression():
    shaft = shafts.shaft(cage=shafts.cage().model_copy(update={"butt": 5000}))
    assert [shafts.checked(shaft, shafts.uls(N=N)).status for N in (500, -100)] == ["pass", "unchecked"]
