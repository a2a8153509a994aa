"""The sequences as the paths of a graph, whose arcs are whole runs and the changes between them.

Each sequence has one path. Arcs are never stored: `arcs_at` lists those of one value of x, and in
the order of x's values every arc into a node comes before every arc out of it.

Each value of x has a *slot*, which sorts them by value and then position, so that a run covers
consecutive slots. A slot has five nodes: a run starts here; it has got here and is so long that its
length no longer matters; it ends here; and one of this or a lesser value ends here, or of this or a
greater. The last two make a change cost two arcs for each value, and not one for each pair.

A ring is cut open after its first run, in each way that matters. A `Cut` says which.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...instances.integers import Ints
from ...instances.parameters.amounts import BANNED
from ..kernels import inlined, kernel, signed, unsigned

NODES = 5
_START, _LONG, _END, _LESSER, _GREATER = range(NODES)
#: The columns of an arc. It covers the slots from FIRST to before PAST.
FROM, TO, COST, FIRST, PAST = range(5)
#: The columns of `Graph.values`. The value is in the domains of so many positions up to its own,
#: and from its own on. The values of the position before that are lesser end before ABOVE.
POSITION, SYMBOL, SLOT, BEHIND, AHEAD, ABOVE = range(6)
#: The columns of `Graph.symbols`. A `longest` of the length of x is no limit. Lengths from SETTLED
#: on are all alike, or all too long. The costs of the lengths up to PRICED follow COSTS_AFTER.
SHORTEST, LONGEST, SETTLED, COSTS_AFTER, PRICED = range(5)


class Cut(NamedTuple):
    """The symbol at the start of a ring, and for how long it goes on there: at most SETTLED."""

    symbol: int = -1
    length: int = 0


class Graph(NamedTuple):
    """`costs` has a row for closed runs and one for open ones. `changes` is empty if all are free.

    `paid` has the prices of all the slots before each. `arcs` is room for `arcs_at`.
    """

    offsets: Ints
    values: Ints
    symbols: Ints
    costs: Ints
    changes: Ints
    paid: Ints
    open_start: int
    open_end: int
    arcs: Ints

    @property
    def nodes(self) -> int:
        """The last two are the source and the sink."""
        return NODES * len(self.values) + 2

    def listed(self, cut: Cut) -> Iterator[tuple[int, list[list[int]]]]:
        """The slot and the arcs of each value of x."""
        for j, slot in enumerate(self.values[:, SLOT].tolist()):
            yield slot, self.arcs[: arcs_at(self, cut, j)].tolist()


@inlined
def _add(arcs: Ints, size: int, source: int, to: int, cost: int, first: int, past: int) -> int:
    at = unsigned(size)
    arcs[at, FROM], arcs[at, TO], arcs[at, COST] = source, to, cost
    arcs[at, FIRST], arcs[at, PAST] = first, past
    return size + (cost != BANNED)


@inlined
def _cost(graph: Graph, symbol: int, length: int, is_open: int, more: int) -> int:
    """Of a run, plus `more`; or BANNED."""
    own = graph.symbols[unsigned(symbol)]
    too_long = length > own[LONGEST] and own[LONGEST] < len(graph.offsets) - 1
    if too_long or (length < own[SHORTEST] and not is_open) or more == BANNED:
        return BANNED
    cost: int = graph.costs[
        unsigned(is_open), unsigned(own[COSTS_AFTER] + min(length, own[PRICED]))
    ]
    return BANNED if cost == BANNED else cost + more


@kernel
def arcs_at(graph: Graph, cut: Cut, j: int) -> int:
    """Fills `graph.arcs`, and returns their number.

    A run's prices are the difference of two entries of `paid`: one is taken off on the way to its
    start, and the other added at its end.
    """
    offsets, values, symbols, _, changes, paid, open_start, open_end, arcs = graph
    i, symbol, slot = values[j, POSITION], values[j, SYMBOL], values[j, SLOT]
    length, is_ring, node, size = len(offsets) - 1, cut.symbol >= 0, NODES * slot, signed(0)
    source, sink, past = NODES * len(values), NODES * len(values) + 1, slot + 1
    settled, is_endless = symbols[symbol, SETTLED], symbols[symbol, LONGEST] == length
    closed = signed(0)

    if i > 0:
        lo, hi = offsets[i - 1], offsets[i]
        for k in range(lo, hi if len(changes) else lo + 2):
            if len(changes):
                before, cost = NODES * values[k, SLOT] + _END, changes[values[k, SYMBOL], symbol]
            else:
                other = values[j, ABOVE] + (-1 if k == lo else values[j, BEHIND] > 1)
                before = NODES * values[max(other, 0), SLOT] + (_LESSER if k == lo else _GREATER)
                cost = 0 if lo <= other < hi else BANNED
            if cost != BANNED:
                size = _add(arcs, size, before, node + _START, cost - paid[slot], slot, slot)

    if values[j, BEHIND] > i:  # the first run
        is_whole, prices = i == length - 1, paid[past] - paid[slot - i]
        cost = _cost(graph, symbol, i + 1, open_start | (open_end & is_whole), prices)
        if is_ring and (symbol != cut.symbol or min(i + 1, settled) != cut.length):
            cost = BANNED
        elif is_ring and not is_whole:
            cost = prices
        size = _add(arcs, size, source, sink if is_whole else node + _END, cost, slot - i, past)

    room = min(values[j, BEHIND], i) if is_ring or i < length - 1 else 0
    after, priced = symbols[symbol, COSTS_AFTER], symbols[symbol, PRICED]
    for k in range(symbols[symbol, SHORTEST], min(room + 1, settled + is_endless)):
        cost = graph.costs[0, unsigned(after + min(k, priced))]
        if cost == BANNED:
            continue
        to, cost = (node + _END, cost + paid[past]) if k < settled else (node + _LONG, cost)
        size = _add(arcs, size, NODES * (past - k) + _START, to, cost, past - k, past)
    if is_endless and room >= settled:
        if room > settled:
            size = _add(arcs, size, node - NODES + _LONG, node + _LONG, closed, slot, past)
        size = _add(arcs, size, node + _LONG, node + _END, paid[past], slot, slot)

    left = length - i
    if i > 0 and values[j, AHEAD] == left and (symbol == cut.symbol or not is_ring):  # the last run
        cost = _cost(graph, symbol, left + cut.length, open_end, paid[slot + left])
        size = _add(arcs, size, node + _START, sink, cost, slot, slot + left)
    elif left == 1 and is_ring and symbol != cut.symbol:
        cost = changes[symbol, cut.symbol] if len(changes) else closed
        cost = _cost(graph, cut.symbol, cut.length, closed, cost)
        size = _add(arcs, size, node + _END, sink, cost, slot, slot)

    if left > 1 and j + 1 == offsets[i + 1] and not len(changes):
        lo, hi = offsets[i], j
        for k in range(2 * (hi + 1 - lo)):
            up = k <= hi - lo
            own, part = (lo + k, _LESSER) if up else (2 * hi + 1 - lo - k, _GREATER)
            node, other = NODES * values[own, SLOT], own - 1 if up else own + 1
            size = _add(arcs, size, node + _END, node + part, closed, slot, slot)
            if lo <= other <= hi:
                before = NODES * values[other, SLOT] + part
                size = _add(arcs, size, before, node + part, closed, slot, slot)
    return int(size)
