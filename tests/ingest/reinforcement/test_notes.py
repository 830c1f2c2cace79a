import pytest

from samples.builder import Model, global_id
from samples.step import enum
from tests.ingest.models import relate


def _notes(building):
    return sorted((note.role, note.diameter, note.count or note.spacing) for note in building.elements[0].bar_notes)


def _read(read, **properties):
    model = Model(unit="m")
    model.column("C1", (0, 0), 0, 3000, properties=properties)
    return read(model)


@pytest.mark.parametrize(
    ("values", "notes"),
    [
        ({"Hoofdwapening": "8Ø20", "Beugels": "r8-200"}, [("links", 8, 200), ("main", 20, 8)]),
        ({"Reinforcement": "4Ø25 + 4Ø20; links Ø10-150"}, [("", 20, 4), ("", 25, 4), ("links", 10, 150)]),
        ({"Bovenwapening": "#Ø12-150", "Onderwapening": "Ø10-150"}, [("bottom", 10, 150), ("top", 12, 150)]),
        ({"Top bars X": "Ø16-100"}, [("top_x", 16, 100)]),
        ({"wapening kg/m3": "120", "Rebar size": "20x20", "Mark": "8Ø20"}, []),
    ],
)
def test_bars_in_text(read, values, notes):
    building = _read(read, Own=values)
    assert (_notes(building), building.warnings) == (notes, ())


def test_text_that_is_only_partly_readable_counts_for_nothing_and_is_reported(read):
    building = _read(read, Own={"Wapening": "8Ø20 + zie tekening"})
    assert _notes(building) == []
    assert "cannot be read as bars" in building.warnings[0]


def test_a_pitch_needs_a_diameter_from_its_set(read):
    pitch = {"HoopBarPitch": ("IfcPositiveLengthMeasure", 0.2), "Reference": "20x20cm"}
    without = _read(read, Pset_ReinforcementBarPitchOfColumn=pitch)
    assert _notes(without) == []
    assert "HoopBarPitch without a diameter" in without.warnings[0]
    assert _notes(_read(read, Pset_ReinforcementBarPitchOfColumn=pitch | {"Description": "Ø8"})) == [("links", 8, 200)]


def test_of_a_slabs_pitches_the_widest_counts(read):
    pitches = {"LongOutsideTopBarPitch": 100.0, "LongInsideEndTopBarPitch": 200.0, "ShortOutsideTopBarPitch": 150.0}
    building = _read(read, Pset_ReinforcementBarPitchOfSlab=pitches | {"Reference": "D12"})
    assert _notes(building) == [("top_x", 12, 200), ("top_y", 12, 150)]


def test_reinforcement_definitions_give_the_weakest_stretch(read):
    model = Model()
    add = model.file.add

    def stretch(start, end, role, diameter, count=None, area=0.0):
        bars = add("IfcReinforcementBarProperties", area, "FeB 400", None, None, float(diameter), count)
        return add("IfcSectionReinforcementProperties", float(start), float(end), None, enum(role), None, [bars])

    sections = [
        stretch(0, 800, "MAIN", 20, 16),
        stretch(800, 3000, "MAIN", 20, area=2513e-6),
        stretch(0, 3000, "LIGATURE", 8, 15),
    ]
    definition = add(
        "IfcReinforcementDefinitionProperties", global_id("bars"), ReinforcementSectionDefinitions=sections
    )
    relate(model, "IfcRelDefinesByProperties", [model.column("C1", (0, 0), 0, 3000).entity], definition)
    building = read(model)
    assert _notes(building) == [("links", 8, 200), ("main", 20, 8)]
    assert building.elements[0].steel.f_yk == 400
