from loadpath.ingest import read_building
from loadpath.mapping.structure import build_structure
from loadpath.model.settings import Settings
from tests.mapping.buildings import mapped, part, table


def test_a_bar_serves_every_host_that_it_enters_and_a_stray_one_is_reported(tmp_path):
    model = table()
    model.bars("starter", [(100, 100, -400), (100, 100, 800)], 16)
    model.bars("stray", [(3000, 0, 1000), (4000, 0, 1000)], 16)
    structure = mapped(model, tmp_path)
    assert [len(structure.bars_of(part(structure, name))) for name in ("A", "FA", "B", "S1")] == [1, 1, 0, 0]
    assert [(each.name, each.reason) for each in structure.skipped] == [("stray", "a bar that lies in no concrete")]


def test_every_bar_of_a_real_frame_finds_its_host(shared):
    structure = build_structure(read_building([shared / "models/revit-rc-frame-rebar.ifc"]), Settings())
    # Three beams were reinforced twice over; ingest drops the second copies.
    copies = [each for each in structure.skipped if "coincides" in each.reason]
    hosted = {entity for bars in structure.hosted.values() for entity in bars.entity.tolist()}
    assert len(hosted) == len(structure.building.bars) == 1843 - len(copies)
