"""`start`, `fixed` and `fewest_changes`: several runs, with events as if one had printed them."""

import contextlib
import math
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError, InputTypeError
from ..data.values import literal
from ..events import Event, Events, Stream
from ..flags import (
    ALL_SOLUTIONS,
    LIST_SOLUTIONS,
    SEPARATORS,
    SOLVER_LIMITS,
    Argument,
    limit_of,
    run_limit,
)
from ..install.installations import Backend
from ..job import JSON, Job
from ..race import entry
from ..race.answers import IS_STATUS, OPTIMAL, UNKNOWN, UNSATISFIABLE, Answer, Reader
from ..race.race import Race
from ..reports.messages import decoded
from . import goals, pins
from .reading import Plan

_COMPLETING_SECONDS = 10.0  # at most, for the cells that a start leaves free
_SHARE = 0.75  # of a time limit, for the fewest changes; the objective gets the rest
_LOST = "the solver's plan with the fewest changes fails when it is checked; try --solver highs"
#: The flags that the search for the fewest changes does without, by how they start.
_ON_OUTPUT = ("--output-", "--only-sections", "--not-sections", "--json-stream", *SEPARATORS)
_LISTING = {*ALL_SOLUTIONS, *LIST_SOLUTIONS, "--all-optimal", "--num-optimal", "-a-o", "-n-o"}

_Runs = Callable[[Job, list[Argument], str], Stream]


@dataclass(frozen=True)
class Wishes:
    start: Plan | None = None
    fixed: Plan | None = None
    fewest_changes: bool = False

    @classmethod
    def read(cls, job: Job, start: Any, fixed: Any, fewest_changes: Any) -> "Wishes":
        if not (fewest_changes is None or isinstance(fewest_changes, bool)):
            raise InputTypeError("fewest_changes must be True or False; give the plan as start")
        if fewest_changes and start is None:
            raise InputError("fewest_changes needs a start, whose changed cells it counts")
        given = {"start": start, "fixed": fixed}
        plans = {k: job.plan(v, k).whole(k) for k, v in given.items() if v is not None}
        return cls(plans.get("start"), plans.get("fixed"), bool(fewest_changes))

    def stream(
        self,
        job: Job,
        flags: list[Argument],
        model: str,
        solver: str | None,
        may_race: bool | None = None,
    ) -> Stream:
        """The arguments are those of `Job.run`, and the solver as the user named it."""

        def run(own: Job, given: list[Argument], more: str) -> Stream:
            is_raced = entry.is_raced(solver, given, own.model)
            if may_race is not None and own.model is job.model:
                is_raced = may_race
            return (
                Race(own, given, more, is_default=solver is None)
                if is_raced
                else own.run(given, more)
            )

        if self.fixed:
            job = job.edited(first=pins.kept(self.fixed.cells))
        if self.start is None:
            return run(job, flags, model)
        return _Stages(job, flags, model, run, self.start, self.fewest_changes)


@dataclass
class _Start:
    """`tests` say that each cell is kept. `hints` are for a solver that takes a warm start, and
    `guides` are the tests on which another may branch.
    """

    declarations: str
    tests: list[str]
    hints: dict[str, int]
    guides: list[str] = field(default_factory=list)

    def search(self, solver: Backend, *, is_feasible: bool) -> str:
        """Gecode has no warm start, but it can try first to keep each cell."""
        search, more = "seq_search([])", ""
        if solver.kind != "propagation" and self.hints:
            search = f"warm_start([{', '.join(self.hints)}], {[*self.hints.values()]})"
        elif solver.kind == "propagation" and self.guides and not is_feasible:
            search = "bool_search(seq_bin_is_kept, input_order, indomain_max, complete)"
            more = f"array[int] of var bool: seq_bin_is_kept = [{', '.join(self.guides)}];\n"
        return f"{more}ann: {goals.SEARCH} = {search};\n"


class _Stages(Stream):
    """First, if asked, a silent run finds the fewest changes. Then one completes the start, or what
    that has found. The last looks for better solutions.
    """

    def __init__(
        self, job: Job, flags: list[Argument], model: str, runs: _Runs, plan: Plan, is_fewest: bool
    ) -> None:
        words = [word for each in flags for word in each.words()]
        super().__init__(words)
        self._job, self._model, self._runs, self._is_fewest = job, model, runs, is_fewest
        self._flags = [each for each in flags if each.flag != "--time-limit"]
        self._limit, self._end = run_limit(words) or math.inf, math.inf
        self._solver_limit = run_limit(words, SOLVER_LIMITS) or math.inf
        self._is_listing = not job.model.has_objective and _LISTING & {*words}
        self._best: Answer | None = None
        self._opening: list[bytes] = []  # what the completion printed as it was compiled
        self._said: set[bytes] = set()
        terms = pins.Terms()
        tests = [terms.test(each, is_exact=False) for each in plan.cells]
        hints = terms.hints(plan.cells)
        self._decisions = terms.decisions(job.model, job.data.types() or {}) if is_fewest else ""
        changes = f"sum([0, {', '.join(map(terms.change, plan.cells))}])"
        guides = [
            t for t, cell in zip(tests, plan.cells, strict=True) if cell.kind["type"] != "float"
        ]
        self._start, self._changes = _Start(terms.declarations, tests, hints, guides), changes
        self._fewest: tuple[int, list[int]] | None = None

    def events(self) -> Events:
        self._end, self.code = time.monotonic() + self._limit, 0
        start, is_proved, status = self._start, True, Reader.under(self._flags).status_line
        if self._is_fewest:
            try:
                verdict = yield from self._find_the_fewest()
            except KeyboardInterrupt:
                if self._fewest:
                    yield from self._completed(self._nearest())
                raise
            if not self._fewest:
                yield Event("out", status(verdict))
                return
            start, is_proved = self._nearest(), verdict == OPTIMAL
        if not self._is_listing:
            yield from self._completed(start)
        if self._best and not self._job.model.has_objective:
            yield from [Event("out", status(OPTIMAL))] * (self._is_fewest and is_proved)
        elif time.monotonic() < self._end or not self._best:
            yield from self._improved(start, is_proved)

    def _find_the_fewest(self) -> Generator[Event, None, str]:
        """Returns the status."""
        start = self._start
        job = goals.redirected(
            self._job,
            start.declarations + pins.shown(self._decisions),
            f"minimize {self._changes}",
            lambda solver: start.search(solver, is_feasible=False),
        )
        flags = [
            e for e in self._flags if not (e.flag.startswith(_ON_OUTPUT) or e.flag in _LISTING)
        ]
        flags += [*JSON, Argument("--output-mode", "json"), Argument("--output-objective")]
        has = {"-a", "-i"} & {*job.backend.configuration.get("stdFlags", [])}
        flags += [Argument("--intermediate-solutions")] * bool(has)
        run, status = self._runs(job, flags + limit_of(_SHARE * self._left), ""), UNKNOWN
        self.note = "looking for the fewest changes"
        with contextlib.closing(job.messages(run, quiet=True)) as lines:
            for line in lines:
                yield from [Event("solving")] * (not line)
                message = decoded(line)
                status = message.get("status", status)
                if pins.SHOWN in (values := message.get("output", {}).get("json", {})):
                    self._fewest = values["_objective"], [*map(int, values[pins.SHOWN])]
                    self.note = f"{values['_objective']:,} changes"
        return status

    def _nearest(self) -> _Start:
        """The solution with the fewest changes, in a model that allows no more."""
        assert self._fewest is not None
        changes, values = self._fewest
        hints = {f"{self._decisions}[{k}]": value for k, value in enumerate(values, 1)}
        declarations = self._start.declarations + pins.all_of([f"{self._changes} <= {changes}"])
        return _Start(declarations, [f"{k} = {literal(v)}" for k, v in hints.items()], hints)

    def _completed(self, start: _Start) -> Iterator[Event]:
        """Only its best solution is shown. If it has none, the last run reports any error."""
        job = self._job.edited(first=start.declarations + pins.all_of(start.tests))
        seconds = min(_COMPLETING_SECONDS, self._limit / 2, self._solver_limit)
        flags = [each for each in self._flags if each.flag not in SOLVER_LIMITS]
        flags += limit_of(seconds, SOLVER_LIMITS[0])
        flags += limit_of(max(self._left, _COMPLETING_SECONDS * bool(self._fewest)))
        said: list[Event] = []
        try:
            for event in self._followed(job, flags, Reader.under(flags), is_held=True):
                said += [event] * (event.kind == "err")
                yield from [event] * (event.kind == "solving")
        except KeyboardInterrupt:
            yield from self._shown(said)
            raise
        yield from self._shown(said)

    def _shown(self, said: list[Event]) -> Iterator[Event]:
        self.code, self._said = 0, {line for _, line in said if self._best}
        if self._best:
            yield from said
            yield from (Event("out", line) for line in [*self._opening, *self._best.lines])

    def _improved(self, start: _Start, is_proved: bool) -> Iterator[Event]:
        best, text = self._best, start.declarations
        if best and best.objective is not None:
            sign = -1 if self._job.model.maximises else 1
            slack = 1e-6 * (1 + abs(best.objective)) if isinstance(best.objective, float) else 0
            bound = literal(best.objective + sign * slack)
            text += pins.all_of([f"_objective {'<=' if sign > 0 else '>='} {bound}"])
        job = goals.redirected(
            self._job, text, search=lambda solver: start.search(solver, is_feasible=bool(best))
        )
        # Its figures of compiling would be taken for the solver's.
        flags = [e for e in self._flags if not (best and e.flag == "--compiler-statistics")]
        reader = Reader.under(flags)
        for event in self._followed(job, flags + limit_of(self._left), reader):
            if event.kind != "err" or event.line not in self._said:
                yield event
        # Beside a solution, only a proof that it is the best says anything.
        is_true = not self._best or (is_proved and reader.status in (OPTIMAL, "ALL_SOLUTIONS"))
        if self._fewest and not self._best and reader.status == UNSATISFIABLE:
            yield self.report("warning", message=_LOST)
            reader.rest, is_true = [reader.status_line(UNKNOWN)], True
        is_true |= reader.status in ("ERROR", "UNBOUNDED")
        lines = (line for line in reader.rest if is_true or not line.startswith(IS_STATUS))
        yield from (Event("out", line) for line in lines)

    def _followed(
        self, job: Job, flags: Sequence[Argument], reader: Reader, *, is_held: bool = False
    ) -> Iterator[Event]:
        """With only the solutions that improve. What follows the last stays in the reader."""
        run, earlier = self._runs(job, [*flags], self._model), self._best
        sign = -1 if job.model.maximises else 1
        with contextlib.closing(run.events()) as events:
            for event in events:
                self.bound = None if is_held else run.bound
                if job.sources.is_about_a_copy(event.line):
                    continue
                if event.kind != "out":
                    yield event
                elif answer := reader.take(event.line):
                    old, new = earlier.objective if earlier else None, answer.objective
                    if is_held and not self._best:
                        self._opening, answer.lines = _after_compiling(answer.lines)
                    if old is None or new is None or sign * new < sign * old:
                        self._best, self.leader = answer, run.leader
                        yield from (Event("out", line) for line in answer.lines if not is_held)
        self.code, self.stderr, self.bound = run.code, run.stderr, None if is_held else run.bound

    @property
    def _left(self) -> float:
        return self._end - time.monotonic()


def _after_compiling(lines: list[bytes]) -> tuple[list[bytes], list[bytes]]:
    """The lines up to the compiler's figures, if they were asked for, and the rest."""
    figures = (k for k, line in enumerate(lines) if b"flatTime" in line)
    if (at := next(figures, None)) is None:
        return [], lines
    is_end = (b"%%%mzn-stat-end", b'{"type": "statistics"')
    end = next((k + 1 for k in range(at, len(lines)) if lines[k].startswith(is_end)), at + 1)
    return lines[:end], lines[end:]
