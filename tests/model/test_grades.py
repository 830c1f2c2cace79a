import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadpath.model.grades import parse_concrete, parse_steel


@pytest.mark.parametrize(
    ("text", "f_ck", "cube"),
    [
        ("C30/37", 30, 37),
        ("beton_C20/25", 20, 25),
        ("CONCRETE/C53/65", 53, 65),
        ("concrete_prefab_C45_55", 45, 55),
        ("betonC28/35 XC3", 28, 35),
        ("c 25-30", 25, 30),
        ("30/37", 30, 37),
        ("B35", 28, 35),
        ("B 22,5", 18, 22.5),
        ("HA-25/B/20/IIa", 25, 30),
        ("Concrete - Cast-in-Place Concrete - 35 MPa", 35, 45),
        ("4000Psi", 27.6, 34),
        ("C40", 40, 50),
        ("混凝土 C30", 25, 30),
        ("Бетон В25", 20, 25),
        ("Бетон М300", 18, 22.5),
        ("K300", 18, 22.5),
        ("Fc24", 24, 29),
        ("f'c=210 kg/cm2", 20.6, 26),
        ("37 MPa (cube)", 30, 37),
        ("C45/55 or C30/37", 30, 37),
    ],
)
def test_concrete(text, f_ck, cube):
    grade = parse_concrete(text)
    assert (grade.f_ck, grade.f_ck_cube) == (f_ck, cube)


@pytest.mark.parametrize(
    "text",
    [
        "Timber C24", "Steel - 345 MPa", "Beton", "B500B", "", "C300", "Beton C30x30", "Beton B25 cm", "LC25/28", "XC4",
        "C0/0", "Concrete 2400", "C30/73", "C37/30", "C30/370",
    ],
)  # fmt: skip
def test_what_is_no_concrete_grade(text):
    assert parse_concrete(text) is None


@pytest.mark.parametrize(
    ("text", "f_yk", "ribbed"),
    [
        ("B500B", 500, True),
        ("FeB 400", 400, True),
        ("FeB220 HW", 220, False),
        ("REBAR_MESH/B500", 500, True),
        ("BSt 420 S", 420, True),
        ("6.3 CA-50", 500, True),
        ("A615 Grade 60", 414, True),
        ("HRB335", 335, True),
        ("HPB300", 300, False),
        ("SD345", 345, True),
        ("А500С", 500, True),
        ("A-III", 390, True),
        ("Fe 415", 415, True),
        ("FeB44k", 430, True),
        ("QR 24", 240, False),
        ("BSt 42/50", 420, True),
        ("400W", 400, True),
        ("fyk = 400 MPa", 400, True),
    ],
)
def test_steel(text, f_yk, ribbed):
    steel = parse_steel(text)
    assert (steel.f_yk, steel.ribbed) == (f_yk, ribbed)


@pytest.mark.parametrize("text", ["S235JR", "B35", "B5000", "C30/37", "HEB400", ""])
def test_what_is_no_steel_grade(text):
    assert parse_steel(text) is None


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"CBM/_-., 0159٣²", "25", "30", "500", "MPa", "psi", "FeB", "HA"]), max_size=8))
def test_any_text_gives_a_possible_grade_or_none(pieces):
    concrete, steel = parse_concrete("".join(pieces)), parse_steel("".join(pieces))
    assert concrete is None or 8 <= concrete.f_ck < concrete.f_ck_cube <= 135
    assert steel is None or 220 <= steel.f_yk <= 600
