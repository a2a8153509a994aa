"""The exact sets of excesses up to some bound, as bitsets."""

import numpy as np
from numpy.typing import NDArray

from ...instances.integers import Ints
from ..counts import bitsets
from ..kernels import kernel, unsigned
from .best_paths import Best, excess_at, mark
from .graph import FROM, TO, Cut, Graph, arcs_at

Bits = NDArray[np.uint64]


class ExcessBits:
    """`reached` are the excesses of whole paths, up to `most`."""

    def __init__(self, best: Best, most: int) -> None:
        self.best, self._sets = best, np.zeros((best.graph.nodes, most // 64 + 1), np.uint64)
        self._sets[-2, 0] = 1
        _forward(best.graph, best.cut, best.sign, best.to, self._sets)
        whole = self._sets[-1].astype("<u8").view(np.uint8)
        self.reached: Ints = np.flatnonzero(np.unpackbits(whole, count=most + 1, bitorder="little"))

    def cover_all(self, cover: Ints, wanted: Ints) -> None:
        best, useful = self.best, np.zeros_like(self._sets)
        useful[-1] = bitsets.as_set(wanted, useful.shape[1])
        _backward(best.graph, best.cut, best.sign, best.to, self._sets, useful, cover)

    def cover_one(self, cover: Ints, excess: int) -> None:
        self.best.cover_one(cover, excess, self._sets)


@kernel
def _forward(graph: Graph, cut: Cut, sign: int, best: Ints, sets: Bits) -> None:
    arcs = graph.arcs
    for j in range(len(graph.values)):
        for k in range(arcs_at(graph, cut, j)):
            excess, carry = excess_at(arcs, k, sign, best), unsigned(0)
            source, to = unsigned(arcs[k, FROM]), unsigned(arcs[k, TO])
            for w in range(sets.shape[1] - (excess >> 6)):
                word = sets[source, unsigned(w)]
                sets[to, unsigned(w + (excess >> 6))] |= word << unsigned(excess & 63) | carry
                carry = word >> unsigned(1) >> unsigned(63 - (excess & 63))


@kernel
def _backward(
    graph: Graph, cut: Cut, sign: int, best: Ints, sets: Bits, useful: Bits, cover: Ints
) -> None:
    """`useful` are the excesses at each node that lead on to a wanted one."""
    arcs = graph.arcs
    for j in range(len(graph.values) - 1, -1, -1):
        for k in range(arcs_at(graph, cut, j) - 1, -1, -1):
            excess, carry, some = excess_at(arcs, k, sign, best), unsigned(0), unsigned(0)
            source, to = unsigned(arcs[k, FROM]), unsigned(arcs[k, TO])
            for w in range(sets.shape[1] - (excess >> 6) - 1, -1, -1):
                word = useful[to, unsigned(w + (excess >> 6))]
                shared = (word >> unsigned(excess & 63) | carry) & sets[source, unsigned(w)]
                carry = word << unsigned(1) << unsigned(63 - (excess & 63))
                useful[source, unsigned(w)] |= shared
                some |= shared
            if some:
                mark(arcs, k, cover)
