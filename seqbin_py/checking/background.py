"""Runs the coroutines of a check from blocking code, whether or not an event loop is running."""

import asyncio
import contextlib
import contextvars
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from ..errors import CALLER, QUIET, Caller

T = TypeVar("T")


def run_blocking(coroutine: Coroutine[Any, Any, T]) -> T:
    with in_background(coroutine) as result:
        return result()


@contextlib.contextmanager
def in_background(coroutine: Coroutine[Any, Any, T]) -> Iterator[Callable[[], T]]:
    """Run in a loop and a thread of its own; yields a function that waits for the result.

    Leaving the block, as on Ctrl-C, cancels it, which ends its process.
    """
    loop = asyncio.new_event_loop()
    context = contextvars.copy_context()
    context.run(CALLER.set, Caller.find())
    context.run(QUIET.set, True)  # MiniZinc's warnings are about our models
    task = loop.create_task(coroutine, context=context)

    async def outcome() -> T:
        return await task

    def run() -> T:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            return runner.run(outcome())

    with ThreadPoolExecutor(1) as pool:
        try:
            future = pool.submit(run)
        except RuntimeError:  # the program is ending, and would complain of a task left pending
            task.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                run()
            raise
        try:
            yield future.result
        finally:
            with contextlib.suppress(RuntimeError):  # it has ended, and closed the loop
                loop.call_soon_threadsafe(task.cancel)
