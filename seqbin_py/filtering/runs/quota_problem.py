"""The algorithms for runs under quotas, or after a run that came before x."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import limits
from ...instances.domains.domain import Domain
from ...instances.integers import Ints, Mask
from ...instances.parameters.lengths import RunRule
from ...instances.parameters.quotas import Periods, Quotas, spans
from .excess_ways import OVERHEAD, ExcessLists
from .path_problem import PathProblem, wanted_of
from .quota_automaton import Assembled, Counter, assemble
from .quota_sweeps import Sweep


@dataclass(frozen=True)
class QuotaProblem(PathProblem[Sweep]):
    counts: Quotas | None = None
    starts: Quotas | None = None
    per: Periods | None = None
    before: tuple[int, ...] | None = None

    sequence = "sequence that keeps the rules"

    def count(self) -> int:
        if not (n := self._bounded()) or not len(self.x):
            return len(n)
        sign = self._nearer(n)
        if not self._is_free(n):
            lists = self._excesses(n, sign, limits.STEPS, limits.LISTED_RUN_STEPS)
            return sum(each.count(wanted_of(each, n)[0]) for each in lists)
        work = self._assembled.steps * (self._bytes_of_a_count + OVERHEAD)
        limits.require(work, limits.COUNTING_WORK, "count() needs {} bytes of arithmetic here")
        return sum(_count(best, most) for best, most in self._bests(n, sign))

    @cached_property
    def _assembled(self) -> Assembled:
        x, before, periods = self.x, self.before or (), spans(self.per, len(self.x))
        limits.require(len(x.values), limits.RUN_VALUES, "x has {} values to make runs of")
        values = sorted({*np.unique(x.values).tolist(), *before[:1]})
        limits.require(len(values), limits.PRICED_VALUES, "x has {} distinct values under quotas")
        rules = {v: RunRule.of(v, self.shortest, self.longest, self.cost) for v in values}
        counters = [
            Counter.of(argument, group, amounts, periods)
            for argument, quotas in [("counts", self.counts), ("starts", self.starts)]
            for group, amounts in (quotas or Quotas()).each(len(periods))
        ]
        periods = periods if counters else []
        return assemble(x, rules, self.ends, self.changes, self.prices, before, counters, periods)

    @property
    def _cuts(self) -> int:
        return len(self._assembled.endings)

    def _best(self, cut: int, sign: int) -> Sweep:
        return Sweep(self._assembled.automaton, self._assembled.endings[cut], sign)

    def _excesses(self, n: Domain, sign: int, steps: int, listed: int) -> Iterator[ExcessLists]:
        if steps < limits.STEPS:  # these totals are a courtesy, and not worth long sweeps
            limits.require(self._assembled.steps, steps, "the exact totals need {} steps")
        for best, most in self._bests(n, sign):
            yield self._lists(best, most, listed)

    def _covered(self, cover: Ints) -> Mask:
        covered: Mask = cover.cumsum()[:-1] > 0
        return covered


def _count(best: Sweep, most: int) -> int:
    """The number of paths, where none has an excess past `most`."""
    ways = {best.nodes - 1: 1}
    for arcs in best.arcs_back(most):
        later, ways = ways, defaultdict(int)
        for source, to in zip(arcs[:, 0].tolist(), arcs[:, 1].tolist(), strict=True):
            ways[source] += later[to]
    return ways[best.nodes - 2]
