from dataclasses import replace

import pytest

from loadpath.model.elements import ImportedAction
from samples.builder import global_id
from tests.analysis.takedowns import BARE, analysed, flat_slab
from tests.mapping.buildings import mapped

SLAB = ((-150, -150, 2875), (6150, -150, 2875), (6150, 6150, 2875), (-150, 6150, 2875))


@pytest.fixture(scope="module")
def with_actions(tmp_path_factory):
    structure = mapped(flat_slab((1, 1)), tmp_path_factory.mktemp("table"))

    def result(*imported, **settings):
        return analysed(replace(structure, building=replace(structure.building, imported=imported)), **settings)

    return result


def reaction(nature, kN, element=""):
    return ImportedAction("reaction", nature, nature, ((0, 0, 0),), (0, 0, kN * 1e3), element=element)


@pytest.mark.parametrize("element", ["", global_id("C00")])
def test_reactions_set_a_column_s_load_and_balance(with_actions, element):
    result = with_actions(reaction("permanent", 700, element), reaction("imposed", 200, element))
    total, audit = result.loads("C00").total, result.takedown.equilibrium
    assert [total[0], total[1:].sum()] == pytest.approx([700e3, 200e3])
    assert audit.grounded_kN == pytest.approx(audit.applied_kN)
    assert "analysis model" in result.loads("C00").assumptions[0]


def test_an_ultimate_reaction_is_not_factored_again(with_actions):
    result = with_actions(reaction("uls", 2000))
    assert result.loads("C00").total @ result.takedown.situation("uls")[0].factors == pytest.approx(2000e3)


def test_a_low_reaction_does_not_lower_the_load(with_actions):
    assert with_actions(reaction("permanent", 1)).force("C00") == with_actions().force("C00")


def test_an_area_load_replaces_the_default_but_not_the_settings(with_actions):
    load = ImportedAction("applied", "live", "imposed", SLAB, (0, 0, -400e3))
    assert with_actions(load).loads("S1").total[1:].sum() == pytest.approx(400e3)
    stated = with_actions(load, loads={"imposed_kN_m2": 1, "roof_imposed_kN_m2": 1})
    assert stated.loads("S1").total[1:].sum() == pytest.approx(400e3 + 6300**2 / 1e3)


def test_point_and_line_loads_act_where_they_are(with_actions):
    point = ImportedAction("applied", "dead", "permanent", ((0, 0, 2750),), (0, 0, -50e3), element=global_id("C00"))
    line = ImportedAction("applied", "dead", "permanent", ((6000, 0, 3000), (6000, 6000, 3000)), (0, 0, -60e3))
    result = with_actions(point, line, loads=BARE, analysis={"column_ends": "pinned"})
    assert result.forces("C00", "C10", "C11") == pytest.approx([50, 30, 30], abs=0.2)


def test_what_is_left_out_is_reported(with_actions):
    wind = ImportedAction("applied", "wind", "other", SLAB, (0, 0, -1e3))
    astray = ImportedAction("applied", "dead", "permanent", ((90e3, 0, 0),), (0, 0, -1e3))
    first, second = with_actions(wind, astray).takedown.warnings
    assert "neither permanent nor imposed" in first
    assert "meet no element" in second


def test_the_settings_can_switch_it_off(with_actions):
    assert with_actions(reaction("permanent", 700), loads=BARE, analysis={"imported": False}).force("C00") == 0
