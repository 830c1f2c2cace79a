from loadpath.checks.runner import one_by_one, run_checks
from tests.checks.column.columns import EC2, column


def test_loadpath_debug_shows_the_traceback_of_a_check_that_raised(monkeypatch, capsys):
    def broken_check(member, code):
        raise ZeroDivisionError("no depth")

    monkeypatch.delenv("LOADPATH_DEBUG", raising=False)
    assert run_checks(one_by_one(broken_check), [column()], EC2)[0].status == "unchecked"
    assert capsys.readouterr().err == ""
    monkeypatch.setenv("LOADPATH_DEBUG", "1")
    run_checks(one_by_one(broken_check), [column()], EC2)
    assert "in broken_check" in capsys.readouterr().err
