"""How many paths have each excess: in dicts where those lie far apart, or else as polynomials."""

from collections import Counter, defaultdict, deque

import numpy as np

from ... import limits
from ...instances.integers import Ints
from .best_paths import FAR, Arc, Best, Paths
from .graph import NODES

OVERHEAD = 200  # of one operation on Python integers, in bytes of arithmetic


class ExcessLists:
    """As `ExcessBits`. `ways` has the number of paths to each node, by their excess."""

    def __init__(self, best: Paths, most: int, steps: int) -> None:
        self.ways: dict[int, Counter[int]] = defaultdict(Counter)
        self.ways[best.nodes - 2][0] = 1
        self._arcs: list[Arc] = []
        self.best, self._sink, taken = best, best.nodes - 1, 0
        for arc in best.arcs_within(most, steps):
            self._arcs.append(arc)
            old, new, excess = self.ways[arc[0]], self.ways[arc[1]], arc[2]
            limits.require(taken := taken + 1 + len(old), steps, "the lists take {} steps or more")
            new.update({k + excess: ways for k, ways in old.items() if k + excess <= most})
        self.reached: Ints = np.array(sorted(self.ways[self._sink]), np.int64)

    def cover_all(self, cover: Ints, wanted: Ints) -> None:
        useful: dict[int, set[int]] = defaultdict(set, {self._sink: set(wanted.tolist())})
        for source, to, excess, first, past in reversed(self._arcs):
            if shared := {k - excess for k in useful[to]} & self.ways[source].keys():
                useful[source] |= shared
                np.add.at(cover, [first, past], [1, -1])

    def cover_one(self, cover: Ints, left: int) -> None:
        node = self._sink
        for source, to, excess, first, past in reversed(self._arcs):
            if to == node and left - excess in self.ways[source]:
                node, left = source, left - excess
                np.add.at(cover, [first, past], [1, -1])

    def count(self, wanted: Ints) -> int:
        return sum(self.ways[self._sink][excess] for excess in wanted.tolist())


def count_paths(best: Best, wanted: Ints | None, width: int, reach: int) -> int:
    """Those with a `wanted` excess, or all. `width` bytes hold their number.

    A polynomial is one integer, as in counts/polynomials.py. No arc goes back over
    more than `reach` values of x.
    """
    most, shift = (FAR - 1, 0) if wanted is None else (int(wanted.max()), 8 * width)
    mask = (1 << shift * (most + 1)) - 1 if shift else -1
    ways = [0] * best.graph.nodes
    ways[-2] = 1
    recent: deque[int] = deque()
    for slot, arcs in best.arcs_by_slot(most):
        for source, to, excess, _, _ in arcs:
            ways[to] += ways[source] << shift * excess & mask if shift else ways[source]
        recent.append(NODES * slot)
        if len(recent) > reach:
            old = recent.popleft()
            ways[old : old + NODES] = [0] * NODES
    if wanted is None:
        return ways[-1]
    whole = ways[-1].to_bytes(width * (most + 1), "little")
    return sum(
        int.from_bytes(whole[k * width : (k + 1) * width], "little") for k in wanted.tolist()
    )
