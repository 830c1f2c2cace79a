import numpy as np
import pytest

from samples.builder import Model
from tests.reports.frame import CORNERS, checked

PUSHED = """
[analysis]
stiffness = "gross"
foundations = "fixed"
column_ends = "pinned"

[checks]
kinds = ["stability"]

[[wind.force]]
storey = "First"
x_kN = 40
y_kN = 20
"""


@pytest.fixture(scope="module")
def analysis():
    """A slab hinged on four cantilevers of 300 x 300 mm in C30/37, pushed by 40 kN along x."""
    model = Model("Table")
    model.storey("Ground", 0)
    model.storey("First", 3000)
    for name, at in CORNERS.items():
        model.column(name, at, 0, 2750)
        model.footing(f"Pad {name}", at, 0, (1500, 1500, 500))
    model.slab("Slab", [(0, 0), (6000, 0), (6000, 6000), (0, 6000)], 3000, 250)
    return checked(model, PUSHED)[1].analysis


def test_the_sway_is_that_of_four_cantilevers_and_the_hinges_are_shown(analysis):
    frame = analysis.wireframe
    sway = next(contour for contour in frame.contours if contour.name == "Sway under W+x")
    top = sway.displacement[frame.nodes[:, 2] > 2800]
    clear, to_the_top = (10e3 * length**3 / (3 * 33_000 * 300**4 / 12) for length in (2750, 3000))
    assert clear < top[:, 0].min() <= top[:, 0].max() < to_the_top
    assert np.abs(top[:, 1:]).max() < 0.01 * clear
    assert np.abs(sway.displacement[frame.nodes[:, 2] < 0]).max() == 0

    path = analysis.load_path
    assert [path.parts[each.lower].role for each in path.supports if each.is_hinged] == ["column"] * 4


def test_the_foundations_take_the_wind_and_its_moment(analysis):
    winds = [case for load in analysis.load_path.foundations for case in load.cases if case.case == "W+x"]
    assert [case.Fx_kN for case in winds] == pytest.approx([10] * 4, abs=0.1)
    assert all(10 * 2.75 <= case.My_kNm <= 10 * 3.0 for case in winds)


def test_the_slab_sags_most_between_its_columns(analysis):
    frame = analysis.wireframe
    deflection = next(contour for contour in frame.contours if contour.name.startswith("Deflection"))
    lowest = deflection.displacement[:, 2].argmin()
    assert frame.nodes[lowest, :2] == pytest.approx((3000, 3000), abs=500)
    assert deflection.values[lowest] == -deflection.displacement[lowest, 2] > 0
