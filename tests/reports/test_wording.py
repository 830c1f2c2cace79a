import pytest

from loadpath.reports.wording import check_name


@pytest.mark.parametrize(
    ("check_id", "name"),
    [
        ("column.splice", "splice of the main bars"),
        ("load_path.contact", "contact stress at the foot"),
        ("punching.head_concrete", "punching at the control perimeter within the head"),
        ("pile_wall.axial", "axial force"),
        ("pile_wall.props", "prop forces"),
        ("pile_wall.embedment", "embedment"),
        ("cap.top_tie", "top tie"),
    ],
)
def test_a_check_is_named_in_words(check_id, name):
    assert check_name(check_id) == name
