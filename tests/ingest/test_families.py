import pytest

from loadpath.ingest.families import material_hinted, material_named

NAMES = {
    "concrete": [
        "Stahlbeton - Ortbeton", "Hormigón armado", "Béton armé", "Concreto - Moldado in loco", "Betão", "C25/30",
        "gewapendbetonprefab", "CONCRETE/ISOLEX", "Steel fibre concrete", "Concrete, air entrained", "4000Psi",
        "Insulated concrete", "HA-25", "B35",
    ],
    "steel": ["Steel - 345 MPa", "NL_28_Staalprofielen", "S355J2", "Acier", "Aço", "Acero", "Betonstahl", "A992Fy50"],
    "timber": ["Timber C24", "C24", "Brettschichtholz", "Bois", "Madera", "Madeira", "vurenhout", "GL24h"],
    "masonry": [
        "kalkzandsteen", "Mauerwerk", "Porenbeton", "Concrete Masonry Units", "Brique", "Ladrillo", "Alvenaria",
        "Bloco de concreto",
    ],
    "other": ["cementdekvloer", "Concrete, Sand/Cement Screed", "Wärmedämmung - hart", "Glass", "Aluminum", "LC25/28"],
    "unknown": ["<Unnamed>", "Default Wall", "", "RAL 9001", "without finish"],
}  # fmt: skip


@pytest.mark.parametrize(("family", "name"), [(family, name) for family, names in NAMES.items() for name in names])
def test_family(family, name):
    assert material_named(name).family == family


def test_only_concrete_has_a_grade():
    assert material_named("Timber C24").concrete is None
    assert material_named("Metal - Steel - 35 MPa").concrete is None
    assert material_named("beton_C20/25").concrete.f_ck == 20


def test_plain_concrete_is_told_apart():
    assert material_named("Non-reinforced concrete").unreinforced
    assert material_named("ongewapend beton").unreinforced
    assert not material_named("Reinforced concrete").unreinforced


@pytest.mark.parametrize(
    ("label", "family"),
    [
        ("CL_23_breedplaat_290mm_+_dekvloer", "concrete"),
        ("Floor 250 (C30/37)", "concrete"),
        ("Block A column B25", "unknown"),
        ("Slab S235", "unknown"),
        ("28_COL_HEA140_int", "steel"),
        ("W12x26", "steel"),
        ("W1 200x3000", "unknown"),
    ],
)
def test_marks_in_labels_are_not_grades(label, family):
    assert material_hinted(label).family == family
