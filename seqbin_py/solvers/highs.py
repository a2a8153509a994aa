"""HiGHS, from the wheel highspy. A proof on extreme numbers is confirmed exactly, or withheld."""

import time
from collections.abc import Mapping

from .highs_runs import PREFIX, RELATIVE_GAP, Outcome, Runs, is_option, option_of
from .precision import Numbers
from .program import Program
from .search import Search, Statistics, Verdict
from .verification import Verifier

_ABSOLUTE_GAP = _MARGIN = 1e-6  # MiniZinc's
# In entries of the matrix. Z3 has no hope with a larger program; and of a solution of a small one,
# floats must be right to their last digits, since Z3 can supply them.
_MOST_TO_JUDGE, _SMALL = 20_000, 2_000
# What Z3 gets to look for a fault in a proof that is likely to be right; in one where HiGHS's
# tolerance could hide a whole unit; and in one that is in doubt.
_GLANCE_SECONDS, _LOOK_SECONDS, _JUDGE_SECONDS = 2, 10, 20
_INFINITY = 1e20  # an optimum past it can crash HiGHS
_WIDE = 1e9  # bounds from this size on mislead HiGHS's presolve


def stand_in(own: Mapping[str, str]) -> str | None:
    options = [flag.removeprefix(PREFIX) for flag in own if flag.startswith(PREFIX)]
    return None if all(map(is_option, options)) else "org.minizinc.mip.highs"


def solve(search: Search) -> tuple[Verdict, Statistics]:
    model, started = search.model, time.monotonic()
    if not model.variables:  # HiGHS takes no empty model
        return Verdict.UNSATISFIABLE if search.offer({}, {}) else Verdict.NO_PROOF, {}
    runs = Runs(search)
    whole, numbers = runs.whole, runs.numbers
    if not numbers.are_safe:
        _use(runs, whole)
        search.verifier = Verifier(model, is_exact=whole.size <= _SMALL or numbers.are_tiny)
    search.is_bound_safe = numbers.are_safe
    runs.offer_the_start()
    outcome: Outcome = Verdict.NO_PROOF, {}, f"it takes {numbers.largest:.3g} for infinity"
    if numbers.largest < _INFINITY or whole.size > _SMALL:
        outcome = runs.with_ever_less_tolerance()
    verdict, statistics, fault = outcome
    if runs.doubt and search.best and model.objective and (fault or verdict.is_proof):
        # What cannot beat that solution need not be held, and may be where the large numbers are.
        column, value = whole.columns[model.objective], search.best[model.objective]
        least, most = whole.bounds[column]
        _use(runs, whole.within({column: (value, most) if model.maximises else (least, value)}))
        if not runs.doubt:
            runs.has_slipped = False
            verdict, statistics, fault = runs.with_ever_less_tolerance()
    if search.best and not model.objective:
        return Verdict.NO_PROOF, statistics
    if not fault and (numbers.are_safe or not verdict.is_proof):
        return verdict, {} if runs.doubt else statistics

    doubt = runs.doubt or fault
    if whole.size <= _MOST_TO_JUDGE:
        seconds: float = _LOOK_SECONDS if numbers.may_hide_a_unit else _GLANCE_SECONDS
        if doubt or runs.has_slipped:
            seconds = max(_JUDGE_SECONDS, time.monotonic() - started)
        judged, objection = _judged(search, runs, min(seconds, search.seconds_left()))
        statistics = {"nodes": statistics.get("nodes", 0)} if judged.is_proof else statistics
        if judged is Verdict.COMPLETE and search.best:
            return judged, {**statistics, "objectiveBound": float(search.best[model.objective])}
        if judged.is_proof or (search.best and not model.objective):
            return judged, statistics
        doubt = doubt or objection
    if not doubt:
        return verdict, statistics
    search.warn(
        f"HiGHS is not exact on this model, so it proves nothing: {doubt}. Narrow the domains or "
        "scale the numbers, or try --solver cp-sat, which computes in integers."
    )
    return Verdict.NO_PROOF, {}


def _use(runs: Runs, program: Program) -> None:
    """Or one with the same solutions, and numbers that suit HiGHS better."""
    runs.program = program.without_implied_bounds(_WIDE)
    if Numbers.of(runs.program).excess:
        runs.program = program.tightened().without_implied_bounds(_WIDE)
    excess = Numbers.of(runs.program).excess
    runs.doubt = excess and f"the compiled model has {excess}"


def _judged(search: Search, runs: Runs, seconds: float) -> tuple[Verdict, str | None]:
    """The exact verdict if it comes in time, and otherwise what speaks against HiGHS's."""
    from . import exact  # here, as few models need it

    unit = runs.numbers.smallest if runs.numbers.smallest < 1e3 * _MARGIN else 1
    own = {option_of(flag) for flag in search.settings.own} & runs.options.keys()
    relative, absolute = (
        float(runs.options[gap]) if gap in own else 0 for gap in ("mip_rel_gap", "mip_abs_gap")
    )
    if runs.whole.is_integer[runs.whole.objective or 0]:
        absolute = max(absolute, 1)
    else:
        absolute, relative = absolute or _ABSOLUTE_GAP * unit, relative or RELATIVE_GAP / 10

    def gap(objective: float) -> float:
        return max(absolute, relative * abs(objective))

    margin = _MARGIN * unit / runs.numbers.largest_weight
    verdict, better = exact.settle(runs.whole, search.best, gap, margin, seconds)
    if better and (broken := search.offer(better, {})):
        return Verdict.NO_PROOF, f"the exact solution breaks {broken} once it is rounded to floats"
    return verdict, "exact arithmetic finds a solution that it has missed" if better else None
