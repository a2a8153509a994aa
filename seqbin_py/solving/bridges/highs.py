"""HiGHS, from the wheel highspy, on what MiniZinc's linear library compiles."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import highspy
import numpy as np

from ...errors import InputError, SolverError
from .flatzinc import FlatZinc, Term, Values
from .search import Search, Statistics, Unsupported, Verdict

_Status = highspy.HighsModelStatus

# Tolerances of integrality. HiGHS's own is the first, and MiniZinc's the second, at which presolve
# can lose every solution of a model with large numbers. Floats start at the second, as MiniZinc
# makes their inequalities strict by no more than the first.
_TOLERANCES = (1e-6, 1e-8, 1e-10)
_RELATIVE_GAP = 1e-8  # MiniZinc's
# Strong branching and the analytic centre cost these models more than they save; see
# docs/benchmarks.md. An option that a release of HiGHS lacks is left out.
_DEFAULTS = {"mip_pscost_minreliable": 0, "mip_find_analytic_centre": False}
_OPTIONS = {
    "--absGap": "mip_abs_gap",
    "--relGap": "mip_rel_gap",
    "--intTol": "mip_feasibility_tolerance",
}
_PREFIX = "--highs-"
_VERDICTS = {
    _Status.kOptimal: Verdict.COMPLETE,
    _Status.kInfeasible: Verdict.UNSATISFIABLE,
    _Status.kUnbounded: Verdict.UNBOUNDED,
    _Status.kUnboundedOrInfeasible: Verdict.UNSATISFIABLE_OR_UNBOUNDED,
}
_FAILURES = (_Status.kPresolveError, _Status.kSolveError, _Status.kPostsolveError)


def stand_in(own: Mapping[str, str]) -> str | None:
    options = [flag.removeprefix(_PREFIX) for flag in own if flag.startswith(_PREFIX)]
    return None if all(map(_is_option, options)) else "org.minizinc.mip.highs"


def _is_option(name: str) -> bool:
    return bool(_quiet().getOptionType(name)[0] == highspy.HighsStatus.kOk)


def solve(search: Search) -> tuple[Verdict, Statistics]:
    """A solution that is true only within a tolerance proves nothing, so a tighter run follows."""
    program, options = _Program(search.model), _options(search)
    if not search.model.variables:  # HiGHS takes no empty model
        if search.offer({}, {}):
            return Verdict.UNSATISFIABLE, {}
        return Verdict.NO_PROOF, {}
    first = float(options.get("mip_feasibility_tolerance", _TOLERANCES[program.has_floats]))
    for tolerance in [first, *(each for each in _TOLERANCES if each < first)]:
        options["mip_feasibility_tolerance"] = tolerance
        verdict, statistics, fault = _attempt(search, program, options)
        if verdict is Verdict.UNSATISFIABLE and tolerance < _TOLERANCES[0]:
            verdict, statistics, fault = _attempt(search, program, options | {"presolve": "off"})
        if verdict is Verdict.UNSATISFIABLE and (search.best or tolerance < first):
            fault = "its runs at different tolerances disagree"
        if not fault:
            is_settled = verdict is Verdict.COMPLETE and not search.model.objective
            return Verdict.NO_PROOF if is_settled else verdict, statistics
        if not search.seconds_left() or (search.best and not search.model.objective):
            return Verdict.NO_PROOF, {}
    search.warn(
        f"HiGHS is not exact on this model, so it proves nothing: {fault}. "
        "Scale the numbers down, or try --solver cp-sat, which computes in integers."
    )
    return Verdict.NO_PROOF, {}


def _attempt(
    search: Search, program: "_Program", options: Mapping[str, Any]
) -> tuple[Verdict, Statistics, str | None]:
    """One run, and why its verdict cannot be trusted."""
    highs, model = _quiet(), search.model
    if search.settings.is_verbose:
        highs.setOptionValue("output_flag", True)
        highs.cbLogging.subscribe(lambda event: search.log(event.message))
    for name, value in options.items():
        if highs.setOptionValue(name, str(value)) == highspy.HighsStatus.kError:
            raise InputError(f"unrecognized option or bad format: HiGHS's {name} cannot be {value}")
    program.load(highs)
    if (file := search.settings.own.get("--writeModel")) and (
        highs.writeModel(file) == highspy.HighsStatus.kError
    ):
        raise SolverError(f"HiGHS cannot write the model to {file}")
    if start := search.best or model.warm_start():
        columns = np.array([program.columns[name] for name in start], np.int32)
        highs.setSolution(len(start), columns, np.array([*start.values()], float))

    def improved(event: Any) -> None:
        data = event.data_out
        statistics = {"objectiveBound": data.mip_dual_bound, "nodes": data.mip_node_count}
        search.offer(program.values(data.mip_solution), statistics)

    def moved(event: Any) -> None:
        search.bound = event.data_out.mip_dual_bound

    if model.objective:
        highs.cbMipImprovingSolution.subscribe(improved)
    if model.objective and search.settings.reports_bounds:
        highs.cbMipInterrupt.subscribe(moved)
    if search.seconds_left() < float(options.get("time_limit", math.inf)):
        highs.setOptionValue("time_limit", float(search.seconds_left()))
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    verdict, bound = _VERDICTS.get(status, Verdict.NO_PROOF), info.mip_dual_bound
    if not any(program.is_integer):
        bound = info.objective_function_value if verdict is Verdict.COMPLETE else math.inf
    statistics = {"objectiveBound": bound, "nodes": max(0, info.mip_node_count)}
    fault = f"it ends with a {highs.modelStatusToString(status)}" if status in _FAILURES else None
    has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
    if (verdict is Verdict.COMPLETE or (verdict is Verdict.NO_PROOF and has_solution)) and (
        broken := search.offer(program.values(highs.getSolution().col_value), statistics)
    ):
        fault = f"its solution breaks {broken}"
    elif verdict is Verdict.COMPLETE and model.objective and search.best:
        best, claimed = search.best[model.objective], info.objective_function_value
        if (best > claimed) == model.maximises and not math.isclose(best, claimed, abs_tol=0.01):
            fault = "its optimum is worse than a solution that it found before"
    return verdict, statistics, fault


def _quiet() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("log_to_console", False)
    return highs


def _options(search: Search) -> dict[str, Any]:
    settings = search.settings
    options: dict[str, Any] = {"mip_rel_gap": _RELATIVE_GAP, "threads": settings.threads or 1}
    options |= {name: value for name, value in _DEFAULTS.items() if _is_option(name)}
    if options["threads"] > 1:
        options["parallel"] = "on"
    if settings.seed is not None:
        options["random_seed"] = settings.seed
    for flag, value in settings.own.items():
        name = _OPTIONS.get(flag, flag.removeprefix(_PREFIX))
        if name in (*_OPTIONS.values(), "time_limit"):
            try:
                number = float(value)
            except ValueError:
                raise InputError(f"unrecognized option or bad format `{flag} {value}'") from None
            if number < 0:  # for HiGHS's own default
                options.pop(name, None)
                continue
        if flag != "--writeModel":
            options[name] = value
    return options


class _Program:
    """The columns and rows. The variables are the first columns, in their order."""

    def __init__(self, model: FlatZinc) -> None:
        self._model = model
        self.columns = {name: k for k, name in enumerate(model.variables)}
        self.is_integer = [each["type"] != "float" for each in model.variables.values()]
        self.has_floats = not all(self.is_integer)
        self._bounds: list[tuple[float, float]] = []
        self._sides: list[tuple[float, float]] = []
        self._starts: list[int] = [0]
        self._indices: list[int] = []
        self._weights: list[float] = []
        for name, variable in model.variables.items():
            if variable["type"] not in ("int", "bool", "float"):
                raise Unsupported(f"HiGHS cannot take {name}, which is a {variable['type']}")
            widest = (0, 1) if variable["type"] == "bool" else (-math.inf, math.inf)
            ranges = variable.get("domain", [widest])
            self._bounds.append((ranges[0][0], ranges[-1][1]) if ranges else (1, 0))
        for name, variable in model.variables.items():
            if len(variable.get("domain", [])) > 1:
                self._choose_a_range(name, variable["domain"])
        for name, arguments in model.constraints:
            if name in ("int_lin_le", "float_lin_le", "int_lin_eq", "float_lin_eq"):
                weights, terms, side = arguments
                self._row(weights, terms, side, is_equation=name.endswith("eq"))
            elif name in ("int_le", "float_le"):
                self._row([1, -1], arguments, 0, is_equation=False)
            elif name in ("int_eq", "float_eq", "bool_eq", "bool2int", "int2float"):
                self._row([1, -1], arguments, 0, is_equation=True)
            else:
                raise Unsupported(f"HiGHS cannot take the constraint {name}, as it is not linear")

    def _row(
        self, weights: Sequence[float], terms: Sequence[Term], side: float, is_equation: bool
    ) -> None:
        row: dict[int, float] = {}
        for weight, term in zip(weights, terms, strict=True):
            if isinstance(term, str):
                column = self.columns[term]
                row[column] = row.get(column, 0) + weight
            else:
                side -= weight * term
        self._indices += row
        self._weights += row.values()
        self._starts.append(len(self._indices))
        self._sides.append((side if is_equation else -math.inf, side))

    def _choose_a_range(self, name: str, ranges: list[list[float]]) -> None:
        choices = [f"{name} {k}" for k in range(len(ranges))]
        for choice in choices:
            self.columns[choice] = len(self._bounds)
            self._bounds.append((0, 1))
            self.is_integer.append(True)
        self._row([1] * len(choices), choices, 1, is_equation=True)
        self._row([-1, *(least for least, _ in ranges)], [name, *choices], 0, is_equation=False)
        self._row([1, *(-most for _, most in ranges)], [name, *choices], 0, is_equation=False)

    def load(self, highs: highspy.Highs) -> None:
        costs = np.zeros(len(self._bounds))
        if self._model.objective:
            costs[self.columns[self._model.objective]] = 1
        sense = highspy.ObjSense.kMaximize if self._model.maximises else highspy.ObjSense.kMinimize
        bounds, sides = (
            np.array(each, float).reshape(-1, 2) for each in (self._bounds, self._sides)
        )
        status = highs.passModel(
            len(bounds),
            len(sides),
            len(self._indices),
            int(highspy.MatrixFormat.kRowwise),
            int(sense),
            0.0,
            costs,
            bounds[:, 0].copy(),
            bounds[:, 1].copy(),
            sides[:, 0].copy(),
            sides[:, 1].copy(),
            np.array(self._starts, np.int32),
            np.array(self._indices, np.int32),
            np.array(self._weights, float),
            np.array(self.is_integer, np.int32),
        )
        if status == highspy.HighsStatus.kError:
            largest = max(map(abs, self._weights), default=0)
            raise Unsupported(
                f"HiGHS rejects the model, whose largest coefficient is {largest:,}. "
                "Scale the numbers down, or try --solver cp-sat."
            )

    def values(self, solution: Any) -> Values:
        numbers = np.asarray(solution, float).tolist()
        columns = zip(self._model.variables, self.is_integer, numbers, strict=False)
        # Adding 0.0 takes the sign from a negative zero.
        return {name: round(x) if is_integer else x + 0.0 for name, is_integer, x in columns}
