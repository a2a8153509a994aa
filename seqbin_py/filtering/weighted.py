"""The algorithms for costs, and for idle slots under a relation without a name.

Against a bound on one side, shortest paths decide every value of x. Any other domain of the total
contains subset sum, and takes exact sets of totals.
"""

import numpy as np

from .. import limits
from ..domain import Domain
from ..errors import LimitError
from .paths import Paths
from .problem import Problem
from .result import FilterResult, emptied
from .supports import kept
from .total_bits import TotalBits
from .total_lists import TotalLists

# What is spent on the exact totals where x does not need them: some tens of milliseconds.
_SPARE_STEPS = 3 * 10**7
_SPARE_POINTS, _POINTS_PER_POSITION = 200_000, 400


def filter_domains(problem: Problem) -> FilterResult:
    x, given = problem.x, (problem.n, problem.x)
    if not (n := _bounded(problem)):
        return FilterResult(*emptied(x), True, given)
    paths = problem.paths
    is_bound = n.is_interval and (n[0] == paths.least or n[-1] == paths.greatest)
    # A count has few values, so its sets are always affordable.
    sets = _cheap_sets(paths, n) if is_bound and problem.rule.cost else _sets(paths, n)
    if sets is None:
        least, greatest = paths.through.T
        keep = least <= n[-1] if n[0] == paths.least else greatest >= n[0]
        exact = n.size <= 2 and {*n} <= {paths.least, paths.greatest}
        return FilterResult(n, kept(x, keep), exact, given)
    if not len(totals := sets.totals()):
        return FilterResult(*emptied(x), True, given)
    return FilterResult(Domain(totals), kept(x, sets.supported()), True, given)


def find_solution(problem: Problem) -> tuple[int, list[int]] | None:
    if not (n := _bounded(problem)):
        return None
    if n[0] != problem.paths.least and not (n := Domain(_sets(problem.paths, n).totals())):
        return None
    return _with_total(problem, n[0])


def any_solution(problem: Problem) -> tuple[int, list[int]] | None:
    """Under a lower bound, the dearest is far easier to find than the cheapest."""
    n = _bounded(problem)
    if n and n[0] != problem.paths.least and n[-1] == problem.paths.greatest:
        return _with_total(problem, n[-1])
    return find_solution(problem)


def count_solutions(problem: Problem) -> int:
    if not (n := _bounded(problem)):
        return 0
    paths = problem.paths
    if n.size == paths.greatest - paths.least + 1:  # no need to tell the totals apart
        free = paths.layers._replace(cost=np.zeros_like(paths.layers.cost))
        paths, n = Paths.of(free), Domain.of(0)
    if (lists := TotalLists.within(limits.LISTED_STEPS, paths, n)) is None:
        raise LimitError(
            f"count() needs over {limits.LISTED_STEPS:,} steps here, which is the limit"
        )
    return lists.count()


def _bounded(problem: Problem) -> Domain:
    """The values of n from the least total to the greatest."""
    if problem.x.has_empty():
        return Domain(range(0))
    return problem.n.within(problem.paths.least, problem.paths.greatest)


def _with_total(problem: Problem, total: int) -> tuple[int, list[int]]:
    return total, problem.x.values[_sets(problem.paths, Domain.of(total)).path()].tolist()


def _cheap_sets(paths: Paths, n: Domain) -> TotalBits | TotalLists | None:
    if (bits := TotalBits(paths, n)).steps <= _SPARE_STEPS:
        return bits
    points = _SPARE_POINTS - _POINTS_PER_POSITION * len(paths.layers.offsets)
    return TotalLists.within(points, paths, n)


def _sets(paths: Paths, n: Domain) -> TotalBits | TotalLists:
    bits = TotalBits(paths, n)
    if bits.steps <= _SPARE_STEPS:
        return bits
    fits = bits.steps <= limits.STEPS and bits.bytes <= limits.COUNT_SET_BYTES
    # A step on lists takes about as long as a hundred on bits.
    lists = TotalLists.within(bits.steps // 400 if fits else limits.LISTED_STEPS, paths, n)
    if lists is None and not fits:
        raise LimitError(
            f"the exact sets of totals for {n!r} need {bits.steps:,} steps and {bits.bytes:,} "
            f"bytes; the limits are {limits.STEPS:,} and {limits.COUNT_SET_BYTES:,}. Give only an "
            f"upper bound, as in range({paths.least}, {n[-1] + 1}), or use coarser costs"
        )
    return lists or bits
