"""The Instance that users get: a solve that can be watched and interrupted."""

import asyncio
import contextlib
import contextvars
import functools
import threading
from collections.abc import AsyncGenerator, Callable, Generator, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import CALLER, Caller, public, warn
from ..bindings import minizinc
from ..data import axes
from ..events import Stream
from ..flags import REPORT_BOUNDS
from ..job import JSON, Job
from ..plans.replanning import Wishes
from ..progress import Progress
from ..race import entry
from ..reports.advice import on_no_verdict
from ..reports.messages import error_from_text
from ..results import Result, remember, shape_of_type
from .adapter import Adapter
from .options import LISTING, PLANS, Seconds, checked, listing, words

_Status = minizinc.Status
_OUTPUT = ["--output-mode", "json", "--output-time", "--output-objective", "--statistics"]


@public
class Instance(Adapter):
    """The bindings' Instance, whose `solve` also works while an event loop runs, as in Jupyter."""

    _has_raced = False

    def warm(self) -> contextlib.AbstractContextManager[None]:
        """Does nothing, as solvers stay warm by themselves."""
        return contextlib.nullcontext()

    def sibling(self, model: Path) -> "Instance":
        """Another model on the same solver."""
        return self._on(self._backend, self._named, [Path(model)])

    def solve(
        self, time_limit: Seconds = None, *args: Any, progress: bool | None = None, **options: Any
    ) -> Result:
        remember(None)
        options = checked([time_limit, *args], options)
        limit, result = options.get("time_limit"), _empty(options)
        line = Progress(limit.total_seconds() if limit else None, progress)
        try:
            with line, contextlib.closing(self._steps(options, result, line)) as steps:
                for step in steps:
                    _add(result, step)
                line.outcome = result.status.name.lower().replace("_", " ")
        except KeyboardInterrupt:
            remember(result)
            line.objective = result.objective
            raise _interrupt(line.on_interrupt("see sb.last_result()")) from None
        remember(result)
        if result.status is _Status.UNKNOWN:
            warn(on_no_verdict(self._backend, self._named, is_raced=self._has_raced))
        return result

    async def solve_async(self, *args: Any, **options: Any) -> Result:
        remember(None)
        result = _empty(options := checked(args, options))
        async for step in _in_a_thread(functools.partial(self._steps, options, result, Progress())):
            _add(result, step)
        remember(result)
        return result

    async def solutions(self, *args: Any, **options: Any) -> AsyncGenerator[Result, None]:
        """Each that was asked for, and then the status."""
        result = _empty(options := checked(args, options))
        steps = _in_a_thread(functools.partial(self._steps, options, result, Progress()))
        async with contextlib.aclosing(steps):
            async for step in steps:
                if result.solution != []:
                    _add(result, step)
                else:
                    yield step
        if result.solution != []:
            yield result

    def _steps(
        self,
        options: dict[str, Any],
        result: Result,
        progress: Progress,
        stop: threading.Event | None = None,
    ) -> Generator[Result, None, None]:
        """Each solution with the figures since the last, and then any status or figures that are
        left. `result` gets the labels of the arrays.
        """
        with self._job(self._backend.arguments(words(options)), stop) as job:
            yield from self._steps_of(job, self._named, options, result, progress)

    def _steps_of(
        self,
        job: Job,
        solver: str | None,
        options: dict[str, Any],
        result: Result,
        progress: Progress,
    ) -> Iterator[Result]:
        with self._within(job):
            is_optimising, output = self.method is not minizinc.Method.SATISFY, self.output
        backend = job.backend
        own = [*_OUTPUT, *listing(options, backend, is_optimising)]
        own += ["--output-output-item"] * self.has_output_item
        own += [REPORT_BOUNDS] * bool(progress.is_shown and backend.bridge)
        arrays = {name: n for name, kind in output.items() if (n := shape_of_type(kind)[0])}
        flags = [*JSON, *backend.arguments([*own, *words(options)])]
        flags += [each for each in job.shape if each not in flags]
        wishes = Wishes.read(job, *map(options.get, PLANS))
        self._has_raced = entry.is_raced(solver, flags, job.model)
        run = progress.stream = wishes.stream(job, flags, axes.reporter(job.model, arrays), solver)
        result._given = job.data.members.not_text()
        result._start = wishes.start.cells if wishes.start else None
        yield from self._parsed(job, run, result, progress)
        if "debug_output" in options:
            options["debug_output"].write_bytes(run.stderr)

    def _result_of(self, job: Job, solver: str, seconds: float) -> Result:
        """Of a job that was made from this model, with no trace in `last_result`."""
        result = _empty(options := checked([], {"solver-time-limit": int(1000 * seconds)}))
        for step in self._steps_of(job, solver, options, result, Progress()):
            _add(result, step)
        return result

    def _parsed(
        self, job: Job, run: Stream, result: Result, progress: Progress
    ) -> Iterator[Result]:
        members, (classes, renames) = job.data.members, self._names()
        decoder = minizinc.json.MZNJSONDecoder(classes | members.values)
        status = told = _Status.UNKNOWN
        figures: dict[str, Any] = {}
        with contextlib.closing(job.messages(run)) as lines:
            for line in lines:
                progress.is_solving |= not line
                message = decoder.decode(line.decode(errors="replace") or '{"type": ""}')
                if "_output" in (values := message.get("output", {}).get("json", {})):
                    values["_output"] = members.restore(values["_output"])
                progress.note_statistics(message.get("statistics", {}))
                if message.get("section") == axes.SECTION:
                    found = axes.read(message["message"], classes | members.labels)
                    result._axes |= {renames.get(k, k): each for k, each in found.items()}
                solution, verdict = self._read(message, figures)
                status = verdict or status
                if entry.is_automatic(self._named) and (solution is not None or verdict):
                    figures["solver"] = run.leader or entry.FIRST
                if solution is not None:
                    status = told = _Status.SATISFIED if status is _Status.UNKNOWN else status
                    yield (
                        step := replace(
                            result, status=status, solution=solution, statistics=figures
                        )
                    )
                    progress.note_solution(step.objective)
                    figures = {}
        if status is _Status.ERROR:
            raise error_from_text(run.stderr, run.code)
        if status is not told or figures:
            yield replace(result, status=status, solution=None, statistics=figures)


def _empty(options: dict[str, Any]) -> Result:
    return Result(_Status.UNKNOWN, [] if any(map(options.get, LISTING)) else None, {})


def _add(result: Result, step: Result) -> None:
    if step.solution is not None and isinstance(result.solution, list):
        result.solution.append(step.solution)
    elif step.solution is not None:
        result.solution = step.solution
    result.status = step.status
    result.statistics.update(step.statistics)


async def _in_a_thread(
    steps: Callable[[threading.Event], Iterator[Result]],
) -> AsyncGenerator[Result, None]:
    """However it is left, the run has ended by then."""
    loop, stop, found = asyncio.get_running_loop(), threading.Event(), asyncio.Queue[Any]()

    def pump(caller: Caller) -> None:
        CALLER.set(caller)
        end: BaseException | None = None
        try:
            for step in steps(stop):
                loop.call_soon_threadsafe(found.put_nowait, step)
        except Exception as error:
            end = error
        with contextlib.suppress(RuntimeError):  # the loop has closed: nobody is listening
            loop.call_soon_threadsafe(found.put_nowait, end)

    context = contextvars.copy_context()
    (
        thread := threading.Thread(target=context.run, args=[pump, Caller.find()], daemon=True)
    ).start()
    try:
        while isinstance(step := await found.get(), Result):
            yield step
        if step:
            raise step
    finally:
        stop.set()
        thread.join()


def _interrupt(message: str) -> KeyboardInterrupt:
    """IPython shows it in one line."""
    interrupt = KeyboardInterrupt(message)
    vars(interrupt)["_render_traceback_"] = functools.partial(list, [f"Interrupted: {message}"])
    return interrupt
