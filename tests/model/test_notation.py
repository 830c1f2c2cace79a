import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadpath.model.errors import InputError
from loadpath.model.notation import parse_bars


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        *((text, [(8, 20, None)]) for text in ("8Ø20", "8 ø 20", "8x20", "8 × ⌀20 mm", "8T20", "8 rond 20", "8HA20")),
        *((text, [(None, 12, 150)]) for text in ("Ø12-150", "r12-150", "H12@150 c/c", "Ø12/15 cm", "12 – 150")),
        ("4Ø25 + 4Ø20", [(4, 25, None), (4, 20, None)]),
        ("Ø6,3-125", [(None, 6.3, 125)]),
        ("10Ø16-150", [(10, 16, 150)]),
    ],
)
def test_notations(text, groups):
    assert [(note.count, note.diameter, note.spacing) for note in parse_bars(text)] == groups


@pytest.mark.parametrize("text", ["4Ø8-200", "Ø8-200 (4 legs)", "4-snedig r8-200"])
def test_the_legs_of_links(text):
    (note,) = parse_bars(text, "links")
    assert (note.role, note.legs, note.count, note.spacing) == ("links", 4, None, 200)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "write a count"),
        ("820", "give a count"),
        ("Ø20", "give a count"),
        ("0Ø20", "a count lies between"),
        ("8Ø200", "a diameter lies between"),
        ("Ø12/15", "a spacing is in mm"),
        ("8Ø20+", "write a count"),
        ("8Ø20 or so", "write a count"),
        ("٨Ø20", "write a count"),
        ("8Ø20+" * 1000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_says_how_to_write_it(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_bars(text)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"Ørx-+/@,. 08", "12", "150", "cm", "legs"]), max_size=7))
def test_any_text_gives_possible_bars_or_a_message(pieces):
    try:
        notes = parse_bars("".join(pieces))
    except InputError:
        return
    assert all(4 <= note.diameter <= 50 and (note.count or note.spacing) for note in notes)
