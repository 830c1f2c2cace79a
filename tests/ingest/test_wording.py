"""Grades, phases and materials as other offices word them."""

import pytest

from loadpath.ingest.families import material_named
from samples.builder import Model


def column(read, model=None, **options):
    model = model or Model()
    model.column("C1", (0, 0), 0, 3000, **options)
    return next(element for element in read(model).elements if element.name == "C1")


@pytest.mark.parametrize(
    ("name", "f_ck"), [("Beton 20/25", 20), ("Concrete 4,000 psi", 27.6), ("Concreto f´c=210", 20.6)]
)
def test_a_grade_is_read_from_a_name(name, f_ck):
    assert material_named(name).concrete.f_ck == f_ck


@pytest.mark.parametrize("name", ["Concrete 25", "Concrete 20N", "Beton klasse 20", "Concrete 3000", "Beton BS25"])
def test_a_number_that_may_be_a_strength_is_never_the_default(name):
    assert material_named(name).unread_grade == name


@pytest.mark.parametrize("name", ["Concrete 200", "Beton 25 cm", "Concrete (2)", "Beton 20/25 cm", "Beton 30x30"])
def test_a_size_is_no_grade(name):
    assert (material_named(name).concrete, material_named(name).unread_grade) == (None, "")


@pytest.mark.parametrize("name", ["Concrete solid blocks", "Concrete Dense Block", "Betongblokk", "Betongsten"])
def test_blocks_of_concrete_are_masonry(name):
    assert material_named(name).family == "masonry"


def test_a_metal_deck_is_mostly_air():
    assert material_named("Metal Deck").weight * 38 < 0.2e-3


@pytest.mark.parametrize(
    "name",
    ["Grade of concrete", "Betonsterkte", "Betonfestigkeit", "Qualité béton", "Resistencia del hormigón",
     "Betongkvalitet", "Třída betonu", "Beton Sınıfı", "Класс прочности", "コンクリート強度"],
)  # fmt: skip
def test_a_property_states_the_grade_in_any_language(read, name):
    assert column(read, material="Concrete", properties={"Own": {name: "C20/25"}}).material.concrete.f_ck == 20


@pytest.mark.parametrize("name", ["Compressive Strength of Grout", "Concrete release strength", "Betontreksterkte"])
def test_another_strength_is_not_the_grade(read, name):
    assert column(read, properties={"Own": {name: 15.0}}).material.concrete.f_ck == 30


@pytest.mark.parametrize("name", ["Grade of steel", "Steel Quality", "Wapeningskwaliteit"])
def test_a_property_states_the_steel(read, name):
    assert column(read, properties={"Own": {name: "FeB 220"}}).steel.f_yk == 220


@pytest.mark.parametrize(
    ("name", "value", "phase"),
    [
        ("Phase Demolished", "Not demolished", ""),
        ("Phase Demolished", "NOTDEFINED", ""),
        ("Status", "Niet slopen", ""),
        ("Status", "Temporary approval", ""),
        ("Phase Demolished", "Phase No. 2", "demolished"),
        ("Gesloopt in fase", "Nieuwbouw", "demolished"),
    ],
)
def test_only_a_plain_statement_takes_an_element_away(read, name, value, phase):
    assert column(read, properties={"Own": {name: value}}).phase == phase


@pytest.mark.parametrize(
    "options",
    [
        {"material": "C30"},
        {"material": "Concrete", "properties": {"Own": {"StrengthClass": "C30"}}},
        {"material": None, "properties": {"Own": {"Structural Material": "Concrete C30"}}},
    ],
)
@pytest.mark.parametrize(
    ("storey", "other", "f_ck"),
    [("标高 1", None, 25), ("L1", "HRB400", 25), ("L1", None, 30), ("レベル 1階", None, 30)],
)
def test_a_bare_class_is_a_cube_strength_in_a_chinese_model(read, options, storey, other, f_ck):
    model = Model()
    model.storey(storey, 0)
    model.column("Other", (5000, 0), 0, 3000, material=other)
    material = column(read, model, **options).material
    assert (material.concrete.f_ck, bool(material.bare_class)) == (f_ck, f_ck == 30)
