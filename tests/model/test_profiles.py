import pytest

from loadpath.model.errors import InputError
from loadpath.model.profiles import catalogue, parse_profile


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("IPE270", "IPE270 S235"),
        ("ipe 270 a", "IPE270A S235"),
        ("HE200B", "HEB200 S235"),
        ("HE-A 200", "HEA200 S235"),
        ("HEB 200 S355JR", "HEB200 S355"),
        ("HEA1000, s 275", "HEA1000 S275"),
    ],
)
def test_the_usual_spellings(text, expected):
    assert parse_profile(text).text == expected


@pytest.mark.parametrize("text", ["", "IPE275", "HE200AA", "HEM200", "HE200", "IPE200 S999", "IPE 270 O"])
def test_an_unknown_profile_is_refused(text):
    with pytest.raises(InputError):
        parse_profile(text)


@pytest.mark.parametrize(("name", "area"), [("IPE80", 742.88), ("IPE200", 2724.8), ("IPE270", 4401.4)])
def test_published_areas_without_fillets(name, area):
    assert catalogue()[name].area == pytest.approx(area, rel=1e-4)
