import pytest

from loadpath.model.errors import InputError
from loadpath.model.loads import ACTIONS
from samples.builder import rectangle
from tests.analysis.takedowns import analysed, flat_slab, run
from tests.mapping.buildings import mapped

AREA = 6.3**2


def by_action(result, slab):
    return {name: force / 1e3 for name, force in zip(ACTIONS, result.loads(slab).total, strict=True) if force}


@pytest.fixture(scope="module")
def offices(tmp_path_factory):
    model = flat_slab((1, 1), storeys=2)
    model.space("Archive", rectangle(0, 0, 4000, 5000), 3000, 5700)
    model.space("Storage cupboard", rectangle(4500, 0, 5500, 2000), 3000, 5700)
    return mapped(model, tmp_path_factory.mktemp("offices"))


def test_only_the_top_slab_is_a_roof(offices):
    result = analysed(offices, loads={"imposed_kN_m2": 3})
    assert by_action(result, "S1") == pytest.approx({"permanent": 7.75 * AREA, "office": 3 * AREA})
    assert by_action(result, "S2") == pytest.approx({"permanent": 7.75 * AREA, "roof": AREA})


def test_a_large_space_with_a_heavy_use_raises_the_default_and_says_so(offices):
    result = analysed(offices)
    assert by_action(result, "S1") == pytest.approx(
        {"permanent": 7.75 * AREA, "office": 2.5 * (AREA - 20), "storage": 150}
    )
    assert any("1 space(s) are taken as storage" in line for line in result.takedown.assumptions)


def test_a_space_outranks_its_storey(offices):
    loads = {
        "storey": [{"match": "l1", "use": "shop", "finishes_kN_m2": 0}],
        "space": [{"match": "*cupboard", "imposed_kN_m2": 20, "use": "storage"}],
    }
    found = by_action(analysed(offices, loads=loads), "S1")
    assert found == pytest.approx({"permanent": 6.25 * AREA, "shop": 5 * (AREA - 2), "storage": 40})


def test_a_storey_rule_makes_a_roof_a_terrace(offices):
    result = analysed(offices, loads={"storey": [{"match": "L2", "imposed_kN_m2": 4}]})
    assert by_action(result, "S2")["office"] == pytest.approx(4 * AREA)


def test_a_slab_s_own_keys_outrank_all(tmp_path):
    result = run(flat_slab((1, 1)), tmp_path, member=[{"match": "S1", "imposed_kN_m2": 9, "finishes_kN_m2": 0}])
    assert by_action(result, "S1") == pytest.approx({"permanent": 6.25 * AREA, "office": 9 * AREA})


@pytest.mark.parametrize(("table", "match", "hint"), [("storey", "L7", "L"), ("space", "Archif", "Archive")])
def test_a_rule_that_matches_nothing_is_an_error(offices, table, match, hint):
    with pytest.raises(InputError, match=f'loads.{table}.*matches no.*Did you mean "{hint}'):
        analysed(offices, loads={table: [{"match": match, "use": "shop"}]})


def test_a_use_alone_brings_its_load_to_all_floors(offices):
    result = analysed(offices, loads={"use": "storage"})
    assert by_action(result, "S1")["storage"] == pytest.approx(7.5 * AREA)
    assert any("7.5 kN/m² of imposed load (storage)" in line for line in result.takedown.assumptions)


def test_a_light_use_alone_does_not_lower_the_default(offices):
    result = analysed(offices, loads={"use": "dwelling"})
    assert by_action(result, "S1")["dwelling"] == pytest.approx(2.5 * (AREA - 20))  # the store room keeps its own


def test_a_heavy_use_beside_the_default_load_gets_a_warning(offices):
    result = analysed(offices, loads={"use": "storage", "imposed_kN_m2": 2.5})
    assert by_action(result, "S1")["storage"] == pytest.approx(2.5 * AREA)
    assert "Remove that key" in result.takedown.warnings[0]


@pytest.mark.parametrize("options", [{"predefined_type": "LANDING"}, {"ifc_class": "IfcStairFlight"}])
def test_stairs_and_landings_carry_the_loads_of_their_storey(tmp_path, options):
    model = flat_slab((1, 1))
    model.slab("L", rectangle(1000, 1000, 4000, 3000), 4500, 200, storey="L1", **options)
    result = run(model, tmp_path, loads={"storey": [{"match": "L1", "use": "assembly"}]})
    assert by_action(result, "L") == pytest.approx({"permanent": (5 + 1.5) * 6, "assembly": 5 * 6})
