"""The cheapest or the dearest path to each node, and by how much other paths miss it.

An arc's *excess* is what a path loses by it against the best one to its end. It is never negative,
and the total of a path is the best one plus the excesses of its arcs.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...instances.integers import Ints
from ..kernels import inlined, kernel, unsigned
from .graph import COST, FIRST, FROM, PAST, TO, Cut, Graph, arcs_at

FAR = 2**62


#: Its two nodes, its excess, and the slots that it covers, from the first to before the last.
Arc = tuple[int, ...]


class Paths(ABC):
    """With a `sign` of -1 all costs are negated, so that the best path is the dearest.

    `best` is what that path then costs, or FAR. The last two `nodes` are the source and the sink.
    The methods that take a `cover` add 1 to it at the first slot of each run that they find, and
    take 1 off past its last.
    """

    sign: int
    best: int
    nodes: int

    @property
    def total(self) -> int | None:
        return None if self.best == FAR else self.sign * self.best

    def excess_of(self, total: int) -> int:
        return self.sign * total - self.best

    def totals_of(self, excesses: Ints) -> Ints:
        return self.sign * (excesses + self.best)

    @abstractmethod
    def cover_within(self, most: int, cover: Ints) -> None:
        """The runs of all paths with an excess of at most `most`."""

    @abstractmethod
    def cover_one(self, cover: Ints) -> None:
        """The runs of one best path."""

    @abstractmethod
    def arcs_within(self, most: int, steps: int) -> Iterator[Arc]:
        """Those that such paths need, in their order. It may refuse to hold more than `steps`."""


class Best(Paths):
    """In the graph of whole runs. `to` has the best total at each node."""

    def __init__(self, graph: Graph, cut: Cut, sign: int) -> None:
        self.graph, self.cut, self.sign, self.nodes = graph, cut, sign, graph.nodes
        self.to = np.full(graph.nodes, FAR)
        self.to[-2] = 0
        _forward(graph, cut, sign, self.to)
        self.best = int(self.to[-1])

    def arcs_within(self, most: int, steps: int) -> Iterator[Arc]:
        return (arc for _, arcs in self.arcs_by_slot(most) for arc in arcs)

    def arcs_by_slot(self, most: int) -> Iterator[tuple[int, list[Arc]]]:
        to, sign = self.to.tolist(), self.sign
        for slot, arcs in self.graph.listed(self.cut):
            priced = (
                (source, end, to[source] + sign * cost - to[end], first, past)
                for source, end, cost, first, past in arcs
                if to[source] != FAR
            )
            yield slot, [arc for arc in priced if arc[2] <= most]

    def cover_within(self, most: int, cover: Ints) -> None:
        spare = np.full(self.graph.nodes, -1)
        spare[-1] = most
        _backward(self.graph, self.cut, self.sign, self.to, spare, cover)

    def cover_one(
        self, cover: Ints, excess: int = 0, sets: NDArray[np.uint64] | None = None
    ) -> None:
        """The runs of one path with this excess. Unless that is 0, it takes the `sets` of them."""
        sets = np.empty((0, 0), np.uint64) if sets is None else sets
        _walk_back(self.graph, self.cut, self.sign, self.to, sets, excess, cover)


@inlined
def excess_at(arcs: Ints, k: int, sign: int, best: Ints) -> int:
    """FAR if no path takes the arc."""
    before: int = best[unsigned(arcs[k, FROM])]
    return FAR if before == FAR else before + sign * arcs[k, COST] - best[unsigned(arcs[k, TO])]


@inlined
def mark(arcs: Ints, k: int, cover: Ints) -> None:
    cover[unsigned(arcs[k, FIRST])] += 1
    cover[unsigned(arcs[k, PAST])] -= 1


@kernel
def _forward(graph: Graph, cut: Cut, sign: int, best: Ints) -> None:
    arcs = graph.arcs
    for j in range(len(graph.values)):
        for k in range(arcs_at(graph, cut, j)):
            before, to = best[unsigned(arcs[k, FROM])], unsigned(arcs[k, TO])
            if before != FAR:
                best[to] = min(best[to], before + sign * arcs[k, COST])


@kernel
def _backward(graph: Graph, cut: Cut, sign: int, best: Ints, spare: Ints, cover: Ints) -> None:
    """`spare` is the excess that a path may have at each node."""
    arcs = graph.arcs
    for j in range(len(graph.values) - 1, -1, -1):
        for k in range(arcs_at(graph, cut, j) - 1, -1, -1):
            left = spare[unsigned(arcs[k, TO])] - excess_at(arcs, k, sign, best)
            if left >= 0:
                source = unsigned(arcs[k, FROM])
                spare[source] = max(spare[source], left)
                mark(arcs, k, cover)


@kernel
def _walk_back(
    graph: Graph, cut: Cut, sign: int, best: Ints, sets: NDArray[np.uint64], left: int, cover: Ints
) -> None:
    arcs, node = graph.arcs, len(best) - 1
    for j in range(len(graph.values) - 1, -1, -1):
        for k in range(arcs_at(graph, cut, j) - 1, -1, -1):
            rest = left - excess_at(arcs, k, sign, best) if arcs[k, TO] == node else -1
            if rest == 0 or (
                rest > 0 and sets[arcs[k, FROM], rest >> 6] >> unsigned(rest & 63) & unsigned(1)
            ):
                node, left = arcs[k, FROM], rest
                mark(arcs, k, cover)
