"""Exact sets of totals as lists, for totals that are few but far apart.

The layers are unfolded: a node becomes one *point* for each total with which a path reaches it,
unless no way on can end within the bounds of `n`.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...instances.domains.domain import Domain
from ...instances.integers import Ints, Mask
from .extreme_paths import Paths
from .layers import Indices


@dataclass(frozen=True)
class TotalLists:
    """For each position, its arcs as (point before, flat index of the value, point after).

    Only the arcs of paths that end in a wanted total are left.
    """

    _arcs: list[tuple[Indices, Indices, Indices]]
    _totals: Ints
    _values: int

    @classmethod
    def within(cls, steps: int, paths: Paths, n: Domain) -> Self | None:
        """None if that takes more than `steps` pairs of a point and a value."""
        layers, slots, arcs = paths.layers, paths.layers.new_slots(), []
        node, total = np.zeros(1, np.int64), np.zeros(1, np.int64)
        for i in range(len(layers.offsets) - 1):
            symbols = layers.symbol[layers.offsets[i] : layers.offsets[i + 1]]
            if (steps := steps - len(node) * len(symbols)) < 0:
                return None
            layer = np.arange(layers.starts[i + 1], layers.starts[i + 2])
            slots[layers.state[layer]] = layer
            at = layers.state[node][:, None], symbols
            to, reached = slots[layers.next[at]], total[:, None] + layers.cost[at]
            live = (reached + paths.after[to, 0] <= n[-1]) & (reached + paths.after[to, 1] >= n[0])
            source, value = np.nonzero(live)
            node, total, target = _points(to[live], reached[live])
            arcs.append(np.array([source, value + layers.offsets[i], target], np.int32))

        wanted = n.has_each(total)
        points = np.flatnonzero(wanted)
        for i in reversed(range(len(arcs))):
            arcs[i] = arcs[i][:, np.isin(arcs[i][2], points)]
            points = arcs[i][0]
        return cls([(a, b, c) for a, b, c in arcs], np.unique(total[wanted]), len(layers.symbol))

    def totals(self) -> Ints:
        return self._totals

    def supported(self) -> Mask:
        keep = np.zeros(self._values, np.bool_)
        for _, value, _ in self._arcs:
            keep[value] = True
        return keep

    def path(self) -> Ints:
        """The flat indices of the values on some path with one of the totals."""
        point, chosen = 0, []
        for source, value, target in self._arcs:
            first = source.searchsorted(point)
            point = target[first]
            chosen.append(value[first])
        return np.array(chosen, np.int64)

    def count(self) -> int:
        if not len(self._totals):
            return 0
        ways = np.ones(1, object)
        for source, _, target in self._arcs:
            following = np.zeros(target.max() + 1, object)
            np.add.at(following, target, ways[source])
            ways = following
        return int(ways.sum())


def _points(node: Ints, total: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct pairs of a node and a total, and which of them each given pair is."""
    order = np.lexsort((total, node))
    node, total = node[order], total[order]
    is_new = np.ones(len(order), np.bool_)
    is_new[1:] = (node[1:] != node[:-1]) | (total[1:] != total[:-1])
    point = np.empty_like(order)
    point[order] = np.cumsum(is_new) - 1
    return node[is_new], total[is_new], point
