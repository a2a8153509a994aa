"""The bindings' Instance, on our driver: a solve that can be watched and interrupted."""

import contextlib
import functools
import inspect
import math
import numbers
import re
import reprlib
from collections.abc import Collection, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field, fields
from datetime import timedelta
from enum import EnumMeta
from pathlib import Path
from typing import Any

from ..errors import CALLER, QUIET, Caller, InputError, InputTypeError, public, warn
from .advice import on_no_verdict
from .background import run_blocking
from .bindings import minizinc
from .data import axes
from .data.declarations import Declarations, is_checker
from .data.documents import Document, split
from .driver import Driver
from .flags import REPORT_BOUNDS
from .install.installations import Backend
from .progress import Progress
from .results import Result, picklable, remember, shape_of_type
from .sources import Sources, one_more_file

Seconds = float | timedelta | None


@dataclass
class _Watch:
    """What one solve has found so far."""

    progress: Progress = field(default_factory=Progress)
    result: Result = field(default_factory=lambda: Result(minizinc.Status.UNKNOWN, None, {}))

    def note(self, solution: Any) -> None:
        if isinstance(self.result.solution, list):
            self.result.solution.append(solution)
        else:
            self.result.solution = solution
        self.result.status = minizinc.Status.SATISFIED
        self.progress.note_solution(self.result.objective)


# The bindings call `files` and `_parse_stream_obj` with no word of which solve they are for.
_WATCH: ContextVar[_Watch | None] = ContextVar("watch", default=None)
_POSITIONAL = list(inspect.signature(minizinc.Instance.solve).parameters)[1:-1]
_WHOLE = {  # the options that take a whole number, and which
    "nr_solutions": (r"[1-9]\d*", "a whole number from 1 up, or None for one solution"),
    "optimisation_level": (r"[0-5]", "a whole number from 0 to 5"),
    "processes": (r"-?\d+", "a whole number of threads"),
    "random_seed": (r"-?\d+", "a whole number"),
}
_FLAG_VALUE = "True, False, a number or a text, as it becomes a flag for MiniZinc or the solver"
_LISTING = {"all_solutions": "-a", "nr_solutions": "-n"}  # the flag that a solver needs for each


@public
class Instance(minizinc.Instance):
    """The bindings' Instance, whose `solve` also works while an event loop runs, as in Jupyter."""

    _driver: Driver
    _enum_map: dict[str, Any]
    output_type: Any

    def __init__(self, solver: Any, model: Any = None, driver: Any = None) -> None:
        # The bindings make a branch from the solver alone, which would lose the driver.
        super().__init__(solver, model, driver or solver.seqbin_driver)

    def warm(self) -> contextlib.AbstractContextManager[None]:
        """A context in which successive runs share one process, of any solver that pip brings."""
        return self._driver.warm()

    def _forms_for(self, kind: str | None) -> contextlib.AbstractContextManager[None]:
        """A context in which "auto" gives the forms for this kind of solver. For the checks."""
        return self._driver.forms_for(kind)

    def sibling(self, model: Path) -> "Instance":
        """Another model on the same solver, which shares a warm process with this one."""
        other = Instance(self._solver)
        other.add_file(model)
        return other

    @contextlib.contextmanager
    def branch(self) -> Iterator["Instance"]:
        with super().branch() as child:
            assert isinstance(child, Instance)
            # Without the first of these, each branch would run MiniZinc once more to learn it.
            child._has_output_item_cache = self.has_output_item
            child._field_renames, child._enum_map = self._field_renames, dict(self._enum_map)
            yield child

    @contextlib.contextmanager
    def files(self) -> Iterator[list[Path]]:
        """As the bindings' own, but with the data in a form that MiniZinc reads intact."""
        bare = minizinc.Instance(self._solver, None, self._driver)
        documents: list[Document] = []
        each: minizinc.Instance | None = self
        while each is not None:  # a branch has its parents' parts too
            others, from_files = split(each._includes, self._driver.sources)
            bare._includes += others
            bare._code_fragments += each._code_fragments
            values = {}
            for key, value in each._data.items():
                if isinstance(value, minizinc.model.UnknownExpression):
                    bare.add_string(f"{key} = {value};\n")
                else:
                    values[key] = value
            documents += from_files + [("the data", values)] * bool(values)
            each = each._parent
        with bare.files() as others, self._driver.data.files(others, documents) as files:
            self._enum_map |= self._driver.data.members.values
            output = (_WATCH.get() and self._output_cache) or {}
            arrays = {name: n for name, kind in output.items() if (n := shape_of_type(kind)[0])}
            reporter = axes.reporter(Declarations(others), arrays) if arrays else ""
            with one_more_file(reporter) as more:
                yield [*files, *more]

    def _register_enum_values(self, t: EnumMeta) -> None:
        """The bindings refuse two classes that share a name, which `files` keeps apart."""
        self._enum_map = {**t.__members__, **self._enum_map}

    def analyse(self) -> None:
        token = QUIET.set(True)
        try:
            super().analyse()  # type: ignore[no-untyped-call]
        finally:
            QUIET.reset(token)
        if issubclass(self.output_type, minizinc.instance._GeneratedSolution):
            self.output_type = picklable(self.output_type)

    def _parse_stream_obj(self, obj: Any, statistics: Any) -> Any:
        members = self._driver.data.members
        if obj["type"] == "solution" and "_output" in (values := obj["output"]["json"]):
            values["_output"] = members.restore(values["_output"])
        parsed = super()._parse_stream_obj(obj, statistics)  # type: ignore[no-untyped-call]
        if watch := _WATCH.get():
            watch.result.statistics.update(statistics)
            watch.result.statistics.pop("_checker", None)  # which waits there for its solution
            if obj["type"] == "solution":
                watch.note(parsed[0])
            elif obj["type"] == "statistics":
                watch.progress.note_statistics(obj["statistics"])
            elif obj["type"] == "trace" and obj.get("section") == axes.SECTION:
                found = axes.read(obj["message"], self._enum_map | members.labels)
                renames = dict(self._field_renames)
                watch.result._axes |= {renames.get(k, k): own for k, own in found.items()}
                watch.result._given = members.not_text()
        return parsed

    def solve(
        self, time_limit: Seconds = None, *args: Any, progress: bool | None = None, **options: Any
    ) -> Result:
        remember(None)
        if not (progress is None or isinstance(progress, bool)):
            raise InputTypeError(f"progress must be True, False or None, not {progress!r}")
        options = _checked([time_limit, *args], options)
        limit = options.get("time_limit") or options.get("timeout")
        watch = _Watch(Progress(limit.total_seconds() if limit else None, progress))
        watch.progress.has_started = self._driver.has_started_a_solver
        try:
            with watch.progress:
                # The analysis blocks, so it runs here, where Ctrl-C can reach it.
                for name, flag in (
                    _LISTING.items() if self.method is minizinc.Method.SATISFY else ()
                ):
                    if options.get(name) and flag not in self._solver.stdFlags:
                        raise InputError(
                            f"{name}: {self._driver._backend} cannot list solutions ({flag}); "
                            "leave it out, or use gecode or chuffed"
                        )
                result = run_blocking(self._watched(watch, options))
                watch.progress.outcome = result.status.name.lower().replace("_", " ")
        except KeyboardInterrupt:
            remember(watch.result)
            raise _interrupt(watch.progress.on_interrupt("see sb.last_result()")) from None
        if result.status is minizinc.Status.UNKNOWN:
            warn(on_no_verdict(self._driver._backend))
        return result

    async def solve_async(self, *args: Any, **options: Any) -> Result:
        remember(None)
        token = CALLER.set(Caller.find())
        try:
            return await self._watched(_Watch(), _checked(list(args), options))
        finally:
            CALLER.reset(token)

    async def _watched(self, watch: _Watch, options: dict[str, Any]) -> Result:
        is_optimising = self.method is not minizinc.Method.SATISFY  # the analysis is not watched
        if any(map(options.get, ("all_solutions", "intermediate_solutions", "nr_solutions"))):
            watch.result.solution = []
        elif is_optimising and {"-a", "-i"} & {*self._solver.stdFlags}:
            # The bindings then keep only the last, and neither a limit nor Ctrl-C can lose it.
            options = {"intermediate-solutions": True} | options
        if watch.progress.is_shown and self._driver._backend.installation.compiler:
            options = {REPORT_BOUNDS: True} | options
        token = _WATCH.set(watch)
        try:
            watch.result.status = (await super().solve_async(**options)).status
        finally:
            _WATCH.reset(token)
        remember(watch.result)
        return watch.result


def _checked(args: list[Any], options: dict[str, Any]) -> dict[str, Any]:
    """All by name, and in the types that the bindings need."""
    named = dict(zip(_POSITIONAL, args, strict=False))
    if len(args) > len(named) or named.keys() & options.keys():
        raise InputTypeError("solve got an option twice, or too many; give them by name")
    options = named | options
    for name, value in options.items():
        if name in ("time_limit", "timeout"):
            options[name] = as_timedelta(value, name)
        elif value is None and name in (*_POSITIONAL, "verbose", "debug_output"):
            continue
        elif isinstance(value, Collection | None) and not isinstance(value, str):
            kind = _WHOLE[name][1] if name in _WHOLE else _FLAG_VALUE
            raise InputTypeError(f"{name} must be {kind}, not {reprlib.repr(value)}")
        elif name in _WHOLE:
            if not re.fullmatch(_WHOLE[name][0], text := str(value).removesuffix(".0")):
                raise InputError(f"{name} must be {_WHOLE[name][1]}, not {value!r}")
            options[name] = int(text)
        elif name == "debug_output":
            options[name] = Path(str(value))
    if options.get("all_solutions") and options.get("nr_solutions"):
        raise InputError("all_solutions and nr_solutions exclude each other; give only one")
    return options


def _interrupt(message: str) -> KeyboardInterrupt:
    """IPython shows it in one line."""
    interrupt = KeyboardInterrupt(message)
    vars(interrupt)["_render_traceback_"] = functools.partial(list, [f"Interrupted: {message}"])
    return interrupt


def open_instance(backend: Backend, sources: Sources, *, quiet: bool = False) -> Instance:
    known = {field.name for field in fields(minizinc.Solver)}
    solver = minizinc.Solver(**{k: v for k, v in backend.configuration.items() if k in known})
    solver._identifier = backend.argument
    # The driver holds `sources`, and so keeps its temporary files for as long as they are needed.
    vars(solver)["seqbin_driver"] = Driver(backend, sources, quiet=quiet)
    result = Instance(solver)
    for file in sources.paths:
        result.add_file(file, parse_data=False)
        result._checker |= is_checker(file)  # which that call overlooks
    return result


def as_timedelta(limit: Seconds, name: str = "time_limit") -> timedelta | None:
    if limit is None:
        return None
    if not isinstance(limit, timedelta | numbers.Real):
        raise InputTypeError(f"{name} must be seconds or a timedelta, not {limit!r}")
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else float(limit)
    if math.isnan(seconds) or seconds <= 0:
        raise InputError(f"{name} must be positive, not {limit}")
    # MiniZinc counts milliseconds in 32 bits, and takes 0 for no limit.
    return None if seconds >= 2**31 / 1000 else timedelta(seconds=max(seconds, 0.001))
