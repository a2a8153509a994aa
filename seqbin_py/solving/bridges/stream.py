"""Runs a solver in a thread, and tells what it finds as a FlatZinc solver would."""

import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .flatzinc import FlatZinc, Values
from .request import Request
from .search import Search, Solver, Statistics, Verdict

# How long a solver may overstay its time limit, which HiGHS does not look at in every phase.
_GRACE_SECONDS = 1.0
_BOUND_SECONDS = 0.5
_MOST_WAITING = 16  # solutions; then the solver waits for MiniZinc to print


class _Solution(NamedTuple):
    values: Values
    statistics: Statistics


class _End(NamedTuple):
    verdict: Verdict
    statistics: Statistics
    error: Exception | None = None


class Stream:
    """Iterate over it once. If the solver fails, that is raised after its best solution."""

    def __init__(
        self,
        solver: Callable[[], Solver],
        model: FlatZinc,
        request: Request,
        deadline: float,
        warn: Callable[[str], None],
        log: Callable[[str], None],
    ) -> None:
        self.model = model
        self.is_solving = True
        self._request, self._started = request, time.monotonic()
        self._events: queue.Queue[_Solution | _End] = queue.Queue(_MOST_WAITING)
        self._search = Search(self.model, request.settings, deadline, self._accept, warn, log)
        threading.Thread(target=self._solve, args=[solver], daemon=True).start()

    def _accept(self, values: Values, statistics: Statistics) -> None:
        self._events.put(_Solution(values, statistics))

    def _solve(self, solver: Callable[[], Solver]) -> None:
        try:
            end = _End(*solver().solve(self._search))
        except Exception as error:
            end = _End(Verdict.NO_PROOF, {}, error)
        self.is_solving = False
        self._events.put(end)

    def __iter__(self) -> Iterator[str]:
        is_held = self.model.objective and not self._request.settings.is_intermediate
        last, bound = None, math.inf
        while not isinstance(event := self._next(), _End):
            last = event or last
            if event and not is_held:
                yield self._shown(*event)
            elif not event and self._search.bound != bound:
                yield self._reported(None, {"objectiveBound": (bound := self._search.bound)})
        if last and is_held and event.verdict in (Verdict.COMPLETE, Verdict.NO_PROOF):
            yield self._shown(*last)
        if event.error:
            raise event.error
        if not (last and event.verdict is Verdict.NO_PROOF):
            yield event.verdict.value + "\n"
        values, statistics = last or (None, {})
        yield self._reported(values, event.statistics or statistics)

    def _next(self) -> _Solution | _End | None:
        """None if it is time to look at the bound."""
        left = max(0, self._search.deadline + _GRACE_SECONDS - time.monotonic())
        wait = min(left, _BOUND_SECONDS) if self._request.settings.reports_bounds else left
        try:
            return self._events.get(timeout=wait if wait < math.inf else None)
        except queue.Empty:
            return None if wait < left else _End(Verdict.NO_PROOF, {})

    def _shown(self, values: Values, statistics: Statistics) -> str:
        return self._reported(values, statistics) + self.model.shown(values)

    def _reported(self, values: Values | None, statistics: Statistics) -> str:
        if not self._request.has_statistics:
            return ""
        objective = self.model.objective
        numbers = {"objective": values[objective]} if values and objective else {}
        numbers |= {**statistics, "solveTime": round(time.monotonic() - self._started, 4)}
        if not objective:
            numbers.pop("objectiveBound", None)
        # JSON has no infinity.
        lines = (f"%%%mzn-stat: {k}={v!r}\n" for k, v in numbers.items() if math.isfinite(v))
        return "".join(lines) + "%%%mzn-stat-end\n"
