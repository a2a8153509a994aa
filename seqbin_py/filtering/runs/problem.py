"""The algorithms on the graph of whole runs. Their number is the case in which each costs 1."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import limits
from ...instances.domains.domain import Domain
from ...instances.integers import Ints, Mask
from .best_paths import Best
from .building import Built, build_graph
from .excess_bits import ExcessBits
from .excess_ways import OVERHEAD, ExcessLists, count_paths
from .graph import AHEAD, SETTLED, SLOT, SYMBOL
from .path_problem import SPARE_LISTED, PathProblem, wanted_of

_MOST_TERMS = 5000  # of a polynomial, if lists can do instead


@dataclass(frozen=True)
class RunProblem(PathProblem[Best]):
    sequence = "sequence with runs of those lengths"

    def count(self) -> int:
        if not (n := self._bounded()) or not len(self.x):
            return len(n)
        (graph, _, arcs), sign = self._built, self._nearer(n)
        is_free = self._is_free(n)
        terms = 1 if is_free else self._most(n, sign) + 1
        width = self._bytes_of_a_count
        lengths = np.minimum(
            graph.values[:, AHEAD], graph.symbols[graph.values[:, SYMBOL], SETTLED]
        )
        reach = min((int(lengths.max()) + 2) * self.x.widest, len(graph.values))
        work, live = arcs * (terms * width + OVERHEAD), 5 * reach * terms * width
        if terms > _MOST_TERMS and (arcs < SPARE_LISTED or work > limits.COUNTING_WORK):
            lists = (self._lists(*each, limits.LISTED_RUN_STEPS) for each in self._bests(n, sign))
            return sum(each.count(wanted_of(each, n)[0]) for each in lists)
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

    @property
    def _cuts(self) -> int:
        return len(self._built.cuts)

    def _best(self, cut: int, sign: int) -> Best:
        """With room of its own for arcs, as threads may share a problem."""
        graph, cuts, _ = self._built
        return Best(graph._replace(arcs=np.empty_like(graph.arcs)), cuts[cut], sign)

    def _extreme(self, sign: int) -> tuple[int | None, int]:
        return super()._extreme(sign) if len(self.x) else (0, 0)

    def _excesses(
        self, n: Domain, sign: int, steps: int, listed: int
    ) -> Iterator[ExcessBits | ExcessLists]:
        graph, _, arcs = self._built
        words = self._most(n, sign) // 64 + 1
        size = 16 * graph.nodes * words
        fits = words * arcs <= steps and size <= limits.COUNT_SET_BYTES
        if not fits and arcs > listed:
            raise self._too_many_totals(
                f"{words * arcs:,} steps and {size:,} bytes as bits; the limits are {steps:,} and "
                f"{limits.COUNT_SET_BYTES:,}"
            )
        for best, most in self._bests(n, sign):
            yield ExcessBits(best, most) if fits else self._lists(best, most, listed)

    def _covered(self, cover: Ints) -> Mask:
        covered: Mask = (cover.cumsum() > 0)[self._built.graph.values[:, SLOT]]
        return covered
