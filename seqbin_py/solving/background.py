"""Runs the bindings' coroutines from blocking code, whether or not an event loop is running."""

import asyncio
import contextlib
import contextvars
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from ..errors import CALLER, Caller, InputError, SolverError
from .bindings import minizinc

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
    task = loop.create_task(coroutine, context=context)

    async def outcome() -> T:
        with our_errors():
            return await task

    def run() -> T:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            return runner.run(outcome())

    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(run).result
        finally:
            with contextlib.suppress(RuntimeError):  # it has ended, and closed the loop
                loop.call_soon_threadsafe(task.cancel)


@contextlib.contextmanager
def our_errors() -> Iterator[None]:
    """In place of the bindings' own."""
    try:
        yield
    except minizinc.MiniZincError as error:
        raise SolverError(f"MiniZinc failed: {error}") from error
    except NotImplementedError as error:
        message = str(error)
        if "-o flag" in message:
            message = (
                "this solver cannot list several optimal solutions; "
                "intermediate_solutions=True lists the improving ones"
            )
        raise InputError(message) from error
