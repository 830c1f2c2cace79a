import pytest

from loadpath.analysis.loads.floor_loads import FloorLoads
from loadpath.ingest.settings_file import parse_settings
from loadpath.model.settings import Settings
from loadpath.reports.settings_template import settings_template
from samples.builder import rectangle
from tests.analysis.takedowns import flat_slab
from tests.mapping.buildings import mapped


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    model = flat_slab((1, 1), storeys=2)
    model.space("Archive", rectangle(0, 0, 4000, 5000), 3000, 5700)
    return mapped(model, tmp_path_factory.mktemp("archive"))


def pressures(structure, settings, from_analysis_model):
    slabs = {part.id for part in structure.with_role("slab")} if from_analysis_model else set()
    loads = FloorLoads(structure, settings.loads, slabs, slabs)
    return [patch.pressure.tolist() for floor in structure.floors.values() for patch in loads.patches(floor)]


@pytest.mark.parametrize("from_analysis_model", [False, True])
def test_the_template_keeps_the_loads_of_named_spaces_and_of_analysis_models(archive, from_analysis_model):
    written = parse_settings(settings_template(archive).encode(), "loadpath.toml")
    assert pressures(archive, written, from_analysis_model) == pressures(archive, Settings(), from_analysis_model)


def test_a_use_that_is_set_in_the_template_brings_its_load(archive):
    text = settings_template(archive).replace('# use = "office"', 'use = "storage"')
    assert parse_settings(text.encode(), "loadpath.toml").loads.imposed == 7.5  # EN 1991-1-1 table 6.4
