import pytest

from loadpath.model.errors import InputError
from samples.builder import Model, rectangle
from tests.analysis.takedowns import BARE, analysed, flat_slab, run, strip_on_walls
from tests.mapping.buildings import mapped


@pytest.fixture(scope="module")
def strip(tmp_path_factory):
    return mapped(strip_on_walls([0, 6000]), tmp_path_factory.mktemp("strip"))


@pytest.mark.parametrize(
    ("table", "rule", "expected"),
    [
        ("point", {"permanent_kN": 60}, [30, 30]),
        ("point", {"permanent_kN": 40, "imposed_kN": 20, "at_m": [1, 1]}, [50, 10]),
        ("line", {"permanent_kN_m": 10}, [31, 31]),
        ("line", {"imposed_kN_m": 10, "path_m": [[2, 0], [2, 3]]}, [20, 10]),
        ("area", {"permanent_kN_m2": 10}, [93, 93]),
        ("area", {"imposed_kN_m2": 10, "outline_m": [[0, -9], [3, -9], [3, 9], [0, 9]]}, [67.5, 22.5]),
        ("area", {"imposed_kN_m2": 120, "outline_m": [[4, 1], [4.5, 1], [4.5, 2], [4, 2]]}, [17.5, 42.5]),
    ],
)
def test_loads_on_a_simple_span_follow_the_lever_rule(strip, table, rule, expected):
    result = analysed(strip, loads=BARE | {table: [{"on": "S", **rule}]})
    assert result.forces("W0", "W1") == pytest.approx(expected, rel=0.01)


def test_every_match_gets_a_line_load_over_its_length(strip):
    result = analysed(strip, loads=BARE | {"line": [{"on": "W*", "permanent_kN_m": 7}]})
    assert result.forces("W0", "W1") == pytest.approx([21, 21])


def test_places_are_in_the_model_s_own_coordinates(tmp_path):
    model = flat_slab((1, 1), model=Model(origin=(150_000_000, 400_000_000, 0)))
    load = {"on": "S1", "permanent_kN": 100, "at_m": [150_006, 400_006]}
    assert run(model, tmp_path, loads=BARE | {"point": [load]}).force("C11") == pytest.approx(100, abs=1)


def test_a_load_on_a_tall_column_goes_on_its_top_segment(tmp_path):
    result = run(flat_slab((1, 1), storeys=2), tmp_path, loads=BARE | {"point": [{"on": "C00", "imposed_kN": 80}]})
    assert [result.force("C00", segment) for segment in (0, 1)] == pytest.approx([80, 80])


@pytest.mark.parametrize("on", ["C00", "copy", "[Cc][0o][0p]*"])
def test_a_load_on_a_duplicate_counts_once(tmp_path, on):
    model = flat_slab((1, 1))
    model.column("copy", (0, 0), 0, 2700)
    result = run(model, tmp_path, loads=BARE | {"point": [{"on": on, "permanent_kN": 80}]})
    assert result.takedown.equilibrium.grounded_kN == pytest.approx(80)


@pytest.mark.parametrize(
    ("table", "rule", "message"),
    [
        ("point", {"on": "W9"}, "matches no GlobalId"),
        ("point", {"on": "S", "at_m": [3, 5]}, "2.00 m outside"),
        ("line", {"on": "S", "path_m": [[0, 0], [0, 3000]]}, "does not lie on"),
        ("line", {"on": "S", "path_m": [[1, 1], [1, 1]]}, "does not lie on"),
        ("area", {"on": "S", "outline_m": [[0, 0], [2, 2], [2, 0], [0, 2]]}, "crosses itself"),
        ("area", {"on": "S", "outline_m": [[20, 0], [22, 0], [22, 2]]}, "lies outside"),
    ],
)
def test_a_load_that_cannot_be_placed_is_an_error(strip, table, rule, message):
    with pytest.raises(InputError, match=message):
        analysed(strip, loads={table: [rule]})


def test_a_load_on_what_is_no_part_is_an_error(tmp_path):
    model = flat_slab((1, 1))
    model.element("ghost", ifc_class="IfcBeam")
    with pytest.raises(InputError, match="ghost"):
        run(model, tmp_path, loads={"point": [{"on": "ghost", "permanent_kN": 1}]})


@pytest.fixture(scope="module")
def storeys(tmp_path_factory):
    """Slabs S1 and S2 over each other, and S3 beside S2 across a joint."""
    model = flat_slab((1, 1), storeys=2)
    model.slab("S3", rectangle(6220, -150, 9000, 6150), 6000, 250)
    for x in (6500, 8800):
        model.wall(f"W{x}", (x, 0), (x, 6000), 0, 5750, 200)
    return mapped(model, tmp_path_factory.mktemp("storeys"))


@pytest.mark.parametrize(
    ("table", "rule", "expected"),
    [
        ("point", {"permanent_kN": 100, "at_m": [3, 3]}, [100, 100, 0]),
        ("point", {"permanent_kN": 100, "at_m": [6.18, 3]}, [100, 100, 0]),
        ("point", {"permanent_kN": 100, "at_m": [8, 3]}, [0, 0, 100]),
        ("line", {"permanent_kN_m": 20, "path_m": [[0, 3], [5, 3]]}, [100, 100, 0]),
        ("line", {"permanent_kN_m": 20, "path_m": [[4.19, 3], [8.19, 3]]}, [40, 40, 40]),
    ],
)
def test_a_placed_load_acts_once_on_each_level(storeys, table, rule, expected):
    result = analysed(storeys, analysis={"method": "tributary"}, loads=BARE | {table: [{"on": "S?", **rule}]})
    assert result.forces("S1", "S2", "S3") == pytest.approx(expected)


@pytest.mark.parametrize(("north", "warned"), [(3.05, []), (4, ["2.0 of the 8.0 m²"])])
def test_an_outline_that_reaches_past_its_slab_gets_a_warning(strip, north, warned):
    rule = {"on": "S", "permanent_kN_m2": 1, "outline_m": [[0, 0], [2, 0], [2, north], [0, north]]}
    warnings = analysed(strip, loads={"area": [rule]}).takedown.warnings
    assert len(warnings) == len(warned)
    assert all(words in warnings[0] for words in warned)
