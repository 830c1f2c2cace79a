import multiprocessing
import os
import sys
from functools import partial

import pytest

from loadpath.model.errors import InputError
from loadpath.runtime.parallel import side_by_side

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are forked on Linux alone")


@pytest.fixture
def meeting():
    """Two tasks that call it can only end if they run at the same time."""
    return partial(multiprocessing.get_context("fork").Barrier(2).wait, 60)


def test_outcomes_keep_their_order_and_come_from_several_processes(meeting):
    def task(number):
        if number < 2:
            meeting()
        return number, os.getpid()

    outcomes = side_by_side([partial(task, number) for number in range(600)], jobs=2)
    assert [number for number, _ in outcomes] == list(range(600))
    assert [process == os.getpid() for _, process in outcomes[:2]] == [True, False]


def test_an_error_in_a_child_is_raised_here(meeting):
    parent = os.getpid()

    def refuse():
        if os.getpid() != parent:
            meeting()
        raise InputError("unusable")

    with pytest.raises(InputError, match="unusable"):
        side_by_side([meeting, refuse], jobs=2)


def test_the_work_of_a_child_that_dies_is_not_lost(meeting):
    parent = os.getpid()

    def die():
        if os.getpid() != parent:
            meeting()
            os._exit(9)
        return "done here"

    assert side_by_side([meeting, die], jobs=2)[1] == "done here"
