import os
import sys

import pytest

from loadpath.model.errors import InputError
from loadpath.parallel import side_by_side

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are forked on Linux alone")


def test_outcomes_keep_their_order_and_come_from_several_processes():
    outcomes = side_by_side([lambda number=number: (number, os.getpid()) for number in range(5)], jobs=2)
    assert [number for number, _ in outcomes] == [0, 1, 2, 3, 4]
    assert [process == os.getpid() for _, process in outcomes] == [True, False, True, False, True]


def test_an_error_in_a_child_is_raised_here():
    def refuse():
        raise InputError("unusable")

    with pytest.raises(InputError, match="unusable"):
        side_by_side([int, refuse], jobs=2)


def test_the_work_of_a_child_that_dies_is_not_lost():
    parent = os.getpid()
    assert side_by_side([int, lambda: os.getpid() == parent or os._exit(9)], jobs=2) == [0, True]
