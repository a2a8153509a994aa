"""Runs of HiGHS on one model. Their solutions are checked; highs.py weighs their verdicts."""

import math
import time
from collections.abc import Iterator, Mapping
from typing import Any

import highspy
import numpy as np

from ..errors import InputError, SolverError
from .flatzinc import Values
from .precision import Numbers
from .program import Program
from .search import Search, Statistics, Verdict

_Status = highspy.HighsModelStatus
#: A verdict, its figures, and why it cannot be trusted.
Outcome = tuple[Verdict, Statistics, str | None]

# Tolerances of integrality. HiGHS's own is the first, and MiniZinc's the second, at which presolve
# can lose every solution of a model with large numbers. Floats start at the second, as MiniZinc
# makes their inequalities strict by no more than the first.
_TOLERANCES = (1e-6, 1e-8, 1e-10)
RELATIVE_GAP = 1e-8  # MiniZinc's
# Strong branching and the analytic centre cost these models more than they save; see
# docs/benchmarks.md. An option that a release of HiGHS lacks is left out.
_DEFAULTS = {"mip_pscost_minreliable": 0, "mip_find_analytic_centre": False}
_MOST_START_NODES = 500  # what HiGHS itself would spend on completing a start
# The part of the time that may go into completing others' solutions, and the first allowance.
_RIVAL_SHARE, _RIVAL_SECONDS = 0.1, 0.25
_OPTIONS = {
    "--absGap": "mip_abs_gap",
    "--relGap": "mip_rel_gap",
    "--intTol": "mip_feasibility_tolerance",
}
PREFIX = "--highs-"
_VERDICTS = {
    _Status.kOptimal: Verdict.COMPLETE,
    _Status.kInfeasible: Verdict.UNSATISFIABLE,
    _Status.kUnbounded: Verdict.UNBOUNDED,
    _Status.kUnboundedOrInfeasible: Verdict.UNBOUNDED,
}
_FAILURES = (
    _Status.kPresolveError,
    _Status.kSolveError,
    _Status.kPostsolveError,
    _Status.kUnknown,
    _Status.kNotset,
)


class Runs:
    """They are on `program`, which has the solutions of `whole` that matter.

    `doubt` is why their bounds and verdicts cannot stand alone.
    """

    def __init__(self, search: Search) -> None:
        self._search, self.options = search, _options(search)
        self.whole = self.program = Program(search.model)
        self.numbers = Numbers.of(self.whole)
        self.doubt: str | None = None
        self.has_slipped = False
        self._rival_seconds = _RIVAL_SECONDS
        self._next_rival = time.monotonic() + _RIVAL_SECONDS / _RIVAL_SHARE

    def offer_the_start(self) -> None:
        if start := self._search.model.warm_start():
            self._offer(self._completed(start), {})

    def with_ever_less_tolerance(self) -> Outcome:
        """After a solution that is true only within a tolerance, a tighter run follows."""
        search, options = self._search, dict(self.options)
        has_floats = not all(self.program.is_integer)
        first = float(options.get("mip_feasibility_tolerance", _TOLERANCES[has_floats]))
        for tolerance in [first, *(each for each in _TOLERANCES if each < first)]:
            options["mip_feasibility_tolerance"] = tolerance
            verdict, statistics, fault = self._attempt(options)
            if verdict is Verdict.UNSATISFIABLE and tolerance < _TOLERANCES[0]:
                verdict, statistics, fault = self._attempt(options | {"presolve": "off"})
            if verdict is Verdict.UNSATISFIABLE and search.best:
                fault = "it finds no solution, although it has found one before"
            elif verdict is Verdict.UNSATISFIABLE and tolerance < first:
                fault = "its runs at different tolerances disagree"
            if not fault:
                return verdict, statistics, None
            self.has_slipped = True
            if not search.seconds_left() or (search.best and not search.model.objective):
                return Verdict.NO_PROOF, {}, None
        return Verdict.NO_PROOF, {}, fault

    def _attempt(self, options: Mapping[str, Any]) -> Outcome:
        search, model, program = self._search, self._search.model, self.program
        if (highs := self._loaded(program, options, is_shown=True)) is None:
            return Verdict.NO_PROOF, {}, "it rejects the size of its numbers"
        if (file := search.settings.own.get("--writeModel")) and (
            highs.writeModel(file) == highspy.HighsStatus.kError
        ):
            raise SolverError(f"HiGHS cannot write the model to {file}")
        if start := search.best:
            columns = np.array([program.columns[name] for name in start], np.int32)
            highs.setSolution(len(start), columns, np.array([*start.values()], float))
        # With further columns, HiGHS completes a start in a search whose bounds hold only there.
        is_bounding = not (self.doubt or (start and len(start) < len(program.columns)))

        def improved(event: Any) -> None:
            data = event.data_out
            bound = data.mip_dual_bound if is_bounding else math.inf
            self._offer(
                self._values(data.mip_solution),
                {"objectiveBound": bound, "nodes": data.mip_node_count},
            )

        def moved(event: Any) -> None:
            search.bound = event.data_out.mip_dual_bound

        if model.objective:
            highs.cbMipImprovingSolution.subscribe(improved)
        if model.objective and search.settings.reports_bounds and is_bounding:
            highs.cbMipInterrupt.subscribe(moved)
        if model.objective and search.settings.is_racing:
            highs.cbMipUserSolution.subscribe(self._adopt)
        highs.run()

        status, info = highs.getModelStatus(), highs.getInfo()
        verdict, bound = _VERDICTS.get(status, Verdict.NO_PROOF), info.mip_dual_bound
        if not any(program.is_integer):
            bound = info.objective_function_value if verdict is Verdict.COMPLETE else math.inf
        statistics = {"objectiveBound": math.inf if self.doubt else bound}
        statistics["nodes"] = max(0, info.mip_node_count)
        fault = (
            f"it ends with {highs.modelStatusToString(status)!r}" if status in _FAILURES else None
        )
        has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if verdict is Verdict.UNBOUNDED:
            return self._if_there_is_a_solution(options)
        if (verdict is Verdict.COMPLETE or (verdict is Verdict.NO_PROOF and has_solution)) and (
            broken := self._offer(self._values(highs.getSolution().col_value), statistics)
        ):
            fault = f"its solution breaks {broken}"
        elif verdict is Verdict.COMPLETE and model.objective and search.best:
            best, claimed = search.best[model.objective], info.objective_function_value
            if not math.isclose(best, claimed, rel_tol=1e-9, abs_tol=1e-5):
                fault = f"it claims an optimum of {claimed:.10g}, and its best solution has {best}"
        return verdict, statistics, fault

    def _adopt(self, event: Any) -> None:
        """Hands HiGHS the solution of another solver, if that is better than its own."""
        search, started = self._search, time.monotonic()
        if started < self._next_rival or not search.lags():
            return
        given = search.take_rival()
        columns = self._columns(given, self._rival_seconds) if given else None
        if columns is not None and not search.offer(self._values(columns), {}):
            event.data_in.setSolution(np.asarray(columns, float))
            event.data_in.user_has_solution = True
        took = time.monotonic() - started
        self._rival_seconds *= 1 + (took >= self._rival_seconds)
        self._next_rival = started + took / _RIVAL_SHARE

    def _if_there_is_a_solution(self, options: Mapping[str, Any]) -> Outcome:
        """HiGHS's "unbounded" is about the relaxation. One true solution makes it the model's."""
        program = self.program.within({})
        program.objective = None
        highs = self._loaded(program, options)
        assert highs is not None
        highs.run()
        verdict = _VERDICTS.get(highs.getModelStatus(), Verdict.NO_PROOF)
        if verdict is Verdict.COMPLETE:
            broken = self._search.verifier.fault(self._values(highs.getSolution().col_value))
            return Verdict.UNBOUNDED, {}, broken and f"its solution breaks {broken}"
        return Verdict.UNSATISFIABLE if verdict.is_proof else verdict, {}, None

    def _values(self, solution: Any) -> Values:
        return self.whole.values(np.nan_to_num(np.asarray(solution, float)).tolist())

    def _offer(self, values: Values | None, statistics: Statistics) -> str | None:
        """Floats that suit the integers only before those are rounded are computed again."""
        broken = None
        for each in self._corrections(values) if values else ():
            if not (broken := self._search.offer(each, statistics)):
                break
        return broken

    def _corrections(self, values: Values) -> Iterator[Values]:
        yield values
        whole = {name: x for name, x in values.items() if type(x) is int}
        if len(whole) < len(values) and (completed := self._completed(whole)):
            yield completed
            yield {
                name: 0.0 if abs(x) < 1e-11 and name not in whole else x
                for name, x in completed.items()
            }

    def _completed(self, given: Values) -> Values | None:
        columns = self._columns(given)
        return None if columns is None else self._values(columns)

    def _columns(self, given: Values, seconds: float = math.inf) -> Any:
        """A good solution with those values, if one is found soon."""
        program = self.whole.within({self.whole.columns[k]: (x, x) for k, x in given.items()})
        options = {"mip_max_nodes": _MOST_START_NODES, "threads": self.options["threads"]}
        if highs := self._loaded(program, options | {"time_limit": seconds}):
            highs.run()
            if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
                return highs.getSolution().col_value
        return None

    def _loaded(
        self, program: Program, options: Mapping[str, Any], *, is_shown: bool = False
    ) -> highspy.Highs | None:
        """None if HiGHS rejects the program."""
        search, highs = self._search, _quiet()
        if search.settings.is_verbose and is_shown:
            highs.setOptionValue("output_flag", True)
            highs.cbLogging.subscribe(lambda event: search.log(event.message))
        if self.numbers.are_tiny:  # it would drop every weight up to 10^-9
            highs.setOptionValue("small_matrix_value", 1e-12)
        for name, value in options.items():
            if highs.setOptionValue(name, str(value)) == highspy.HighsStatus.kError:
                raise InputError(
                    f"unrecognized option or bad format: HiGHS's {name} cannot be {value}"
                )
        if search.seconds_left() < float(options.get("time_limit", math.inf)):
            highs.setOptionValue("time_limit", float(search.seconds_left()))
        return highs if _load(program, highs) else None


def _load(program: Program, highs: highspy.Highs) -> bool:
    rows, bounds = program.rows, np.array(program.bounds, float)
    costs = np.zeros(len(bounds))
    if program.objective is not None:
        costs[program.objective] = 1
    sense = highspy.ObjSense.kMaximize if program.model.maximises else highspy.ObjSense.kMinimize
    starts = np.cumsum([0, *(len(row.weights) for row in rows)], dtype=np.int32)
    status = highs.passModel(
        len(bounds),
        len(rows),
        int(starts[-1]),
        int(highspy.MatrixFormat.kRowwise),
        int(sense),
        0.0,
        costs,
        bounds[:, 0].copy(),
        bounds[:, 1].copy(),
        np.array([row.side if row.is_equation else -math.inf for row in rows], float),
        np.array([row.side for row in rows], float),
        starts,
        np.array([k for row in rows for k in row.weights], np.int32),
        np.array([weight for row in rows for weight in row.weights.values()], float),
        np.array(program.is_integer, np.int32),
    )
    return bool(status != highspy.HighsStatus.kError)


def option_of(flag: str) -> str:
    return _OPTIONS.get(flag, flag.removeprefix(PREFIX))


def _quiet() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("log_to_console", False)
    return highs


def _options(search: Search) -> dict[str, Any]:
    settings = search.settings
    options: dict[str, Any] = {"mip_rel_gap": RELATIVE_GAP, "threads": settings.threads or 1}
    options |= {name: value for name, value in _DEFAULTS.items() if is_option(name)}
    if options["threads"] > 1:
        options["parallel"] = "on"
    if settings.seed is not None:
        options["random_seed"] = settings.seed
    for flag, value in settings.own.items():
        name = option_of(flag)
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


def is_option(name: str) -> bool:
    return bool(_quiet().getOptionType(name)[0] == highspy.HighsStatus.kOk)
