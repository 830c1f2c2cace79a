"""Runs tasks side by side in forked processes, which inherit their input and so need not be sent it."""

import math
import multiprocessing
import os
import pickle
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_WORTH_A_PROCESS = 100  # members or parts
_MOST_JOBS = 4
_LARGEST_SHARE = 250
_TICKETS = 256  # one byte each


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_JOBS)


def jobs_for(size: int, jobs: int) -> int:
    """Forking is safe on Linux alone."""
    return max(min(jobs, size // _WORTH_A_PROCESS), 1) if sys.platform == "linux" else 1


def shares_of(items: Sequence[Item], jobs: int) -> list[Sequence[Item]]:
    """Small enough that the processes end at about the same time."""
    size = max(min(math.ceil(len(items) / (2 * jobs)), _LARGEST_SHARE), 1)
    return [items[first : first + size] for first in range(0, len(items), size)]


def side_by_side(tasks: Sequence[Callable[[], Outcome]], jobs: int) -> list[Outcome]:
    """The outcomes in order. The first task runs in this process; what the others return must pickle."""
    return list(in_turn(tasks, jobs))


def in_turn(tasks: Sequence[Callable[[], Outcome]], jobs: int) -> Generator[Outcome, None, None]:
    """The children work ahead, and this process takes a task whenever it would have to wait.

    If a child raises or dies, its task runs again here, where an error has its proper traceback.
    """
    if min(jobs, len(tasks)) <= 1:
        yield from (task() for task in tasks)
        return
    with ExitStack() as cleanup:
        queue = _queue(len(tasks))
        cleanup.callback(os.close, queue)
        children = [_start(tasks, queue, cleanup) for _ in range(min(jobs, len(tasks)) - 1)]
        done, free = {0: tasks[0]()}, _taken(queue, len(tasks))
        for number, task in enumerate(tasks):
            done.update(_received(children, timeout=0))
            while number not in done:
                if (other := next(free, None)) is not None:
                    done[other] = tasks[other]()
                    done.update(_received(children, timeout=0))
                elif children:
                    done.update(_received(children, timeout=None))
                else:
                    done[number] = task()
            yield done.pop(number)


def _queue(count: int) -> int:
    """A pipe of tickets for all tasks but the first. Only one process can read each."""
    reading, writing = os.pipe()
    os.write(writing, bytes(range(min(count - 1, _TICKETS))))
    os.close(writing)
    return reading


def _taken(queue: int, count: int) -> Iterator[int]:
    while ticket := os.read(queue, 1):
        yield from range(ticket[0] + 1, count, _TICKETS)


def _start(tasks: Sequence[Callable[[], Any]], queue: int, cleanup: ExitStack) -> Connection:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    cleanup.enter_context(receiver)
    with sender:
        child = context.Process(target=_serve, args=(tasks, queue, receiver, sender), daemon=True)
        child.start()
    cleanup.callback(child.join)
    cleanup.callback(child.kill)
    return receiver


def _serve(tasks: Sequence[Callable[[], Any]], queue: int, receiver: Connection, sender: Connection) -> None:
    receiver.close()  # so that sending fails, and does not block, once the parent is gone
    try:
        with ThreadPoolExecutor(1) as post:  # the parent may be too busy to read
            for number in _taken(queue, len(tasks)):
                post.submit(sender.send_bytes, pickle.dumps((number, tasks[number]()), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)


def _received(children: list[Connection], timeout: float | None) -> Iterator[tuple[int, Any]]:
    """What has come in. A child that has ended leaves the list."""
    wait(children, timeout)
    for child in list(children):
        try:
            while child.poll():
                yield child.recv()
        except (EOFError, OSError):
            children.remove(child)
