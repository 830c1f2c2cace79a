import pytest

from samples.builder import Model, rectangle
from tests.analysis.takedowns import BARE, PINNED, run

STEEL = {"material": "Steel S355"}
ON_SEAT = 10 * 5.66 / 2 * 0.25  # kNm


def head_moments(folder, places, analysis, clear=20, **beam_options):
    """kNm, of columns of 300 mm in a row, with beams between them that carry 10 kN/m."""
    model = Model()
    for number, x in enumerate(places):
        model.column(f"C{number}", (x, 0), 0, 3000, size=(300, 300))
        if number:
            ends = (places[number - 1] + 150 + clear, 0), (x - 150 - clear, 0)
            model.beam(f"B{number}", *ends, 3400, 200, 400, **beam_options)
    result = run(model, folder, analysis=analysis, loads=BARE | {"line": [{"on": "B*", "permanent_kN_m": 10}]})
    return [result.loads(f"C{number}").head_moment[0, 0].sum() / 1e6 for number in range(len(places))]


def test_a_hinged_beam_loads_its_column_100_mm_from_the_face(tmp_path):
    assert head_moments(tmp_path, [0, 6000], PINNED) == pytest.approx([ON_SEAT, -ON_SEAT], rel=0.02)


def test_so_does_a_steel_beam_on_a_fixed_column(tmp_path):
    assert head_moments(tmp_path, [0, 6000], {}, **STEEL)[0] == pytest.approx(ON_SEAT, rel=0.02)


@pytest.mark.parametrize("method", ["plate", "tributary"])
def test_between_two_hinged_beams_a_column_takes_the_difference(tmp_path, method):
    moments = head_moments(tmp_path, [0, 9000, 12_000], PINNED | {"method": method}, **STEEL)
    assert moments[1] == pytest.approx(10 * (2.66 - 8.66) / 2 * 0.25, rel=0.03)


def test_a_beam_on_the_head_of_a_pinned_column_gives_no_moment(tmp_path):
    assert head_moments(tmp_path, [0, 6000], PINNED, clear=-300) == pytest.approx([0, 0], abs=0.01)


def test_a_beam_that_cantilevers_from_a_column_has_no_seat(tmp_path):
    """10 kN at 3 m. The other column takes a share as a couple, so the moments are summed about this one."""
    model = Model()
    for x in (0, 5000):
        model.column(f"C{x}", (x, 0), 0, 2730, size=(220, 600))
    model.beam("out", (-3200, 0), (-110, 0), 3000, 300, 620, **STEEL)
    model.beam("span", (0, 0), (5000, 0), 3000, 300, 620, **STEEL)
    model.slab("deck", rectangle(-3200, -210, 5200, 210), 3090, 90, material="Timber")
    result = run(model, tmp_path, loads=BARE | {"point": [{"on": "deck", "permanent_kN": 10, "at_m": [-3, 0]}]})
    near, far = (result.reaction("deck", name) for name in ("C0", "C5000"))
    assert near.moment[0, 0, 0] + far.moment[0, 0, 0] + 5000 * far.force[0, 0] == pytest.approx(-30e6, rel=0.02)
