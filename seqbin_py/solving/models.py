"""`instance` and `solve`: a model, its data and a solver, through the bindings."""

import asyncio
import contextlib
import math
import numbers
import os
from collections.abc import Callable, Coroutine, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from datetime import timedelta
from enum import EnumMeta
from pathlib import Path
from typing import Any, TypeVar

from ..errors import InputError, InputTypeError, SolverError, warn
from ..instances.tables.frames import is_frame
from .advice import on_no_verdict
from .bindings import minizinc
from .data.declarations import is_checker
from .data.documents import Document, as_json, split
from .driver import Driver
from .install.installations import Backend, select
from .sources import Sources

T = TypeVar("T")
File = str | os.PathLike[str]
Data = Mapping[str, Any] | File | Iterable[Mapping[str, Any] | File] | None
Seconds = float | timedelta | None


class Instance(minizinc.Instance):
    """The bindings' Instance, whose `solve` also works while an event loop runs, as in Jupyter."""

    _driver: Driver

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
                    is_enum = isinstance(value, EnumMeta)
                    values[key] = list(value.__members__) if is_enum else value
            documents += from_files + [("the data", values)] * bool(values)
            each = each._parent
        with bare.files() as others, self._driver.data.files(others, documents) as files:
            yield files

    def solve(self, time_limit: Seconds = None, *args: Any, **options: Any) -> minizinc.Result:
        limit = as_timedelta(time_limit)
        _ = self.method  # the analysis blocks, so it runs here, where Ctrl-C can reach it
        if options.get("intermediate_solutions") is False:
            del options["intermediate_solutions"]  # the same result, but a limit cannot lose it
        result = run_blocking(self.solve_async(limit, *args, **options))
        if result.status is minizinc.Status.UNKNOWN:
            warn(on_no_verdict(self._driver._backend))
        return result


def instance(model: File, data: Data = None, solver: str = "gecode") -> Instance:
    """A `minizinc.Instance` that can include the library, for more than one solve of a model.

    `model`, `data` and `solver` are as in `solve`. `model` is a path or model text. `data` is a
    dict, the path of a .dzn or .json file or of a solution checker, or a list of those. `solver`
    is a name such as "gecode", "chuffed", "highs" or "cp-sat".

    The result's `solve(time_limit=None, **options)` takes the limit and the options of `solve`
    here, and returns the same. `branch()` gives a copy, to which you can add data and constraints.
    Within `warm()`, runs share one process, and so start sooner.

    >>> import seqbin_py as sb
    >>> problem = sb.instance("int: k; var 1..9: x; constraint x < k; solve maximize x;")
    >>> with problem.warm():
    ...     for k in (3, 7):
    ...         with problem.branch() as case:
    ...             case["k"] = k
    ...             print(case.solve()["x"])
    2
    6
    """
    parameters, files = _split(data)
    if _is_path(model):
        sources = Sources([_with_suffix(model, "a model", ".mzn"), *files])
    else:
        sources = Sources(files, str(model))
    result = open_instance(select(solver), sources)
    assign(result, parameters)
    return result


def solve(
    model: File,
    data: Data = None,
    solver: str = "gecode",
    all_solutions: bool = False,
    time_limit: Seconds = None,
    **options: Any,
) -> minizinc.Result:
    """Solve a MiniZinc model, with the library on the include path.

    model: the path of a .mzn file, or the model's text.
    data: a dict of parameters, the path of a .dzn or .json file or of a solution checker, or a
        list of those. A value may also be a NumPy array, a Series or a DataFrame.
    solver: "gecode", "chuffed", "highs", "cp-sat", or anything else that MiniZinc's `--solver`
        takes. `seqbin doctor` lists those that you have.
    all_solutions: list every solution of a model that has no objective. HiGHS cannot.
    time_limit: seconds or a timedelta, for compiling and solving together. At the limit, the
        result has the best solution so far.
    options: those of the bindings' `Instance.solve`: `processes` (threads), `random_seed`,
        `free_search`, `nr_solutions`, `intermediate_solutions`, `optimisation_level` and
        `verbose`. Any other is a flag for MiniZinc or the solver, as `relGap=0.01` for HiGHS.

    The result is a `minizinc.Result`. Its `status` is OPTIMAL_SOLUTION, ALL_SOLUTIONS or
    UNSATISFIABLE after a proof, SATISFIED with a solution but no proof, and UNKNOWN, with a
    warning, with neither. `result["x"]` is a variable's value, `objective` the objective's, and
    `str(result)` the model's output. `statistics` has the solver's figures, such as
    "objectiveBound". If several solutions were asked for, `solution` is the list of them.

    A fault in the model or the data raises `SeqBinError`, as does a solver that fails.

    >>> import seqbin_py as sb
    >>> model = '''
    ... include "change.mzn";
    ... int: k;
    ... array[1..4] of var 1..3: x;
    ... constraint change(k, x, "<");
    ... solve maximize sum(x);
    ... '''
    >>> result = sb.solve(model, {"k": 2}, solver="highs", time_limit=60)
    >>> result.status.name, result.objective
    ('OPTIMAL_SOLUTION', 10)
    """
    limit = as_timedelta(time_limit)
    parameters, files = _split(data)
    checkers = [options.pop(key) for key in ("checker", "solution-checker") if key in options]
    problem = instance(model, [parameters, *files, *filter(None, checkers)], solver)
    with problem.warm():
        return problem.solve(limit, all_solutions=all_solutions, **options)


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


def run_blocking(coroutine: Coroutine[Any, Any, T]) -> T:
    with in_background(coroutine) as result:
        return result()


@contextlib.contextmanager
def in_background(coroutine: Coroutine[Any, Any, T]) -> Iterator[Callable[[], T]]:
    """Run in a loop and a thread of its own; yields a function that waits for the result.

    Leaving the block, as on Ctrl-C, cancels it, which ends its process.
    """
    loop = asyncio.new_event_loop()
    task = loop.create_task(coroutine)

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


def as_timedelta(limit: Seconds) -> timedelta | None:
    if limit is None:
        return None
    if not isinstance(limit, timedelta | numbers.Real):
        raise InputTypeError(f"time_limit must be seconds or a timedelta, not {limit!r}")
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else float(limit)
    if math.isnan(seconds) or seconds <= 0:
        raise InputError(f"time_limit must be positive, not {limit}")
    # MiniZinc counts milliseconds in 32 bits, and takes 0 for no limit.
    return None if seconds >= 2**31 / 1000 else timedelta(seconds=max(seconds, 0.001))


def _is_path(model: File) -> bool:
    if isinstance(model, os.PathLike):
        return True
    if not isinstance(model, str):
        raise InputTypeError(f"model must be a path or text, not {type(model).__name__}")
    is_one_item = "\n" not in model and ";" not in model
    return os.path.isfile(model) or (is_one_item and model.lower().endswith(".mzn"))


def _with_suffix(file: File, role: str, *suffixes: str) -> Path:
    path = Path(file).expanduser()
    if not path.name.lower().endswith(suffixes):
        ends = " or ".join(suffixes[:2]) + " (or .mzc.mzn, for a checker)" * (len(suffixes) > 2)
        raise InputError(f"{path}: the name of {role} must end in {ends}")
    return path


def _split(data: Data) -> tuple[dict[str, Any], list[Path]]:
    parameters: dict[str, Any] = {}
    files = []
    many = isinstance(data, Iterable) and not isinstance(data, str | Mapping) and not is_frame(data)
    items: Any = data if many else [] if data is None else [data]
    for item in items:
        if isinstance(item, Mapping):
            parameters |= item
        elif isinstance(item, str | os.PathLike):
            files.append(_with_suffix(item, "a data file", ".dzn", ".json", ".mzc", ".mzc.mzn"))
        else:
            raise InputTypeError(f"data must be a dict or paths, not {type(item).__name__}")
    return parameters, files


def assign(problem: Instance, parameters: Mapping[str, Any]) -> None:
    """They travel as JSON, so no text in them is ever read as part of the model."""
    for name, value in parameters.items():
        if not isinstance(name, str):
            raise InputTypeError(f"the name of a parameter must be a string, not {name!r}")
        if not isinstance(value, EnumMeta):  # the bindings take an Enum class for a MiniZinc enum
            as_json(name, value)
        problem[name] = value
