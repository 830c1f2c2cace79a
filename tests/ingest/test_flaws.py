"""A solid that may hold less concrete than it shows lets none of its members pass."""

import re

import pytest

from loadpath import check
from samples.builder import Model, global_id, rectangle
from tests.ingest.models import aggregate, relate

ON_THE_SLAB = ["slab", *["slab_column"] * 4]
PLAN = rectangle(-1500, -1500, 7500, 7500)


def _on_columns():
    model = Model()
    for n, at in enumerate([(0, 0), (6000, 0), (6000, 6000), (0, 6000)]):
        model.column(f"C{n}", at, 0, 3000, size=(400, 400))
    return model


def _give_layers(model, product, layers):
    add = model.file.add
    listed = [add("IfcMaterialLayer", add("IfcMaterial", name), thickness) for name, thickness in layers]
    relate(model, "IfcRelAssociatesMaterial", [product.entity], add("IfcMaterialLayerSet", listed))


def _unchecked(model, tmp_path):
    """The kind of each unchecked member, and the message."""
    members = check(model.write(tmp_path / "model.ifc")).members
    return [(m.kind, c.message) for m in members if m.status == "unchecked" for c in m.findings()]


@pytest.mark.parametrize(
    ("layers", "is_flawed"),
    [
        ([("Screed", 0.0), ("C30/37", 0.0)], True),
        ([("Screed", None), ("C30/37", 290.0)], True),
        ([("Finish 7", 0.0), ("C30/37", 0.0)], True),
        ([("Membrane", 0.0), ("C30/37", 380.0)], False),
        ([("C30/37", 0.0), ("C35/45", 0.0)], False),
    ],
)
def test_layers_without_a_thickness(tmp_path, layers, is_flawed):
    model = _on_columns()
    _give_layers(model, model.slab("S1", PLAN, top=3380, thickness=380, material=None), layers)
    found = _unchecked(model, tmp_path)
    assert [kind for kind, message in found if '"S1" has layers' in message] == ON_THE_SLAB * is_flawed
    assert len(found) == len(ON_THE_SLAB) * is_flawed


def test_layers_without_a_thickness_on_a_slab_that_is_drawn_in_parts(read):
    model = Model()
    slab = model.element("S1", ifc_class="IfcSlab", material=None)
    aggregate(model, slab, model.prism("part", PLAN, 0, 380, ifc_class="IfcBuildingElementPart", material=None))
    _give_layers(model, slab, [("Screed", 0.0), ("C30/37", 0.0)])
    (element,) = read(model).elements
    assert "has layers" in element.flaws[0]


@pytest.mark.parametrize("drawn", ["not at all", "with no depth"])
def test_an_opening_without_a_solid(tmp_path, drawn):
    model = _on_columns()
    slab = model.slab("S1", PLAN, top=3380, thickness=380)
    if drawn == "with no depth":
        model.opening(slab, rectangle(300, 0, 900, 600), 3000, 4234)
        text, count = re.subn(r",1234\.0*\)", ",0.)", model.text())
        assert count == 1
        model.text = lambda: text
    else:
        hole = model.file.add("IfcOpeningElement", global_id("hole"))
        relate(model, "IfcRelVoidsElement", slab.entity, hole)
    found = _unchecked(model, tmp_path)
    assert [(kind, '"S1" has an opening' in message) for kind, message in found] == [
        (kind, True) for kind in ON_THE_SLAB
    ]
