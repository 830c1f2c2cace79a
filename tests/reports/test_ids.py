from pathlib import Path
from typing import get_args

import ifcopenshell
import pytest
from ifctester import ids

from loadpath.ingest import read_building
from loadpath.model.materials import Exposure
from loadpath.model.settings.member import Kind
from samples.builder import Model

IDS = Path(__file__).parents[2] / "docs" / "loadpath.ids"
EXPOSED = {"Pset_ConcreteElementGeneral": {"ExposureClass": "XC3"}}


def well_made(schema="IFC4"):
    model = Model(schema=schema, concrete="Beton C35/45")
    model.storey("00", 0)
    model.column("C1", (0, 0), 0, 3000, size=(400, 400), properties=EXPOSED | {"Loadpath_Input": {"kind": "column"}})
    model.wall(
        "W1", (2000, 0), (6000, 0), 0, 3000, 200, properties=EXPOSED | {"Pset_WallCommon": {"LoadBearing": True}}
    )
    model.bars("bar", [(0, 0, 0), (0, 0, 3000)], 20)
    return model


def broken_specifications(path):
    specifications = ids.open(str(IDS), validate=True)
    specifications.validate(ifcopenshell.open(path))
    return [each.name for each in specifications.specifications if not each.status]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_model_that_meets_it_is_read_without_defaults(schema, tmp_path):
    path = well_made(schema).write(tmp_path / "a.ifc")
    assert broken_specifications(path) == []
    elements = read_building([path]).elements
    assert {(each.material.concrete.name, each.exposure, each.storey) for each in elements} == {("C35/45", "XC3", "00")}


@pytest.mark.parametrize(
    ("options", "broken"),
    [
        ({"material": None}, "Elements have a material"),
        ({"material": "Concrete, cast in situ"}, "Concrete names its grade"),
        ({"properties": {}}, "Concrete has an exposure class"),
        ({"ifc_class": "IfcWall"}, "Walls say whether they bear load"),
        ({"ifc_class": "IfcBuildingElementProxy"}, "Concrete is not exported as a proxy"),
        (
            {"properties": EXPOSED | {"Loadpath_Input": {"kind": "kolom"}}},
            "Loadpath_Input is spelt as Loadpath reads it",
        ),
    ],
)
def test_each_lapse_breaks_its_own_specification(options, broken, tmp_path):
    model = well_made()
    model.column("C2", (9000, 0), 0, 3000, size=(400, 400), **{"properties": EXPOSED} | options)
    assert broken_specifications(model.write(tmp_path / "a.ifc")) == [broken]


@pytest.mark.parametrize("choices", [Kind, Exposure])
def test_it_offers_the_choices_that_the_settings_take(choices):
    assert f'"({"|".join(get_args(choices))})"' in IDS.read_text("utf-8")
