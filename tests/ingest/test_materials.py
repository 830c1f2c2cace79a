import pytest

from loadpath.ingest import read_building
from loadpath.ingest.geometry.meshes import signed_volume
from loadpath.ingest.glossary import require_matches
from loadpath.ingest.settings_file import parse_settings
from loadpath.model.errors import InputError
from samples.builder import Model
from samples.shapes import Section
from samples.step import typed


def column(folder, settings="", **options):
    model = Model()
    model.column("C1", (0, 0), 0, 3000, **options)
    return read(model, folder, settings)


def read(model, folder, settings=""):
    rules = parse_settings(settings.encode()).material
    building = read_building([model.write(folder / "model.ifc")], materials=rules)
    require_matches(rules, building.material_names)
    return building.elements[0]


@pytest.mark.parametrize(
    ("name", "value", "f_ck"),
    [
        ("Cube strength", 37.0, 30), ("Rck", "30", 25), ("fck,cube", "25 N/mm2", 20), ("f'c", "4000 psi", 27.6),
        ("Класс бетона", "В25", 20), ("混凝土强度等级", "C30", 25), ("Classe di resistenza", "C32/40", 32),
    ],
)  # fmt: skip
def test_a_grade_in_a_property(name, value, f_ck, tmp_path):
    assert column(tmp_path, material="Concrete", properties={"Own": {name: value}}).material.concrete.f_ck == f_ck


def test_a_nested_property_takes_the_name_of_its_group(tmp_path):
    model = Model(concrete="Concrete")
    product, file = model.column("C1", (0, 0), 0, 3000), model.file
    groups = [
        file.add("IfcComplexProperty", group, None, "", [file.add("IfcPropertySingleValue", name, None, value)])
        for group, name, value in (
            ("Concrete", "Class", typed("IfcLabel", "C20/25")),
            ("Bars", "Yield stress", typed("IfcReal", 400.0)),
        )
    ]
    pset = file.add("IfcPropertySet", "0" * 22, None, "Structure", None, groups)
    file.add("IfcRelDefinesByProperties", "1" * 22, None, None, None, [product.entity], pset)
    element = read(model, tmp_path)
    assert (element.material.concrete.name, element.steel.f_yk) == ("C20/25", 400)


@pytest.mark.parametrize(
    ("rating", "minutes"),
    [("REI 90", 90), ("F30-A", 30), ("2 HR", 120), ("0.5h", 30), ("1 1/2 hour", 90), (120.0, 120), ("N/A", None)],
)
def test_fire_rating(rating, minutes, tmp_path):
    assert column(tmp_path, properties={"Pset_ColumnCommon": {"FireRating": rating}}).fire_minutes == minutes


@pytest.mark.parametrize(
    ("name", "value", "phase"),
    [
        ("Status", "TEMPORARY", "temporary"), ("Status", "EXISTING", ""), ("Phase Demolished", "None", ""),
        ("Phase Demolished", "New Construction", "demolished"), ("Renovation Status", "To Be Demolished", "demolished"),
    ],
)  # fmt: skip
def test_phase(name, value, phase, tmp_path):
    assert column(tmp_path, properties={"Own": {name: value}}).phase == phase


def test_a_rule_outranks_the_model_and_a_later_rule_an_earlier(tmp_path):
    rules = '[[material]]\nmatch = "*"\nconcrete = "C50/60"\n[[material]]\nmatch = "beton*"\nkind = "masonry"\n'
    graded = {"Own": {"Betonkwaliteit": "C20/25"}}
    assert column(tmp_path, rules, material="Beton A", properties=graded).material.family == "masonry"
    with pytest.raises(InputError, match=r'number 2: "beton\*" matches no material'):
        column(tmp_path, rules, material="Concrete")
    first = rules.rpartition("[[material]]")[0]
    assert column(tmp_path, first, material="Beton A", properties=graded).material.concrete.name == "C50/60"


@pytest.mark.parametrize("as_profiles", [True, False])
def test_cladding_is_no_section_but_weighs(as_profiles, tmp_path):
    """A core of 250 in 75 of plaster: as one solid with a profile set, or as two solids with a list of materials."""
    model = Model(concrete=None)
    file, sides = model.file, (400,) if as_profiles else (400, 250)
    solids = [model.shapes.extrusion(Section((side, side)), (0, 0, 3000)) for side in sides]
    product = model.element("C1", "SweptSolid", solids, ifc_class="IfcColumn")
    materials = [file.add("IfcMaterial", name) for name in ("Plaster", "C30/37")]
    profiles = [
        file.add("IfcMaterialProfile", None, None, material, file.add("IfcRectangleProfileDef", None, None, None, b, b))
        for material, b in zip(materials, (400.0, 250.0), strict=True)
    ]
    made_of = file.add("IfcMaterialProfileSet", None, None, profiles) if as_profiles else None
    made_of = made_of or file.add("IfcMaterialList", materials)
    file.add("IfcRelAssociatesMaterial", "1" * 22, None, None, None, [product.entity], made_of)
    element = read(model, tmp_path)
    assert element.mesh.bounds.tolist() == [[-125, -125, 0], [125, 125, 3000]]
    weight_kN = 3 * (0.25**2 * 25 + (0.4**2 - 0.25**2) * 20)
    assert signed_volume(element.mesh) * element.material.weight / 1e3 == pytest.approx(weight_kN)
