"""The exact filter: generalized arc consistency where each consecutive pair adds 0 or 1."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domain import Domain
from ...instances.integers import Ints
from ..compaction import kept
from ..counts import bitsets, supports
from ..counts.polynomials import count_solutions
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from . import bitset_sweeps, parity_sweeps
from .rule import Comparison, PairRule, Table, tabulate
from .walk_back import walk_back
from .ways import ways_to_end


@dataclass(frozen=True)
class PairProblem(Problem):
    """n is `base` plus the counted pairs. `table` has their costs, if those are known already."""

    rule: PairRule
    table: Table | None = None

    @property
    def base(self) -> int:
        return int(self.rule.stretches and len(self.x) > 0)

    @property
    def counted(self) -> Ints:
        """The numbers of counted pairs that n allows."""
        return self.wanted(len(self.x) - 1, self.base)

    @cached_property
    def costs(self) -> Comparison | Table:
        return self.rule.comparison or self.table or tabulate(self.x, self.rule.on)

    def filter(self) -> FilterResult:
        x, (counts, before) = self.x, self.counts_before()
        if not len(counts):
            return infeasible(x)
        if before is None:
            return FilterResult(Domain(counts), x, True)
        if isinstance(self.costs, Table) and before.dtype == np.uint64:  # not parity bounds
            keep = bitset_sweeps.supported(counts, x, self.costs, before)
        else:
            keep = parity_sweeps.supported(counts, x, self.costs, before, by_parity=True)
        del before  # before the result is allocated, for the sake of peak memory
        return FilterResult(Domain(counts + self.base), kept(x, keep), True)

    def least(self) -> Solution | None:
        counts, before = self.counts_before()
        if not len(counts):
            return None
        count = int(counts[0])
        values = [] if before is None else walk_back(self.x, self.costs, before, count)
        return self.base + count, values

    def count(self, repeats: int = 1) -> int:
        """The limit on work is for `repeats` such problems together."""
        x, sizes = self.x, np.diff(self.x.offsets)
        additions = 3 * len(x.values) if self.rule.comparison else int(sizes[:-1] @ sizes[1:])
        return count_solutions(
            x, self.counted, lambda price: ways_to_end(x, self.costs, price), repeats * additions
        )

    def counts_before(self) -> tuple[Ints, NDArray[Any] | None]:
        """The numbers of counted pairs that solutions have, and the counts before each value.

        The second is parity bounds or bitsets, or None where there was no need to compute it.
        """
        wanted, x = self.counted, self.x
        if x.has_empty():
            return wanted[:0], None
        if not (len(wanted) and len(x)):
            return wanted, None
        costs = self.costs
        if isinstance(costs, Table) and costs.forbids():
            sets = bitset_sweeps.counts_before(x, costs, int(wanted[-1]))
            return bitsets.reachable(wanted, sets[x.offsets[-2] :]), sets
        before = parity_sweeps.sweep(x, costs, backward=False, by_parity=True)
        return supports.reachable(wanted, before[x.offsets[-2] :], by_parity=True), before
