"""What the problems on runs share: their sequences are paths, and n is a path's total.

Against a bound on one side, the best paths decide every value of x. Any other domain of the total
takes exact sets of totals.
"""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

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
from .best_paths import Paths
from .excess_bits import ExcessBits
from .excess_ways import ExcessLists

P = TypeVar("P", bound=Paths)

# What is spent on the exact totals where x does not need them: some tens of milliseconds. A number
# of runs gets all that the limits allow.
_SPARE_STEPS, SPARE_LISTED = 3 * 10**7, 50_000


@dataclass(frozen=True)
class PathProblem(Problem, Generic[P]):
    """With no `cost`, n is the number of runs. Each sequence is a path under just one *cut*."""

    shortest: Lengths
    longest: Lengths
    ends: str = "closed"
    cost: ByValue | None = None
    changes: Cost | None = None
    prices: ByValue | None = None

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
            return (n[0], []) if (n := self._bounded()) else None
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

    @property
    @abstractmethod
    def _cuts(self) -> int:
        """How many there are."""

    @abstractmethod
    def _best(self, cut: int, sign: int) -> P: ...

    @abstractmethod
    def _excesses(
        self, n: Domain, sign: int, steps: int, listed: int
    ) -> Iterator[ExcessBits | ExcessLists]:
        """The sets of each cut that comes near enough, in so many steps on bits or on lists."""

    @abstractmethod
    def _covered(self, cover: Ints) -> Mask: ...

    @cached_property
    def _least(self) -> tuple[int | None, int]:
        return self._extreme(1)

    @cached_property
    def _greatest(self) -> tuple[int | None, int]:
        return self._extreme(-1)

    def _extreme(self, sign: int) -> tuple[int | None, int]:
        totals = ((self._best(cut, sign).total, cut) for cut in range(self._cuts))
        found = [(total, cut) for total, cut in totals if total is not None]
        return (min if sign > 0 else max)(found) if found else (None, 0)

    def _bounded(self) -> Domain:
        """The values of n from the least total to the greatest."""
        if self.x.has_empty() or (least := self._least[0]) is None:
            return Domain(range(0))
        return self.n.within(least, self._greatest[0] or 0)

    def _most(self, n: Domain, sign: int) -> int:
        """The greatest excess of a total in n."""
        return n[-1] - (self._least[0] or 0) if sign > 0 else (self._greatest[0] or 0) - n[0]

    def _nearer(self, n: Domain) -> int:
        return min((1, -1), key=lambda sign: self._most(n, sign))

    def _bests(self, n: Domain, sign: int) -> Iterator[tuple[P, int]]:
        """For each cut that comes near enough, the best paths and the greatest useful excess."""
        for cut in range(self._cuts):
            best = self._best(cut, sign)
            if (
                best.total is not None
                and (most := best.excess_of(n[-1] if sign > 0 else n[0])) >= 0
            ):
                yield best, most

    def _is_free(self, n: Domain) -> bool:
        return n.is_interval and (n[0], n[-1]) == (self._least[0], self._greatest[0])

    @property
    def _bytes_of_a_count(self) -> int:
        return int(np.log2(np.diff(self.x.offsets)).sum()) // 8 + 2

    def _sets(
        self, n: Domain, sign: int, steps: int = limits.STEPS, listed: int = limits.LISTED_RUN_STEPS
    ) -> Iterator[tuple[ExcessBits | ExcessLists, Ints, Ints]]:
        """For each cut that has totals in n: its sets, those excesses, and those totals."""
        for sets in self._excesses(n, sign, steps, listed):
            wanted, totals = wanted_of(sets, n)
            if len(wanted):
                yield sets, wanted, totals

    def _lists(self, best: P, most: int, listed: int) -> ExcessLists:
        """The cuts share the steps."""
        try:
            return ExcessLists(best, most, listed // self._cuts)
        except LimitError:
            raise self._too_many_totals(
                f"over {listed:,} steps as lists, which is the limit"
            ) from None

    def _too_many_totals(self, need: str) -> LimitError:
        name, other = ("n", "") if self.cost is None else ("the total", ", or use coarser costs")
        return LimitError(
            f"the exact sets of values of {name} need {need}. Leave {name} free, or, except for "
            f"count(), give it a bound on one side only{other}"
        )

    def _spared_totals(self, n: Domain, sign: int) -> Domain | None:
        steps = limits.STEPS if self.cost is None else _SPARE_STEPS
        try:
            found = [totals for _, _, totals in self._sets(n, sign, steps, SPARE_LISTED)]
        except LimitError:
            return None
        return Domain(np.unique(np.concatenate(found)))

    def _best_solution(self, sign: int) -> Solution:
        (total, cut), cover = self._least if sign > 0 else self._greatest, self._new_cover()
        self._best(cut, sign).cover_one(cover)
        return total or 0, self.x.values[self._covered(cover)].tolist()

    def _new_cover(self) -> Ints:
        return np.zeros(len(self.x.values) + 1, np.int64)


def wanted_of(sets: ExcessBits | ExcessLists, n: Domain) -> tuple[Ints, Ints]:
    """The excesses that are reached and give a total in n, and those totals."""
    totals = sets.best.totals_of(sets.reached)
    is_wanted = n.has_each(totals)
    return sets.reached[is_wanted], totals[is_wanted]
