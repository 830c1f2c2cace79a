"""Bars that several properties of one element give."""

import pytest

from loadpath.mapping.members import pile_cap
from loadpath.mapping.members.connections.stated_bars import noted_layers
from loadpath.mapping.rebar.cages import cage_of
from loadpath.model.settings import Settings
from samples.builder import Model, rectangle
from tests.mapping.buildings import mapped, part


@pytest.mark.parametrize(("other", "count", "warnings"), [("8Ø20", 8, 0), ("4Ø20", 4, 1), ("6Ø20 + 6Ø16", 8, 1)])
def test_two_properties_of_a_column_do_not_add_up(tmp_path, other, count, warnings):
    model = Model()
    model.column("C", (0, 0), 0, 3000, properties={"Own": {"Main bars": "8Ø20", "Reinforcement": other}})
    structure = mapped(model, tmp_path)
    assert len(cage_of(structure, part(structure, "C")).bars) == count
    assert len(structure.building.warnings) == warnings


def test_a_slab_has_the_bars_of_each_direction_and_the_least_of_several(tmp_path):
    model = Model()
    notes = {"Bottom bars X": "Ø16-150", "Bottom bars Y": "Ø12-150", "Top bars 1": "Ø20-150", "Top bars 2": "Ø10-150"}
    model.slab("S", rectangle(0, 0, 6000, 6000), 250, 250, properties={"Own": notes})
    slab = part(mapped(model, tmp_path), "S")
    layers = [
        (layer.diameter, round(layer.spacing)) for face in ("bottom", "top") for layer in noted_layers(face, slab)
    ]
    assert layers == [(16, 150), (12, 150), (10, 150), (10, 150)]


@pytest.mark.parametrize(("rows", "tie"), [([0], "8Ø25"), ([-500, 500], "4Ø16")])
def test_a_cap_has_its_weakest_links_and_the_lesser_tie_of_the_directions_that_work(tmp_path, rows, tie):
    model = Model()
    notes = {"Links at ends": "Ø12-100", "Links mid": "Ø8-300", "Bottom bars X": "8Ø25", "Bottom bars Y": "4Ø16"}
    model.cap("CAP", (0, 0), 0, (1900, 1900, 800), properties={"Own": notes})
    for place in ((x, y) for x in (-500, 500) for y in rows):
        model.pile("P", place, -10_000, -800)
    (cap,) = pile_cap.find(mapped(model, tmp_path), Settings())
    assert (str(cap.reinforcement.vertical), *map(str, cap.reinforcement.bottom)) == ("Ø8-300", tie)
