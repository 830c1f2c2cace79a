from loadpath.checks.remedies import first_that_holds, grades_above, least_that_holds
from loadpath.model.grades import parse_concrete


def test_the_first_candidate_that_holds_is_taken():
    assert first_that_holds([8, 10, 12, 16], lambda size: size > 10) == 12
    assert first_that_holds([8, 10], lambda size: size > 10) is None


def test_grades_stay_in_their_series():
    assert [grade.name for grade in grades_above(parse_concrete("B45"))] == ["B55", "B65"]
    assert grades_above(parse_concrete("C53/65"))[0].name == "C55/67"


def test_the_least_step_above_the_present_value_is_found():
    assert least_that_holds(260, 1000, 25, lambda depth: depth >= 412) == 425
    assert least_that_holds(250, 1000, 25, lambda depth: True) == 275
    assert least_that_holds(250, 400, 25, lambda depth: depth >= 412) is None
