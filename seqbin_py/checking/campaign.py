"""`cross_check` and `cross_check_all`: their arguments, and sharing the work out."""

import collections
import itertools
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import Executor, Future

from ..constraints import Constraint
from ..errors import InputError, InputTypeError, public
from ..solving.api.options import Seconds, as_timedelta
from .batching import check_in_turn, check_lazily
from .models.calls import ENCODINGS
from .progress import with_progress
from .report import Filter, Report, Settings

# In constraints. A task starts the solver anew, which must not be most of its work.
_LARGEST_TASK = 500


@public
def cross_check(
    constraint: Constraint,
    solver: str = "gecode",
    filter: Filter = "exact",
    mode: str = "auto",
    time_limit: Seconds = 60,
    *,
    encoding: str = "auto",
) -> Report:
    """Check that `filter` keeps exactly the values that occur in the solver's solutions.

    Args:
        constraint: The instance, which the solver gets with its original domains.
        solver: A name, an id or a tag, as for `solve`.
        filter: "exact", "paper", or a callable from a constraint to its domains (n, x).
        mode: "enumerate" lists every solution, and compares their number with `count()` too.
            "probe" asks for solutions that have values not yet seen. "auto" enumerates if x has at
            most 50,000 assignments and the solver can list solutions.
        time_limit: In seconds, or None. Past it the report is "inconclusive".
        encoding: That of the library's predicate.

    Returns:
        A `Report`, which is true only on a match.

    >>> sb.cross_check(sb.change(1, [0, [0, 1], 1], "!=")).status
    'match'
    """
    return cross_check_all([constraint], solver, filter, mode, time_limit, encoding=encoding)[0]


@public
def cross_check_all(
    constraints: Iterable[Constraint],
    solver: str = "gecode",
    filter: Filter = "exact",
    mode: str = "auto",
    time_limit: Seconds = 60,
    *,
    encoding: str = "auto",
    executor: Executor | None = None,
    progress: bool = False,
) -> list[Report]:
    """`cross_check` on each of the `constraints`, many to a solver run.

    `solver`, `filter`, `mode`, `time_limit` and `encoding` are as there. The limit is for each.

    Args:
        executor: One from `concurrent.futures`, which gets the constraints in batches. If it uses
            other processes, `pickle` must be able to send a callable filter or relation.
        progress: Whether to show how far the check has come.

    Returns:
        A list of `Report`, in the order of the constraints.

    >>> reports = sb.cross_check_all([sb.peak(k, [0, [0, 1], 0]) for k in (0, 1)])
    >>> [report.solutions for report in reports]
    [1, 1]
    """
    settings = checked_settings(solver, filter, mode, [encoding], time_limit)
    todo = list(constraints)
    for constraint in todo:
        if not isinstance(constraint, Constraint):
            raise InputTypeError(f"expected a constraint, not {type(constraint).__name__}")
    reports = campaign(todo, len(todo), settings, executor, tasks_ahead=len(todo))
    return list(with_progress(reports, solver, len(todo)) if progress else reports)


def checked_settings(
    solver: str, filter: Filter, mode: str, encodings: Sequence[str], time_limit: Seconds
) -> Settings:
    for name, value, known in [
        ("filter", "exact" if callable(filter) else filter, ["exact", "paper"]),
        ("mode", mode, ["auto", "enumerate", "probe"]),
        *(("encoding", encoding, list(ENCODINGS)) for encoding in encodings),
    ]:
        if value not in known:
            raise InputError(f"unknown {name} {value!r}; use one of {', '.join(known)}")
    return Settings(solver, filter, mode, tuple(dict.fromkeys(encodings)), as_timedelta(time_limit))


def campaign(
    constraints: Iterable[Constraint],
    total: int,
    settings: Settings,
    executor: Executor | None,
    tasks_ahead: int,
) -> Generator[Report, None, None]:
    """The reports on `total` constraints, in order. Only those of the tasks under way are held."""
    if executor is None:
        yield from check_lazily(constraints, settings)
        return
    size, todo = min(_LARGEST_TASK, max(4, -(-total // 4))), iter(constraints)
    futures: collections.deque[Future[list[Report]]] = collections.deque()
    try:
        while task := list(itertools.islice(todo, size)):
            futures.append(executor.submit(check_in_turn, task, settings))
            if len(futures) > tasks_ahead:
                yield from futures.popleft().result()
        while futures:
            yield from futures.popleft().result()
    finally:
        for future in futures:
            future.cancel()
