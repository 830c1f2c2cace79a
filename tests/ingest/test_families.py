import pytest

from loadpath.ingest.families import material_hinted, material_named

NAMES = {
    "concrete": [
        "Stahlbeton - Ortbeton", "Hormigón armado", "Béton armé", "Concreto - Moldado in loco", "Betão", "C25/30",
        "gewapendbetonprefab", "CONCRETE/ISOLEX", "Steel fibre concrete", "Concrete, air entrained", "4000Psi",
        "Insulated concrete", "HA-25", "B35", "Calcestruzzo armato", "Żelbet", "Железобетон", "钢筋混凝土",
        "鉄筋コンクリート", "Stone - concrete", "Bloco de fundação em concreto", "Beton Blockfundament",
    ],
    "steel": ["Steel - 345 MPa", "NL_28_Staalprofielen", "S355J2", "Acier", "Aço", "Acero", "Betonstahl", "A992Fy50"],
    "timber": ["Timber C24", "C24", "Brettschichtholz", "Bois", "Madera", "Madeira", "vurenhout", "GL24h"],
    "masonry": [
        "kalkzandsteen", "Mauerwerk", "Porenbeton", "Concrete Masonry Units", "Brique", "Ladrillo", "Alvenaria",
        "Bloco de concreto", "Unidades de alvenaria de concreto", "Maçonnerie de béton", "Betonsteen",
        "Mauerwerk - Beton", "Unidades de mampostería de hormigón", "Blocchi in calcestruzzo", "Bloczki betonowe",
        "Бетонные блоки", "混凝土砌块", "コンクリートブロック", "Concrete Blocks", "Blocs de béton",
    ],
    "other": ["cementdekvloer", "Concrete, Sand/Cement Screed", "Wärmedämmung - hart", "Glass", "Aluminum", "LC25/28"],
    "unknown": ["<Unnamed>", "Default Wall", "", "RAL 9001", "without finish"],
}  # fmt: skip


@pytest.mark.parametrize(("family", "name"), [(family, name) for family, names in NAMES.items() for name in names])
def test_family(family, name):
    assert material_named(name).family == family


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("Acciaio", "steel"), ("Сталь", "steel"), ("鉄骨", "steel"), ("Drewno", "timber"), ("Дерево", "timber"),
        ("木材", "timber"), ("Intonaco", "other"), ("Styropian", "other"), ("水泥砂浆", "other"), ("断熱材", "other"),
    ],
)  # fmt: skip
def test_other_languages(name, family):
    assert material_named(name).family == family


@pytest.mark.parametrize("name", ["Concrete, Lightweight", "Leichtbeton", "Béton léger", "Керамзитобетон", "LC25/28"])
def test_lightweight_concrete_is_not_concrete(name):
    assert (material_named(name).family, material_named(name).lightweight) == ("other", True)


def test_an_exporters_word_for_no_material_is_no_unknown_material():
    assert not any(material_named(name).is_unrecognised for name in ("", "<Unnamed>", "默认楼板", "Telhado padrão"))
    assert material_named("Zorbex").is_unrecognised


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
