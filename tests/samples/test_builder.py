import math

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.validate
import numpy as np
import pytest

from samples.builder import Model, global_id, rectangle

VARIANTS = [
    {"schema": "IFC2X3", "unit": "foot", "shuffle": 1},
    {"schema": "IFC2X3", "meshes": True},
    {"schema": "IFC4", "unit": "m", "meshes": True, "turn_deg": 33, "origin": (4e8, 1e8, 500)},
    {"schema": "IFC4X3", "turn_deg": -70},
]
VOLUMES_M3 = {
    "C1": 0.3 * 0.4 * 2.75,
    "Ø 'round' #1": math.pi * 0.2**2 * 2.75,
    "S1": (36 - 1) * 0.25,
    "W1": (5 * 3 - 1 * 2) * 0.2,
    "B1": 4 * 0.3 * 0.5,
    "F1": 2 * 1 * 0.8,
    "P1": 0.3 * 0.3 * 9.2,
    "Office": 4 * 2,
    "hook": 3 * math.pi * 0.01**2 * (0.9 + math.pi * 0.05 + 0.4),
}


def one_of_everything(**options):
    model = Model(**options)
    model.storey("00", 0)
    model.storey("01", 3000)
    model.column("C1", (0, 0), 0, 2750, size=(300, 400), turn_deg=20, properties={"Set": {"a": 1.5, "b": "é"}})
    model.column("Ø 'round' #1", (2000, 0), 0, 2750, diameter=400)
    model.slab("S1", rectangle(-3000, -3000, 3000, 3000), 3000, 250, openings=[rectangle(500, 500, 1500, 1500)])
    model.wall("W1", (0, 0), (3000, 4000), 3000, 6000, 200, openings=[(1000, 2000, 0, 2000)])
    model.beam("B1", (0, 0), (0, 4000), 2750, 300, 500)
    model.cap("F1", (0, 0), 0, (2000, 1000, 800))
    model.pile("P1", (-1500, 0), -10000, -800, top_at=(-500, 0))
    model.space("Office", rectangle(0, 0, 2000, 2000), 3000, 5000)
    model.bars("hook", [(0, 0, 0), (1000, 0, 0), (1000, 0, 500)], 20, bend_radius=100, count=3, step=(0, 100, 0))
    return model


@pytest.mark.parametrize("options", VARIANTS, ids=str)
def test_every_variant_is_valid_and_has_the_volumes_asked_for(options, tmp_path):
    file = ifcopenshell.open(one_of_everything(**options).write(tmp_path / "model.ifc"))
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert log.statements == []
    for name, expected in VOLUMES_M3.items():
        element = file.by_guid(global_id(name))
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
        assert element.Name == name
        assert ifcopenshell.util.shape.get_volume(shape.geometry) == pytest.approx(expected, rel=0.02), name


def test_the_whole_model_turns_and_moves(tmp_path):
    model = Model(turn_deg=90, origin=(10_000, 0, 0), unit="inch")
    model.column("C1", (2000, 0), 0, 3000, size=(200, 600))
    file = ifcopenshell.open(model.write(tmp_path / "model.ifc"))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, file.by_type("IfcColumn")[0])
    vertices = np.reshape(shape.geometry.verts, (-1, 3))
    assert vertices.min(axis=0) == pytest.approx([9.7, 1.9, 0])
    assert vertices.max(axis=0) == pytest.approx([10.3, 2.1, 3])


def test_the_same_model_gives_the_same_bytes():
    model = one_of_everything(shuffle=3)
    assert model.text() == model.text() == one_of_everything(shuffle=3).text()
    assert model.text() != one_of_everything(shuffle=4).text()
