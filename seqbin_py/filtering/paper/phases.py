"""The four phases of Petit, Beldiceanu and Lorca (IJCAI 2011, revised edition).

It keeps one least and one greatest count per value, so it is exact only where the counts between
them are all reachable. docs/algorithm.md says where that is.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...errors import InputError
from ...instances.domains.domain import Domain
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, int64
from ..compaction import kept
from ..counts import supports
from ..counts.parity_bounds import BoundRows, new_rows
from ..pairs.parity_sweeps import supported, sweep
from ..pairs.problem import PairProblem
from ..pairs.rule import COUNTED, FORBIDDEN, FREE, Comparison, Costs, Table, square
from ..problem import Problem
from ..result import FilterResult, infeasible
from .coherence import coherent_by_name, coherent_by_order, monotonic_order

# The code departs from the paper's text in three places, at the same linear cost:
# - For prefixes, the text says to swap min and max. Only the direction of the sweep changes.
# - Its shortcut for "=", min(s(v), best + 1), is right for the least count. For the greatest,
#   `best` would have to exclude v. One sweep serves all the named relations instead, with running
#   extrema below and above each value.
# - For smooth, a queue made of two stacks takes the place of its ascending minima.


@dataclass(frozen=True, repr=False)
class PaperResult(FilterResult):
    """Also holds what the phases computed.

    `coherent` is x after phase 1. `order` is b's monotonic order of the values, or None if both
    relations are named: the order is then that of the integers, or its reverse.
    """

    coherent: Domains
    order: list[Any] | None
    _before: BoundRows = field(compare=False)
    _costs: Comparison | Table = field(compare=False)

    def _of(self, constraint: Any) -> Self:
        result, names = super()._of(constraint), constraint.x.names
        order = names.of(self.order) if names and self.order else self.order
        return replace(result, coherent=self.coherent.like(constraint.x), order=order)

    @cached_property
    def _after(self) -> BoundRows:
        """The filter used these a block at a time, and did not keep them."""
        if not len(self._before):
            return self._before
        return sweep(self.coherent, self._costs, backward=True, by_parity=False)

    def prefix(self, i: int, v: Any) -> tuple[int, int]:
        """The least and the greatest number of stretches in x[0..i], when x[i] = v."""
        return self._stretches(self._before, i, v)

    def suffix(self, i: int, v: Any) -> tuple[int, int]:
        """The least and the greatest number of stretches from x[i] on, when x[i] = v."""
        return self._stretches(self._after, i, v)

    def _stretches(self, bounds: BoundRows, i: int, given: Any) -> tuple[int, int]:
        x, names = self.coherent.under(None), self.coherent.names
        i, v = x.position(i), names.number(given, "value") if names else int64(given, "value")
        if v not in x[i]:
            raise InputError(f"x[{i}] has no b-coherent value {given}, so phase 2 did not visit it")
        row = bounds[x.offsets[i] + np.searchsorted(x[i], v)]
        return 1 + int(row[0]), 1 - int(row[2])


def filter_domains(problem: Problem) -> PaperResult:
    if not isinstance(problem, PairProblem):
        raise InputError(
            "the paper's method knows no costs, rings, idle slots or states; use 'exact'"
        )
    x, comparison = problem.x, problem.rule.comparison
    costs: Comparison | Table

    # Phase 1: remove the values on no b-coherent sequence.
    if comparison is not None:
        x, order, costs = coherent_by_name(x, comparison), None, comparison
        continuous = _counting_continuous(_sample(comparison))
    else:
        distinct, matrix = square(x, problem.rule.on)
        ranking = monotonic_order(distinct, matrix != FORBIDDEN)
        x = coherent_by_order(x, distinct, matrix != FORBIDDEN, ranking)
        column = np.searchsorted(distinct, x.values)
        order, costs = (
            distinct[ranking].tolist(),
            Table(matrix.ravel(), column * len(distinct), column),
        )
        continuous = _counting_continuous(matrix)

    before = new_rows(0)
    counts: Ints = problem.counted
    if len(x.values):
        # Phase 2: the bounds on every prefix. Those on the suffixes come as phase 4 needs them.
        before = sweep(x, costs, backward=False, by_parity=False)
        # Phase 3: cut D(n) to the bounds of the whole sequence.
        counts = supports.reachable(counts, before[x.offsets[-2] :], by_parity=False)

    left = x
    if len(counts) and len(x.values):
        # Phase 4: keep the values whose interval of counts meets D(n).
        left = kept(x, supported(counts, x, costs, before, by_parity=False))
    result = infeasible(x)
    if len(counts) and not left.has_empty():
        result = replace(result, n=Domain(counts + problem.base), x=left)
    return PaperResult(result.n, result.x, continuous, x, order, before, costs)


def _counting_continuous(costs: Costs) -> bool:
    """Definition 4: no change of one value moves the count by two, b holding before and after."""
    free, counted = ((costs == cost).astype(np.float32) for cost in (FREE, COUNTED))
    return not ((free @ free > 0) & (counted @ counted > 0)).any()


def _sample(rule: Comparison) -> Costs:
    """The costs on four values, which can show any order among the four that a change involves."""
    v, w = np.indices((4, 4))
    return np.where(v < w, rule.rise, np.where(v == w, rule.near, rule.fall)).astype(np.int8)
