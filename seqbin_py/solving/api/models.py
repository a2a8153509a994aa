"""`instance` and `solve`: a model, its data and a solver, through the bindings."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ...errors import InputError, InputTypeError, public
from ...instances.tables.frames import is_frame
from ...instances.text_files import read_bytes
from ..data.documents import as_json
from ..install.installations import select
from ..race.entry import first_of
from ..results import Result, remember
from ..text.sources import Text
from .instance import Instance
from .options import Seconds, as_timedelta

File = str | os.PathLike[str]
Data = Mapping[str, Any] | File | Iterable[Mapping[str, Any] | File] | None


@public
def instance(model: File, data: Data = None, solver: str | None = None) -> Instance:
    """A `minizinc.Instance` that can include the library, for more than one solve of a model.

    `model`, `data` and `solver` are as in `solve`. `model` is a path or model text. `data` is a
    dict, the path of a .dzn or .json file or of a solution checker, or a list of those. `solver`
    is a name such as "gecode", "chuffed", "highs" or "cp-sat"; with none, they race.

    The result's `solve(time_limit=None, **options)` takes the limit and the options of `solve`
    here, and returns the same. `branch()` gives a copy, to which you can add data and constraints.

    >>> import seqbin_py as sb
    >>> problem = sb.instance("int: k; var 1..9: x; constraint x < k; solve maximize x;")
    >>> for k in (3, 7):
    ...     with problem.branch() as case:
    ...         case["k"] = k
    ...         print(case.solve()["x"])
    2
    6
    """
    parameters, files = _split(data)
    first = _with_suffix(model, "a model", ".mzn") if _is_path(model) else Text(str(model))
    result = Instance._on(select(first_of(solver)), solver, [first, *files])
    assign(result, parameters)
    return result


@public
def solve(
    model: File,
    data: Data = None,
    solver: str | None = None,
    all_solutions: bool = False,
    time_limit: Seconds = None,
    *,
    progress: bool | None = None,
    start: Any = None,
    fixed: Any = None,
    fewest_changes: bool = False,
    **options: Any,
) -> Result:
    """Solve a MiniZinc model, with the library on the include path.

    model: the path of a .mzn file, or the model's text.
    data: a dict of parameters, the path of a .dzn or .json file or of a solution checker, or a
        list of those. A value may also be a NumPy array, a Series or a DataFrame.
    solver: "auto" runs the solvers side by side, and so does None once Gecode has had a second
        alone. "gecode", "chuffed", "highs", "cp-sat", or anything else that MiniZinc's `--solver`
        takes, runs that one. `seqbin doctor` lists those that you have.
    all_solutions: list every solution of a model that has no objective. HiGHS cannot.
    time_limit: seconds or a timedelta, for compiling and solving together. At the limit, the
        result has the best solution so far.
    progress: whether to show a line with the time, the best objective and the bound. With None,
        it appears after 2 seconds on a terminal or in a notebook.
    start: a plan from which to search, as a dict from names of variables to their values, or an
        earlier result. A blank cell is free, and so is a label that is left out. If the start
        keeps the rules, the result is never worse.
    fixed: such a plan, whose cells must be kept.
    fewest_changes: change as few cells of `start` as possible, and only then optimise the
        objective. `result.changes` lists those cells.
    options: those of the bindings' `Instance.solve`: `processes` (threads), `random_seed`,
        `free_search`, `nr_solutions`, `intermediate_solutions`, `optimisation_level` and
        `verbose`. Any other is a flag for MiniZinc or the solver, as `relGap=0.01` for HiGHS.

    The result is a `minizinc.Result`. Its `status` is OPTIMAL_SOLUTION, ALL_SOLUTIONS or
    UNSATISFIABLE after a proof, SATISFIED with a solution but no proof, and UNKNOWN, with a
    warning, with neither. `result["x"]` is a variable's value, `objective` the objective's, and
    `str(result)` the model's output. `result.table("x")` is an array as a labelled DataFrame or
    Series. `statistics` has the solver's figures, such as "objectiveBound", and after a race the
    "solver" whose solution this is. If several solutions were asked for,
    `solution` is the list of them.

    A fault in the model or the data raises `SeqBinError`, as does a solver that fails. Ctrl-C
    raises `KeyboardInterrupt`, and leaves the best solution so far in `last_result()`.

    >>> import seqbin_py as sb
    >>> model = '''
    ... include "change.mzn";
    ... int: k;
    ... array[1..4] of var 1..3: x;
    ... constraint change(k, x, "<");
    ... solve maximize sum(x);
    ... '''
    >>> result = sb.solve(model, {"k": 2}, time_limit=60)
    >>> result.status.name, result.objective
    ('OPTIMAL_SOLUTION', 10)
    """
    remember(None)
    limit = as_timedelta(time_limit)
    parameters, files = _split(data)
    checkers = [options.pop(key) for key in ("checker", "solution-checker") if key in options]
    problem = instance(model, [parameters, *files, *filter(None, checkers)], solver)
    options |= {"start": start, "fixed": fixed, "fewest_changes": fewest_changes}
    return problem.solve(limit, all_solutions=all_solutions, progress=progress, **options)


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
    read_bytes(path := Path(os.path.abspath(path)))  # so that a wrong path fails here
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
        as_json(name, value)
        problem[name] = value
