"""HiGHS, from the wheel highspy, on what MiniZinc's linear library compiles."""

import math
import time
from collections.abc import Iterator, Mapping
from typing import Any

import highspy
import numpy as np

from ...errors import InputError, SolverError
from .flatzinc import Values
from .precision import Numbers
from .program import Program
from .search import Search, Statistics, Verdict
from .verification import Verifier

_Status = highspy.HighsModelStatus

# Tolerances of integrality. HiGHS's own is the first, and MiniZinc's the second, at which presolve
# can lose every solution of a model with large numbers. Floats start at the second, as MiniZinc
# makes their inequalities strict by no more than the first.
_TOLERANCES = (1e-6, 1e-8, 1e-10)
_RELATIVE_GAP = 1e-8  # MiniZinc's
# Strong branching and the analytic centre cost these models more than they save; see
# docs/benchmarks.md. An option that a release of HiGHS lacks is left out.
_DEFAULTS = {"mip_pscost_minreliable": 0, "mip_find_analytic_centre": False}
_ABSOLUTE_GAP = _MARGIN = 1e-6  # MiniZinc's too
_MOST_START_NODES = 500  # what HiGHS itself would spend on completing a start
# In entries of the matrix. Z3 has no hope with a larger program; and of a solution of a small one,
# floats must be right to their last digits, since Z3 can supply them.
_MOST_TO_JUDGE, _SMALL = 20_000, 2_000
# What Z3 gets to look for a fault in a proof that is likely to be right, and in one that is not.
_GLANCE_SECONDS, _JUDGE_SECONDS = 2, 20
_WIDE = 1e9  # bounds from this size on mislead HiGHS's presolve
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
    _Status.kUnboundedOrInfeasible: Verdict.UNBOUNDED,
}
_FAILURES = (
    _Status.kPresolveError,
    _Status.kSolveError,
    _Status.kPostsolveError,
    _Status.kUnknown,
    _Status.kNotset,
)


def stand_in(own: Mapping[str, str]) -> str | None:
    options = [flag.removeprefix(_PREFIX) for flag in own if flag.startswith(_PREFIX)]
    return None if all(map(_is_option, options)) else "org.minizinc.mip.highs"


def _is_option(name: str) -> bool:
    return bool(_quiet().getOptionType(name)[0] == highspy.HighsStatus.kOk)


def solve(search: Search) -> tuple[Verdict, Statistics]:
    if not search.model.variables:  # HiGHS takes no empty model
        return Verdict.UNSATISFIABLE if search.offer({}, {}) else Verdict.NO_PROOF, {}
    solve = _Solve(search)
    verdict, statistics = solve.outcome()
    is_settled = verdict is Verdict.COMPLETE and not search.model.objective
    return Verdict.NO_PROOF if is_settled else verdict, statistics


class _Solve:
    """HiGHS's runs on one model. `_doubt` is why the verdict of the last cannot stand alone."""

    def __init__(self, search: Search) -> None:
        self._search, self._options = search, _options(search)
        self._whole = self._program = Program(search.model)
        self._numbers = Numbers.of(self._whole)
        self._doubt: str | None = None
        self._has_slipped = False
        if not self._numbers.are_safe:
            self._use(self._whole)
            is_exact = self._whole.size <= _SMALL or self._numbers.are_tiny
            search.verifier = Verifier(search.model, is_exact=is_exact)

    def _use(self, program: Program) -> None:
        """Or one with the same solutions, and numbers that suit HiGHS better."""
        self._program = program.without_implied_bounds(_WIDE)
        if Numbers.of(self._program).excess:
            self._program = program.tightened().without_implied_bounds(_WIDE)
        excess = Numbers.of(self._program).excess
        self._doubt = excess and f"the compiled model has {excess}"

    def outcome(self) -> tuple[Verdict, Statistics]:
        search, model, started = self._search, self._search.model, time.monotonic()
        if start := model.warm_start():
            self._offer(self._completed(start), {})
        verdict, statistics, fault = self._with_ever_less_tolerance()
        if self._doubt and search.best and model.objective and (fault or verdict.is_proof):
            # What cannot beat that solution need not be held, and may be where the large numbers are.
            column, value = self._whole.columns[model.objective], search.best[model.objective]
            least, most = self._whole.bounds[column]
            self._use(
                self._whole.within({column: (value, most) if model.maximises else (least, value)})
            )
            if not self._doubt:
                self._has_slipped = False
                verdict, statistics, fault = self._with_ever_less_tolerance()
        if search.best and not model.objective:
            return Verdict.NO_PROOF, statistics
        if not (fault or verdict.is_proof) or (self._numbers.are_safe and not fault):
            return verdict, {} if self._doubt else statistics
        doubt = self._doubt or fault
        if self._whole.size <= _MOST_TO_JUDGE:
            seconds = _JUDGE_SECONDS if doubt or self._has_slipped else _GLANCE_SECONDS
            judged, objection = self._judged(
                max(seconds, (time.monotonic() - started) * bool(doubt))
            )
            if judged.is_proof or (search.best and not model.objective):
                bound = (
                    {"objectiveBound": float(search.best[model.objective])}
                    if search.best and model.objective and judged is Verdict.COMPLETE
                    else {}
                )
                return judged, {"nodes": statistics.get("nodes", 0), **bound}
            doubt = doubt or objection
        if not doubt:
            return verdict, statistics
        search.warn(
            f"HiGHS is not exact on this model, so it proves nothing: {doubt}. Narrow the domains or "
            "scale the numbers, or try --solver cp-sat, which computes in integers."
        )
        return Verdict.NO_PROOF, {}

    def _judged(self, seconds: float) -> tuple[Verdict, str | None]:
        """The exact verdict if it comes in time, and otherwise what speaks against HiGHS's."""
        from . import exact  # here, as few models need it

        search, unit = self._search, self._numbers.smallest
        unit = unit if unit < 1e3 * _MARGIN else 1
        own = {_option(flag) for flag in search.settings.own} & self._options.keys()
        relative = float(self._options["mip_rel_gap"]) if "mip_rel_gap" in own else 0
        absolute = float(self._options["mip_abs_gap"]) if "mip_abs_gap" in own else 0
        if self._whole.is_integer[self._whole.objective or 0]:
            absolute = max(absolute, 1)
        else:
            absolute, relative = absolute or _ABSOLUTE_GAP * unit, relative or _RELATIVE_GAP / 10

        def gap(objective: float) -> float:
            return max(absolute, relative * abs(objective))

        seconds = min(seconds, search.seconds_left())
        verdict, better = exact.settle(self._whole, search.best, gap, _MARGIN * unit, seconds)
        if better and (broken := search.offer(better, {})):
            return (
                Verdict.NO_PROOF,
                f"the exact solution breaks {broken} once it is rounded to floats",
            )
        return verdict, (better and "exact arithmetic finds a solution that it has missed") or None

    def _with_ever_less_tolerance(self) -> tuple[Verdict, Statistics, str | None]:
        """A solution that is true only within a tolerance proves nothing, so a tighter run follows."""
        search, options = self._search, dict(self._options)
        has_floats = not all(self._program.is_integer)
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
            self._has_slipped = True
            if not search.seconds_left() or (search.best and not search.model.objective):
                return Verdict.NO_PROOF, {}, None
        return Verdict.NO_PROOF, {}, fault

    def _attempt(self, options: Mapping[str, Any]) -> tuple[Verdict, Statistics, str | None]:
        """One run, and why its verdict cannot be trusted."""
        search, model, program = self._search, self._search.model, self._program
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
        is_bounding = not (self._doubt or (start and len(start) < len(program.columns)))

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
        highs.run()

        status, info = highs.getModelStatus(), highs.getInfo()
        verdict, bound = _VERDICTS.get(status, Verdict.NO_PROOF), info.mip_dual_bound
        if not any(program.is_integer):
            bound = info.objective_function_value if verdict is Verdict.COMPLETE else math.inf
        statistics = {"objectiveBound": math.inf if self._doubt else bound}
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

    def _if_there_is_a_solution(
        self, options: Mapping[str, Any]
    ) -> tuple[Verdict, Statistics, str | None]:
        """HiGHS's "unbounded" is about the relaxation. With rational numbers, one solution is enough."""
        program = self._program.within({})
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
        return self._whole.values(np.nan_to_num(np.asarray(solution, float)).tolist())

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
        """A good solution with those values, if one is found soon."""
        program = self._whole.within({self._whole.columns[k]: (x, x) for k, x in given.items()})
        options = {"mip_max_nodes": _MOST_START_NODES, "threads": self._options["threads"]}
        if highs := self._loaded(program, options):
            highs.run()
            if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
                return self._values(highs.getSolution().col_value)
        return None

    def _loaded(
        self, program: Program, options: Mapping[str, Any], *, is_shown: bool = False
    ) -> highspy.Highs | None:
        """None if HiGHS rejects the program."""
        search, highs = self._search, _quiet()
        if search.settings.is_verbose and is_shown:
            highs.setOptionValue("output_flag", True)
            highs.cbLogging.subscribe(lambda event: search.log(event.message))
        if self._numbers.are_tiny:  # it would drop every weight up to 10^-9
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


def _option(flag: str) -> str:
    return _OPTIONS.get(flag, flag.removeprefix(_PREFIX))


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
        name = _option(flag)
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
