"""Runs tasks side by side in forked processes, which inherit their input and so need not be sent it."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import Any, TypeVar

Outcome = TypeVar("Outcome")

_WORTH_A_PROCESS = 100  # members or parts
_MOST_JOBS = 4


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_JOBS)


def jobs_for(size: int, jobs: int) -> int:
    """Forking is safe on Linux alone."""
    return max(min(jobs, size // _WORTH_A_PROCESS), 1) if sys.platform == "linux" else 1


def side_by_side(tasks: Sequence[Callable[[], Outcome]], jobs: int) -> list[Outcome]:
    """The outcomes in order. The first task runs in this process; what the others return must pickle."""
    lanes = [tasks[first::jobs] for first in range(min(jobs, len(tasks)))]
    if len(lanes) <= 1:
        return [task() for task in tasks]
    context = multiprocessing.get_context("fork")
    children = []
    try:
        for lane in lanes[1:]:
            receiver, sender = context.Pipe(duplex=False)
            child = context.Process(target=_serve, args=(lane, receiver, sender), daemon=True)
            child.start()
            sender.close()
            children.append((child, receiver))
        done = [[task() for task in lanes[0]]]
        done += [_collect(receiver, lane) for (_, receiver), lane in zip(children, lanes[1:], strict=True)]
    finally:
        for child, receiver in children:
            child.kill()
            child.join()
            receiver.close()
    return [done[place % jobs][place // jobs] for place in range(len(tasks))]


def _serve(lane: Sequence[Callable[[], Any]], receiver: Connection, sender: Connection) -> None:
    receiver.close()  # so that sending fails, and does not block, once the parent is gone
    try:
        sender.send([task() for task in lane])
    finally:
        os._exit(0)


def _collect(receiver: Connection, lane: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
    """If the child raised or died, its tasks run again here, where an error has its proper traceback."""
    try:
        return list(receiver.recv())
    except (EOFError, OSError):
        return [task() for task in lane]
