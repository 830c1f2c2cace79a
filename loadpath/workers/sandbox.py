"""Calls a function in a child process, under limits on time and memory.

Children are forked from a server that has done the imports once, so a call costs milliseconds. The caller names
the function as text, and so does without the numerical stack and the native IFC code.
"""

import logging
import math
import multiprocessing
import os
import pkgutil
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import psutil

from loadpath.model.errors import InputError
from loadpath.workers.config import MB
from loadpath.workers.logs import log_as_json
from loadpath.workers.records import Failure

log = logging.getLogger(__name__)

if sys.platform == "win32":
    _processes = multiprocessing.get_context("spawn")
else:
    _processes = multiprocessing.get_context("forkserver")
    # Each child runs the script that started its parent, so the command line is loaded beforehand too.
    _processes.set_forkserver_preload(["loadpath.workers.preload", "loadpath.cli"])

# Starting a process polls all the others, and an exit status can be read only once.
_bookkeeping = threading.Lock()
_to_parent: Connection | None = None


class Failed(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.cause)
        self.failure = failure


class _Gone(Exception):
    """The child ended without an answer."""


def call(
    function: str, *args: Any, seconds: float, memory_mb: float, watch: Callable[[str], None] | None = None
) -> Any:
    """Returns what "module:function" returns, or raises `Failed`.

    `watch` is given the stage that the child last announced, several times a second. If it raises, the child is killed.
    """
    receiver, sender = _processes.Pipe(duplex=False)
    child = _processes.Process(target=_serve, args=(sender, function, args, seconds, memory_mb), daemon=True)
    with receiver:
        with sender, _bookkeeping:
            child.start()
        try:
            return _wait(receiver, child.pid or 0, seconds, memory_mb, watch or (lambda stage: None))
        except _Gone:
            pass
        finally:
            with _bookkeeping:
                child.kill()
                child.join()
                status = child.exitcode or 0
                child.close()
    cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    raise Failed(Failure(kind="crash", cause=f"the process crashed ({cause})"))


def warm_up() -> None:
    """Waits for the fork server's imports."""
    call("os:getpid", seconds=600, memory_mb=4096)


def announce(stage: str) -> None:
    """Tells the parent what the child is doing."""
    if _to_parent:
        _to_parent.send(("stage", stage))


def _wait(receiver: Connection, pid: int, seconds: float, memory_mb: float, watch: Callable[[str], None]) -> Any:
    deadline, stage = time.monotonic() + seconds, ""
    while True:
        if receiver.poll(0.1):
            try:
                kind, content = receiver.recv()
            except (EOFError, OSError):
                raise _Gone from None
            if kind == "result":
                return content
            if kind == "failure":
                raise Failed(content)
            stage = content
        watch(stage)
        if time.monotonic() > deadline:
            raise Failed(Failure(kind="limit", cause=f"it took longer than the limit of {seconds:g} s"))
        with suppress(psutil.Error):
            if psutil.Process(pid).memory_info().rss > memory_mb * MB:
                raise Failed(_out_of_memory(memory_mb))


def _out_of_memory(memory_mb: float) -> Failure:
    return Failure(kind="limit", cause=f"it needed more than the limit of {memory_mb:g} MB of memory")


def _serve(parent: Connection, function: str, args: tuple[Any, ...], seconds: float, memory_mb: float) -> None:
    global _to_parent
    _to_parent = parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which stops gracefully
    threading.Thread(target=_die_with_parent, daemon=True).start()
    _set_backstops(seconds, memory_mb)
    log_as_json()
    try:
        parent.send(("result", pkgutil.resolve_name(function)(*args)))
    except InputError as error:
        parent.send(("failure", Failure(kind="input", cause=str(error))))
    except MemoryError:
        parent.send(("failure", _out_of_memory(memory_mb)))
    except Exception as error:
        log.exception("step raised", extra={"function": function})
        parent.send(("failure", Failure(kind="internal", cause=f"Loadpath raised {type(error).__name__}: {error}")))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _set_backstops(seconds: float, memory_mb: float) -> None:
    """The kernel's limits, for memory taken faster than the parent looks and for an orphan stuck in native code.

    They lie above the parent's, because native code may swallow a refused allocation and go on with half a model.
    """
    if sys.platform == "linux":
        import resource

        signal.alarm(math.ceil(seconds) + 60)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower limit is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (int((2 * memory_mb + 1024) * MB),) * 2)
