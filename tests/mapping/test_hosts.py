import pytest

import loadpath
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
    hosted = {e: n for bars in structure.hosted.values() for e, n in zip(bars.entity, bars.copies + 1, strict=True)}
    assert sum(hosted.values()) == 1843


def test_bars_drawn_twice_are_shown_but_add_no_resistance(tmp_path):
    columns = []
    for times in (1, 2):
        model = table()
        for number in range(times):
            corners = [(x, y, 0) for x in (-150, 150) for y in (-150, 150)]
            model.bars(f"main {number}", [(0, 0, 0), (0, 0, 3000)], 20, offsets=corners)
        results = loadpath.check(model.write(tmp_path / "model.ifc"))
        columns += [member for member in results.members if (member.kind, member.name) == ("column", "A")]
    once, twice = columns
    assert (twice.inputs["As_mm2"].value, twice.inputs["As_counted_mm2"].value) == pytest.approx((2513, 1257), abs=1)
    assert twice.checks == once.checks
