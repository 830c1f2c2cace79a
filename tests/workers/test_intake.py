import pytest

from loadpath.workers.intake import clean_name


@pytest.mark.parametrize(
    ("given", "cleaned"),
    [
        ("Kantoor één (rev B).IFC", "Kantoor één (rev B).IFC"),
        ("../../outside.ifc", "outside.ifc"),
        ("C:\\Users\\me\\tower.ifc", "tower.ifc"),
        ("C:tower.ifc", "C_tower.ifc"),
        ("..", "upload"),
        ("", "upload"),
        ("a\r\nb\x00\udc80.ifc", "a__b__.ifc"),
        ("NUL.ifc", "_NUL.ifc"),
        ("é" * 300 + ".ifc", "é" * 98 + ".ifc"),
    ],
)
def test_a_name_keeps_what_is_harmless(given, cleaned):
    assert clean_name(given) == cleaned
