"""The algorithms for runs. Their number is the case in which each costs 1.

Against a bound on one side, the best paths decide every value of x. Any other domain of the total
takes exact sets of totals.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import limits
from ...errors import LimitError
from ...instances.domains.domain import Domain
from ...instances.integers import Ints, Mask
from ...instances.parameters.lengths import Lengths
from ...instances.parameters.pair_costs import Cost
from ...instances.parameters.run_costs import ByValue
from ..compaction import kept
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from .best_paths import Best
from .building import Built, build_graph
from .excess_bits import ExcessBits
from .excess_ways import ExcessLists, count_paths
from .graph import AHEAD, SETTLED, SLOT, SYMBOL, Cut

# What is spent on the exact totals where x does not need them: some tens of milliseconds. A number
# of runs gets all that the limits allow.
_SPARE_STEPS, _SPARE_LISTED = 3 * 10**7, 50_000
_LISTED_STEPS = limits.LISTED_STEPS // 4
_MOST_TERMS = 5000  # of a polynomial, if lists can do instead
_OVERHEAD = 200  # of one operation on Python integers, in bytes of arithmetic


@dataclass(frozen=True)
class RunProblem(Problem):
    """With no `cost`, n is the number of runs."""

    shortest: Lengths
    longest: Lengths
    ends: str = "closed"
    cost: ByValue | None = None
    changes: Cost | None = None
    prices: ByValue | None = None

    sequence = "sequence with runs of those lengths"

    def filter(self) -> FilterResult:
        x = self.x
        if not (n := self._bounded()):
            return infeasible(x)
        if not len(x):
            return FilterResult(n, x, True)
        (least, _), (greatest, _) = self._least, self._greatest
        cover, sign = self._new_cover(), self._nearer(n)
        if n.is_interval and (n[0] == least or n[-1] == greatest):
            side = 1 if n[0] == least else -1
            for best, most in self._bests(n, side):
                best.cover_within(most, cover)
            totals = self._spared_totals(n, sign)
            exact = totals is not None or (n.size <= 2 and {*n} <= {least, greatest})
            return FilterResult(totals or n, kept(x, self._covered(cover)), exact)
        found = [np.empty(0, np.int64)]
        for sets, wanted, totals_of_cut in self._sets(n, sign):
            sets.cover_all(cover, wanted)
            found.append(totals_of_cut)
        if not (totals := Domain(np.unique(np.concatenate(found)))):
            return infeasible(x)
        return FilterResult(totals, kept(x, self._covered(cover)), True)

    def least(self) -> Solution | None:
        if not len(self.x) or self.x.has_empty():
            return (0, []) if self._bounded() else None
        if (total := self._least[0]) is not None and total in self.n:
            return self._best_solution(1)
        n, span = self._bounded(), 64
        while n:  # the sets are as large as the totals are far from the extremes
            part, n, span = n.within(n[0], n[0] + span), n.within(n[0] + span + 1, n[-1]), span * 8
            sign, cover = self._nearer(part), self._new_cover()
            if found := [int(totals.min()) for _, _, totals in self._sets(part, sign)]:
                sets, wanted, _ = next(self._sets(Domain.of(min(found)), sign))
                sets.cover_one(cover, int(wanted[0]))
                return min(found), self.x.values[self._covered(cover)].tolist()
        return None

    def some(self) -> Solution | None:
        """Under a lower bound, the dearest is far easier to find than the cheapest."""
        n = self._bounded()
        if n and len(self.x) and n[0] != self._least[0] and n[-1] == self._greatest[0]:
            return self._best_solution(-1)
        return self.least()

    def count(self) -> int:
        if not (n := self._bounded()) or not len(self.x):
            return len(n)
        (graph, _, arcs), sign = self._built, self._nearer(n)
        is_free = n.is_interval and (n[0], n[-1]) == (self._least[0], self._greatest[0])
        terms = 1 if is_free else self._most(n, sign) + 1
        width = int(np.log2(np.diff(self.x.offsets)).sum()) // 8 + 2
        lengths = np.minimum(
            graph.values[:, AHEAD], graph.symbols[graph.values[:, SYMBOL], SETTLED]
        )
        reach = min((int(lengths.max()) + 2) * self.x.widest, len(graph.values))
        work, live = arcs * (terms * width + _OVERHEAD), 5 * reach * terms * width
        if terms > _MOST_TERMS and (arcs < _SPARE_LISTED or work > limits.COUNTING_WORK):
            lists = (ExcessLists(*each, _LISTED_STEPS) for each in self._bests(n, sign))
            return sum(each.count(_wanted(each, n)[0]) for each in lists)
        limits.require(work, limits.COUNTING_WORK, "count() needs {} bytes of arithmetic here")
        limits.require(live, limits.COUNT_SET_BYTES, "count() needs {} bytes of memory here")
        ways = 0
        for best, most in self._bests(n, sign):
            excesses = np.arange(0 if is_free else most + 1)
            wanted = excesses[n.has_each(best.totals_of(excesses))]
            if is_free or len(wanted):
                ways += count_paths(best, None if is_free else wanted, width, reach)
        return ways

    @cached_property
    def _built(self) -> Built:
        lengths = self.shortest, self.longest, self.ends
        return build_graph(self.x, *lengths, self.cost, self.changes, self.prices)

    @cached_property
    def _least(self) -> tuple[int | None, Cut]:
        return self._extreme(1)

    @cached_property
    def _greatest(self) -> tuple[int | None, Cut]:
        return self._extreme(-1)

    def _best(self, cut: Cut, sign: int) -> Best:
        """With room of its own for arcs, as threads may share a problem."""
        graph = self._built.graph
        return Best.of(graph._replace(arcs=np.empty_like(graph.arcs)), cut, sign)

    def _extreme(self, sign: int) -> tuple[int | None, Cut]:
        totals = ((self._best(cut, sign).total, cut) for cut in self._built.cuts)
        found = [(total, cut) for total, cut in totals if total is not None]
        return (min if sign > 0 else max)(found) if found else (None, Cut())

    def _bounded(self) -> Domain:
        """The values of n from the least total to the greatest."""
        if not len(self.x):
            return self.n.within(0, 0)
        if self.x.has_empty() or (least := self._least[0]) is None:
            return Domain(range(0))
        return self.n.within(least, self._greatest[0] or 0)

    def _most(self, n: Domain, sign: int) -> int:
        """The greatest excess of a total in n."""
        return n[-1] - (self._least[0] or 0) if sign > 0 else (self._greatest[0] or 0) - n[0]

    def _nearer(self, n: Domain) -> int:
        return min((1, -1), key=lambda sign: self._most(n, sign))

    def _bests(self, n: Domain, sign: int) -> Iterator[tuple[Best, int]]:
        """For each cut that comes near enough, the best paths and the greatest useful excess."""
        for cut in self._built.cuts:
            best = self._best(cut, sign)
            if (
                best.total is not None
                and (most := best.excess_of(n[-1] if sign > 0 else n[0])) >= 0
            ):
                yield best, most

    def _sets(
        self, n: Domain, sign: int, steps: int = limits.STEPS, listed: int = _LISTED_STEPS
    ) -> Iterator[tuple[ExcessBits | ExcessLists, Ints, Ints]]:
        """For each cut that has totals in n: its sets, those excesses, and those totals."""
        graph, cuts, arcs = self._built
        words = self._most(n, sign) // 64 + 1
        size = 16 * graph.nodes * words
        if not (fits := words * arcs <= steps and size <= limits.COUNT_SET_BYTES):
            what = f"the exact sets of totals need {size:,} bytes and {{}} steps here"
            limits.require(words * arcs if arcs > listed else 0, min(steps, listed), what)
        for best, most in self._bests(n, sign):
            sets = ExcessBits(best, most) if fits else ExcessLists(best, most, listed // len(cuts))
            wanted, totals = _wanted(sets, n)
            if len(wanted):
                yield sets, wanted, totals

    def _spared_totals(self, n: Domain, sign: int) -> Domain | None:
        steps = limits.STEPS if self.cost is None else _SPARE_STEPS
        try:
            found = [totals for _, _, totals in self._sets(n, sign, steps, _SPARE_LISTED)]
        except LimitError:
            return None
        return Domain(np.unique(np.concatenate(found)))

    def _best_solution(self, sign: int) -> Solution:
        (total, cut), cover = self._least if sign > 0 else self._greatest, self._new_cover()
        self._best(cut, sign).cover_one(cover)
        return total or 0, self.x.values[self._covered(cover)].tolist()

    def _new_cover(self) -> Ints:
        return np.zeros(len(self.x.values) + 1, np.int64)

    def _covered(self, cover: Ints) -> Mask:
        covered: Mask = (cover.cumsum() > 0)[self._built.graph.values[:, SLOT]]
        return covered


def _wanted(sets: ExcessBits | ExcessLists, n: Domain) -> tuple[Ints, Ints]:
    """The excesses that are reached and give a total in n, and those totals."""
    totals = sets.best.totals_of(sets.reached)
    is_wanted = n.has_each(totals)
    return sets.reached[is_wanted], totals[is_wanted]
