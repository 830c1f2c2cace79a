"""Limits on what one request may cost."""

from collections.abc import Callable
from typing import TypeVar

from anyio import to_thread
from fastapi import HTTPException, Request
from starlette.types import Message

from loadpath.api.context import Context
from loadpath.api.problems import RETRY
from loadpath.workers.config import MB
from loadpath.workers.intake import TooLarge

T = TypeVar("T")
_MOST_WAITING = 32


def capped(request: Request, megabytes: float) -> Request:
    """The request, with a body that raises `TooLarge` as soon as it passes the limit."""
    too_large = TooLarge(f"The request is larger than the limit of {megabytes:g} MB.")
    announced = request.headers.get("content-length", "")
    if announced.isdecimal() and float(announced) > megabytes * MB:
        raise too_large
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > megabytes * MB:
            raise too_large
        return message

    return Request(request.scope, receive)


async def in_turn(service: Context, question: Callable[[], T]) -> T:
    """Checks and diffs each take a child process, so few run at once and few may wait."""
    if service.question_threads.statistics().tasks_waiting >= _MOST_WAITING:
        raise HTTPException(429, "Too many checks and diffs are waiting.", RETRY)
    return await to_thread.run_sync(question, limiter=service.question_threads)
