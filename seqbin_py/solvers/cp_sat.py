"""CP-SAT, from the wheel ortools."""

import contextlib
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ortools.sat.python import cp_model

from ..errors import InputError, SolverError
from .cp_sat_model import Translation
from .flatzinc import Values
from .ranges import no_proof, past_the_limit
from .search import Search, Statistics, Unsupported, Verdict

# With fewer workers it leaves out strategies, such as those that prove most of the bounds.
_PORTFOLIO = 8
# CP-SAT needs bounds. A variable that has none gets the first of these that overflows nowhere.
_WIDTHS = (2**46, 2**31, 2**24)
# When listing, how many repeats are worth a new start; see `_Listener`.
_MOST_REPEATS = 64
# CP-SAT takes a solution only as it starts, and a new start loses what it has learnt. So it starts
# again only once it has lagged behind another solver for so many seconds, and then twice as many.
_LAGGING_SECONDS = 5.0
# To complete a start: the most seconds, and how many of those may follow the first solution.
_COMPLETING_SECONDS, _POLISHING_SECONDS = 10.0, 1.0


def stand_in(own: Mapping[str, str]) -> str | None:
    return None


def solve(search: Search) -> tuple[Verdict, Statistics]:
    translation, model = _translated(search)
    solver, listener = _configured(search, translation), _Listener(search, translation)
    limit, patience = solver.parameters.max_time_in_seconds, _LAGGING_SECONDS
    search.is_bound_safe = not translation.unbounded
    if start := search.model.warm_start():
        _begin_from(start, search, model)
    while True:
        solver.parameters.max_time_in_seconds = min(limit, search.seconds_left())
        with _stopped_after(patience, search.lags, solver) as has_lagged:
            status = solver.solve(model, listener)
        if listener.error:
            raise listener.error
        if status == cp_model.MODEL_INVALID:
            raise InputError(f"CP-SAT rejects its parameters: {solver.solution_info()}")
        if has_lagged.is_set() and status in (cp_model.FEASIBLE, cp_model.UNKNOWN):
            patience *= 2
            _begin_from(search.take_rival(), search, model)
            continue
        if not listener.wants_new_start():
            break
        more = translation.excluding(listener.take_fresh())
        if not _follows_the_search(search, translation):
            model.proto.search_strategy.clear()
            more += translation.branching(list(listener.loose))
            solver.parameters.search_branching = cp_model.FIXED_SEARCH
        model.proto.merge_text_format(more)

    statistics = {"nodes": solver.num_branches, "failures": solver.num_conflicts}
    if search.best and search.model.objective:
        statistics["objectiveBound"] = _bound(search, solver.response_proto)
    verdict = Verdict.NO_PROOF
    if status == cp_model.INFEASIBLE:
        verdict = Verdict.UNSATISFIABLE if search.best is None else Verdict.COMPLETE
    elif status == cp_model.OPTIMAL and search.model.objective:
        assert search.best is not None
        # A gap among the user's own parameters ends the search with this status too.
        if search.best[search.model.objective] == statistics["objectiveBound"]:
            verdict = Verdict.COMPLETE
    elif status == cp_model.OPTIMAL and len(listener.seen) < search.settings.solutions:
        verdict = Verdict.COMPLETE
    if not translation.unbounded or verdict is Verdict.NO_PROOF:
        return verdict, statistics
    name, width = translation.unbounded[0], translation.width
    if not search.settings.is_racing:
        search.warn(
            f"{name} has no bounds, so CP-SAT ends it at {width:,}; solutions past that are lost"
        )
        if search.best and any(abs(search.best[x]) > width // 2 for x in translation.unbounded):
            return Verdict.NO_PROOF, {}
    elif wide := past_the_limit(search.model, width, statistics.get("objectiveBound")):
        search.objection = no_proof(wide, "CP-SAT", width)
    return verdict, statistics


def _begin_from(start: Values, search: Search, model: cp_model.CpModel) -> None:
    """Presolve discards a hint on only some of the variables, so it is completed first."""
    numbers = {name: k for k, name in enumerate(search.model.variables)}
    _hint(model, {numbers[name]: int(value) for name, value in start.items()})
    if not start or (search.settings.solutions > 1 and not search.model.objective):
        return
    solver, found = cp_model.CpSolver(), _Found()
    parameters = solver.parameters
    parameters.fix_variables_to_their_hinted_value, parameters.catch_sigint_signal = True, False
    parameters.num_workers = search.settings.threads or _PORTFOLIO
    parameters.max_time_in_seconds = min(_COMPLETING_SECONDS, search.seconds_left() / 2)
    with _stopped_after(_POLISHING_SECONDS, lambda: found.has_one, solver):
        status = solver.solve(model, found)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        solution = list(solver.response_proto.solution)
        _hint(model, dict(enumerate(solution)))
        if search.model.objective:
            search.offer(dict(zip(numbers, solution, strict=False)), {})
        else:
            model.proto.merge_text_format(_fixing(dict(enumerate(solution))))


def _hint(model: cp_model.CpModel, values: Mapping[int, int]) -> None:
    model.proto.clear_solution_hint()
    model.proto.merge_text_format(f"solution_hint{{vars:{[*values]} values:{[*values.values()]}}}")


def _fixing(values: Mapping[int, int]) -> str:
    rows = (
        f"constraints{{linear{{vars:{k} coeffs:1 domain:[{x},{x}]}}}}" for k, x in values.items()
    )
    return "\n".join(rows)


class _Found(cp_model.CpSolverSolutionCallback):
    has_one = False

    def on_solution_callback(self) -> None:
        self.has_one = True


@contextlib.contextmanager
def _stopped_after(
    seconds: float, holds: Callable[[], bool], solver: cp_model.CpSolver
) -> Iterator[threading.Event]:
    """Stops the solver once the condition has held for so long, and then sets the event."""
    has_stopped, has_ended = threading.Event(), threading.Event()

    def watch() -> None:
        since = time.monotonic()
        while not has_ended.wait(0.1):
            since = since if holds() else time.monotonic()
            if time.monotonic() - since >= seconds:
                has_stopped.set()
                solver.stop_search()

    (thread := threading.Thread(target=watch)).start()
    try:
        yield has_stopped
    finally:
        has_ended.set()
        thread.join()


def _translated(search: Search) -> tuple[Translation, cp_model.CpModel]:
    for width in _WIDTHS:
        translation, model = Translation(search.model, width), cp_model.CpModel()
        text = translation.text(with_search=not search.settings.is_free)
        fault = model.validate() if model.proto.parse_text_format(text) else "a number is too large"
        if not fault:
            return translation, model
        if not translation.unbounded:
            break
    raise Unsupported(
        f"CP-SAT rejects the model ({fault.splitlines()[0].rstrip(' {')}). Its sums and products "
        "must fit in 63 bits: narrow the domains, or scale the numbers down."
    )


def _follows_the_search(search: Search, translation: Translation) -> bool:
    return search.settings.threads == 1 and translation.has_search and not search.settings.is_free


def _configured(search: Search, translation: Translation) -> cp_model.CpSolver:
    solver, settings = cp_model.CpSolver(), search.settings
    parameters = solver.parameters
    parameters.num_workers = settings.threads or max(_PORTFOLIO, os.cpu_count() or 1)
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0  # it compares floats, which past 2^53 hide a difference
    if settings.seed is not None:
        parameters.random_seed = settings.seed
    if _follows_the_search(search, translation):
        parameters.search_branching = cp_model.FIXED_SEARCH
        parameters.keep_all_feasible_solutions_in_presolve = True
    if settings.is_verbose:
        parameters.log_search_progress, parameters.log_to_stdout = True, False
        solver.log_callback = lambda line: search.log(line + "\n")
    if settings.reports_bounds:  # this one has the objective's own sign, unlike that in `_bound`
        solver.best_bound_callback = lambda bound: setattr(search, "bound", bound)
    if settings.solutions > 1 and not search.model.objective:
        parameters.enumerate_all_solutions, parameters.num_workers = True, 1
        parameters.keep_all_feasible_solutions_in_presolve = True
        # These pay on the way to one solution, and cost again at every step to the next.
        parameters.linearization_level = parameters.symmetry_level = 0
        parameters.cp_model_probing_level = 0
    if settings.is_brief:
        parameters.symmetry_level = parameters.cp_model_probing_level = 0
        parameters.max_presolve_iterations = 1
    if not parameters.merge_text_format(own := settings.own.get("--params", "")):
        raise InputError(f"unrecognized option or bad format: CP-SAT has no parameters {own!r}")
    return solver


def _bound(search: Search, response: Any) -> int:
    """The translation always minimises, and this field is exact where the other is a float."""
    bound: int = response.inner_objective_lower_bound
    return -bound if search.model.maximises else bound


class _Listener(cp_model.CpSolverSolutionCallback):
    """Passes on solutions that differ in the output.

    CP-SAT lists the values of all variables, and those that are not shown may repeat a solution
    exponentially often. So after many repeats it starts again, without the solutions so far.
    It then branches first on the `loose` variables, in which repeats differed, so that all the
    others change before those do.
    """

    def __init__(self, search: Search, translation: Translation) -> None:
        super().__init__()
        self._search, self._shown = search, translation.shown
        self._fresh: list[tuple[int, ...]] = []
        self._repeats = 0
        self._last: tuple[tuple[int, ...], dict[str, int]] = (), {}
        self.loose: dict[str, None] = {}
        self.seen: set[tuple[int, ...]] = set()
        self.error: Exception | None = None

    def on_solution_callback(self) -> None:
        try:
            self._take(self.response_proto)
        except Exception as error:  # it would not get through the solver's threads
            self.error = error
        if self.error or self._has_enough() or self.wants_new_start():
            self.stop_search()

    def _take(self, response: Any) -> None:
        search = self._search
        values = dict(zip(search.model.variables, response.solution, strict=False))
        statistics = {"nodes": response.num_branches, "failures": response.num_conflicts}
        if search.model.objective:
            statistics["objectiveBound"] = _bound(search, response)
        elif (shown := tuple(values[x] for x in self._shown)) in self.seen or self._has_enough():
            self._repeats += 1
            if shown == self._last[0]:
                self.loose |= {x: None for x, value in self._last[1].items() if values[x] != value}
            self._last = shown, values
            return
        else:
            self.seen.add(shown)
            self._fresh.append(shown)
            self._last = shown, values
        if fault := search.offer(values, statistics):
            raise SolverError(f"CP-SAT gave a solution that breaks {fault}; this is a bug")

    def _has_enough(self) -> bool:
        return len(self.seen) >= self._search.settings.solutions

    def wants_new_start(self) -> bool:
        return self._repeats > _MOST_REPEATS + len(self._fresh) // 8 and not self._has_enough()

    def take_fresh(self) -> list[tuple[int, ...]]:
        fresh, self._fresh, self._repeats = self._fresh, [], 0
        return fresh
