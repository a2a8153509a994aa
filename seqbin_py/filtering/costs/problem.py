"""The algorithms for costs, and for idle slots under a relation without a name.

Against a bound on one side, shortest paths decide every value of x. Any other domain of the total
contains subset sum, and takes exact sets of totals.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import limits
from ...errors import LimitError
from ...instances.domains.domain import Domain
from ...instances.parameters.pair_costs import Cost
from ..compaction import kept
from ..pairs.rule import PairRule
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from .extreme_paths import Paths
from .layers import by_last_value
from .total_bits import TotalBits
from .total_lists import TotalLists

# What is spent on the exact totals where x does not need them: some tens of milliseconds.
_SPARE_STEPS = 3 * 10**7
_SPARE_POINTS, _POINTS_PER_POSITION = 200_000, 400


@dataclass(frozen=True)
class CostProblem(Problem):
    """n sums the `cost` of the pairs that the entries other than `idle` form."""

    cost: Cost | PairRule
    idle: int | None = None

    @cached_property
    def paths(self) -> Paths:
        """No domain may be empty."""
        return Paths.of(by_last_value(self.x, self.cost.on, self.idle))

    def filter(self) -> FilterResult:
        x = self.x
        if not (n := self._bounded()):
            return infeasible(x)
        paths = self.paths
        is_bound = n.is_interval and (n[0] == paths.least or n[-1] == paths.greatest)
        # A count has few values, so its sets are always affordable.
        sets = (
            _cheap_sets(paths, n) if is_bound and isinstance(self.cost, Cost) else _sets(paths, n)
        )
        if sets is None:
            least, greatest = paths.through.T
            keep = least <= n[-1] if n[0] == paths.least else greatest >= n[0]
            exact = n.size <= 2 and {*n} <= {paths.least, paths.greatest}
            return FilterResult(n, kept(x, keep), exact)
        if not len(totals := sets.totals()):
            return infeasible(x)
        return FilterResult(Domain(totals), kept(x, sets.supported()), True)

    def least(self) -> Solution | None:
        if not (n := self._bounded()):
            return None
        if n[0] != self.paths.least and not (n := Domain(_sets(self.paths, n).totals())):
            return None
        return self._with_total(n[0])

    def some(self) -> Solution | None:
        """Under a lower bound, the dearest is far easier to find than the cheapest."""
        n = self._bounded()
        if n and n[0] != self.paths.least and n[-1] == self.paths.greatest:
            return self._with_total(n[-1])
        return self.least()

    def count(self) -> int:
        if not (n := self._bounded()):
            return 0
        paths = self.paths
        if n.size == paths.greatest - paths.least + 1:  # no need to tell the totals apart
            free = paths.layers._replace(cost=np.zeros_like(paths.layers.cost))
            paths, n = Paths.of(free), Domain.of(0)
        if (lists := TotalLists.within(limits.LISTED_STEPS, paths, n)) is None:
            raise LimitError(
                f"count() needs over {limits.LISTED_STEPS:,} steps here, which is the limit"
            )
        return lists.count()

    def _bounded(self) -> Domain:
        """The values of n from the least total to the greatest."""
        if self.x.has_empty():
            return Domain(range(0))
        return self.n.within(self.paths.least, self.paths.greatest)

    def _with_total(self, total: int) -> Solution:
        return total, self.x.values[_sets(self.paths, Domain.of(total)).path()].tolist()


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
