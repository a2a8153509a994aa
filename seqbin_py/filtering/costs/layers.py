"""A rule as an automaton with costs, unrolled over the positions of x.

Layer i has a node for each state that the first i values can lead to. An arc is a node of layer i
with a value of x[i], and is never stored: the automaton's tables say where it ends, and its cost.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import LimitError
from ...instances.domains.domains import Domains
from ...instances.integers import Ints
from ..kernels import inlined, kernel, unsigned

Indices = NDArray[np.int32]

_TOO_MANY_ARCS = "x has {} pairs of values or more to visit"


class Layers(NamedTuple):
    """Layer i is the nodes `starts[i]` to `starts[i + 1] - 1`, and node 0 is the start.

    `symbol` has an entry for each value of x, whose `offsets` these are. `next` and `cost` are
    indexed by a state and a symbol.
    """

    offsets: Ints
    symbol: Indices
    starts: Ints
    state: Indices
    next: Indices
    cost: Ints

    @property
    def last(self) -> slice:
        return slice(self.starts[-2], self.starts[-1])

    def new_slots(self) -> Ints:
        """Room for `enter`."""
        return np.empty(len(self.next), np.int64)


@inlined
def enter(layers: Layers, i: int, slots: Ints) -> None:
    """Make `arc` ready for position i: `slots` becomes the node of each state after it."""
    for j in range(layers.starts[i + 1], layers.starts[i + 2]):
        slots[unsigned(layers.state[unsigned(j)])] = j


@inlined
def arc(layers: Layers, slots: Ints, j: int, k: int) -> tuple[int, int]:
    """The node to which value k leads from node j, and the cost."""
    at = unsigned(layers.state[unsigned(j)]), unsigned(layers.symbol[unsigned(k)])
    return slots[unsigned(layers.next[at])], layers.cost[at]


def by_last_value(
    x: Domains, price: Callable[[Ints, Ints], NDArray[Any]], idle: int | None
) -> Layers:
    """The state is the last value that was not idle. Each pair that can occur is priced once."""
    sizes = np.diff(x.offsets)
    limits.require(int(sizes[:-1] @ sizes[1:]), limits.STEPS, _TOO_MANY_ARCS)
    distinct, rank = np.unique(x.values, return_inverse=True)
    side = len(distinct)
    limits.require(side, limits.PRICED_VALUES, "x has {} distinct values to price in pairs")
    following = np.tile(np.arange(side, dtype=np.int32), (side + 1, 1))  # `side` is the start
    skipped = np.zeros(side, np.bool_) if idle is None else distinct == idle
    following[:, skipped] = np.arange(side + 1)[:, None]

    layers, used = _unrolled(x, rank.astype(np.int32), following, start=side)
    used[side], used[:, skipped] = False, False
    pairs = np.flatnonzero(used)
    for start in range(0, len(pairs), 2**16):  # bounds the Python objects alive at once
        v, w = np.divmod(pairs[start : start + 2**16], side)
        layers.cost[v, w] = price(distinct[v], distinct[w])
    dearest = max(-int(layers.cost.min(initial=0)), int(layers.cost.max(initial=0)))
    what = f"with a cost of {dearest:,} on each pair, the total could reach {{}}"
    limits.require(dearest * (len(x) - 1), limits.TOTAL, what)
    return layers


def _unrolled(
    x: Domains, symbol: Indices, following: Indices, start: int
) -> tuple[Layers, NDArray[np.bool_]]:
    """With all costs 0; and which entries of the tables some arc uses."""
    state = np.empty(min(1 + (len(x) + 1) * len(following), limits.NODES), np.int32)
    starts, cost = np.empty(len(x) + 2, np.int64), np.zeros(following.shape, np.int64)
    layers = Layers(x.offsets, symbol, starts, state, following, cost)
    used = np.zeros(following.shape, np.bool_)
    arcs = _unroll(layers, start, np.full(len(following), -1), used, limits.STEPS)
    if arcs < 0:
        raise LimitError(
            f"x has over {limits.NODES:,} pairs of a position and a value that can come before it, "
            "which is the limit"
        )
    limits.require(arcs, limits.STEPS, _TOO_MANY_ARCS)
    return layers._replace(state=state[: starts[-1]]), used


@kernel
def _unroll(layers: Layers, start: int, seen: Ints, used: NDArray[np.bool_], most: int) -> int:
    """Returns the number of arcs, as soon as it passes `most`; or -1 if the nodes have no room."""
    offsets, symbol, starts, state, following, _ = layers
    state[0], starts[0], starts[1] = start, 0, 1
    size = 1
    arcs: int = 0
    for i in range(len(offsets) - 1):
        arcs += (starts[i + 1] - starts[i]) * (offsets[i + 1] - offsets[i])
        if arcs > most:
            break
        if size + len(following) > len(state):
            return -1
        for j in range(starts[i], starts[i + 1]):
            for k in range(offsets[i], offsets[i + 1]):
                at = unsigned(state[unsigned(j)]), unsigned(symbol[unsigned(k)])
                used[at] = True
                if seen[unsigned(following[at])] != i:
                    seen[unsigned(following[at])] = i
                    state[size] = following[at]
                    size += 1
        starts[i + 2] = size
    return arcs
