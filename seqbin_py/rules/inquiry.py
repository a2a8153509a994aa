"""Chooses the quickest oracle that can take a model."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator

from ..errors import FalseAssertion, ModelError, SeqBinError, SolverError
from ..solving.bridges.catalogue import CP_SAT, HIGHS, OLDEST_COMPILER
from ..solving.install.installations import Backend, select
from ..solving.race.entry import FIRST, spare_for
from .book import Book
from .oracles import Guarded, Plain, Unfit


def first_backend() -> Backend:
    """An older MiniZinc cannot compile the copies of a model."""
    backend = select(FIRST)
    if backend.installation.version >= OLDEST_COMPILER:
        return backend
    if not (spare := spare_for(None)):
        needed = ".".join(map(str, OLDEST_COMPILER))
        raise SolverError(
            f"explain and audit need MiniZinc {needed} or later, and this is "
            f"{backend.installation}: unset SEQBIN_MINIZINC"
        )
    return spare()


def deadline_after(seconds: float | None) -> float:
    return time.monotonic() + (seconds or math.inf)


def inquire(book: Book, deadline: float, work: Callable[[Plain], None]) -> None:
    """If `work` fails on one oracle, it starts on the next. The model's own errors are raised."""
    for oracle in _oracles(book, deadline):
        with oracle:
            try:
                oracle.start()
                return work(oracle)
            except (ModelError, Unfit) as error:
                _require_no_error(book, error)
                failure = error
    raise failure if isinstance(failure, ModelError) else SeqBinError(str(failure))


def _oracles(book: Book, deadline: float) -> Iterator[Plain]:
    types = book.job.data.types() or {}
    has_floats = any(
        types.get(name, {}).get("type") == "float" for name in book.job.model.variables
    )
    for bridge in [CP_SAT, HIGHS][has_floats:]:
        backend = None
        with contextlib.suppress(SeqBinError):
            backend = select(bridge.id)
        if backend and backend.bridge:
            yield Guarded(book, deadline, backend)
    yield Plain(book, deadline)


def _require_no_error(book: Book, error: Exception) -> None:
    """So that it is worded for the user's own text."""
    try:
        if isinstance(error, ModelError):
            book.job.check()
    except ModelError as own:
        if not isinstance(own, FalseAssertion) or isinstance(error, FalseAssertion):
            raise
