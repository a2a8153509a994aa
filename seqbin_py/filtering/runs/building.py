"""From the parameters of a constraint on runs to its graph."""

from typing import NamedTuple

import numpy as np

from ... import limits
from ...instances.domains.domains import Domains
from ...instances.integers import Ints
from ...instances.parameters.amounts import BANNED
from ...instances.parameters.lengths import Lengths, RunRule, lengths_for
from ...instances.parameters.pair_costs import Cost
from ...instances.parameters.run_costs import ByValue
from .graph import AHEAD, LONGEST, SETTLED, SHORTEST, SYMBOL, Cut, Graph


class Built(NamedTuple):
    """`arcs` is about how many there are, under all the `cuts` together."""

    graph: Graph
    cuts: list[Cut]
    arcs: int


def build_graph(
    x: Domains,
    shortest: Lengths,
    longest: Lengths,
    ends: str,
    cost: ByValue | None,
    changes: Cost | None,
    prices: ByValue | None,
) -> Built:
    """x has positions, and no empty domain. With no `cost`, each run costs 1."""
    limits.require(len(x.values), limits.RUN_VALUES, "x has {} values to make runs of")
    distinct, symbol = np.unique(x.values, return_inverse=True)
    position, order = x.positions(), np.argsort(symbol, kind="stable")
    values = _values(position, symbol, order, len(distinct))
    costs, after, priced = _costs(distinct, cost)
    low, high = (lengths_for(k, distinct) for k in (shortest, longest))
    if (costs == BANNED).any():
        high = np.array(
            [RunRule.of(v, shortest, longest, cost).greatest for v in distinct.tolist()]
        )
    low, high = _limits(len(x), low, high)
    settled = np.where(high == len(x), np.maximum(low, priced), high + 1)
    symbols = np.column_stack(np.broadcast_arrays(low, high, settled, after, priced))

    fans = np.maximum(
        np.minimum(values[:, AHEAD], settled[symbol]) - symbols[symbol, SHORTEST] + 1, 0
    )
    sizes = np.diff(x.offsets)
    arcs = int(fans.sum()) + 8 * len(values) + int(sizes[:-1] @ sizes[1:]) * (changes is not None)
    firsts = values[: sizes[0]]
    most = np.minimum(firsts[:, AHEAD], symbols[firsts[:, SYMBOL]][:, [LONGEST, SETTLED]].min(1))
    arcs *= int(most.sum()) if ends == "ring" else 1
    limits.require(arcs, limits.STEPS, "these lengths leave {} runs and changes to visit")
    cuts = [Cut()]
    if ends == "ring":
        ways = zip(firsts[:, SYMBOL].tolist(), most.tolist(), strict=True)
        cuts = [Cut(first, length + 1) for first, lengths in ways for length in range(lengths)]

    table = change_table(x, distinct, symbol, changes, ends == "ring")
    paid = np.zeros(len(values) + 1, np.int64)
    if prices is not None:
        paid[1:] = np.array([prices[v] for v in distinct.tolist()])[symbol, position][order]
    require_small_totals(len(x), costs, table, len(values), paid)
    room = np.empty((int(fans.max()) + 5 * x.widest + 8, 5), np.int64)
    start, end = (int(ends in ("open", f"open {side}")) for side in ("start", "end"))
    graph = Graph(x.offsets, values, symbols, costs, table, paid.cumsum(), start, end, room)
    return Built(graph, cuts, arcs)


def require_small_totals(runs: int, costs: Ints, changes: Ints, entries: int, prices: Ints) -> None:
    dearest = _magnitude(costs[costs != BANNED]) + _magnitude(changes[changes != BANNED])
    reach = runs * dearest + entries * _magnitude(prices)
    limits.require(reach, limits.RUN_TOTAL, "with these costs, the total could reach {}")


def _magnitude(amounts: Ints) -> int:
    return max(-int(amounts.min(initial=0)), int(amounts.max(initial=0)))


def _values(position: Ints, symbol: Ints, order: Ints, side: int) -> Ints:
    slots, slot = np.arange(len(order)), np.empty_like(order)
    slot[order] = slots
    starts = np.ones(len(order) + 1, np.bool_)
    starts[1:-1] = (np.diff(symbol[order]) != 0) | (np.diff(position[order]) != 1)
    bounds, stretch = np.flatnonzero(starts), starts[:-1].cumsum()[slot]
    behind, ahead = slot + 1 - bounds[stretch - 1], bounds[stretch] - slot
    key = position * side + symbol
    return np.column_stack([position, symbol, slot, behind, ahead, key.searchsorted(key - side)])


def _limits(length: int, shortest: Ints, longest: Ints) -> tuple[Ints, Ints]:
    """A value that no length suits gets a `longest` of 0."""
    high = np.where(np.maximum(shortest, 1) <= longest, np.minimum(longest, length), 0)
    return np.clip(shortest, 1, length + 1), high


def _costs(distinct: Ints, cost: ByValue | None) -> tuple[Ints, Ints, Ints]:
    """The first cost is that of the values that have none of their own."""
    rows = [np.array([[int(cost is None)]] * 2)]
    after, priced, size = np.full(len(distinct), -1), np.ones(len(distinct), np.int64), 1
    for value, listed in (cost or {}).items():
        if (k := distinct.searchsorted(value)) < len(distinct) and distinct[k] == value:
            closed = np.array(listed)
            closed = closed[: 2 + np.flatnonzero(closed != closed[-1]).max(initial=-1)]
            rows.append(np.array([closed, np.minimum.accumulate(closed[::-1])[::-1]]))
            after[k], priced[k], size = size - 1, len(closed), size + len(closed)
    return np.ascontiguousarray(np.concatenate(rows, axis=1)), after, priced


def change_table(
    x: Domains, distinct: Ints, symbol: Ints, changes: Cost | None, ring: bool
) -> Ints:
    """Each change that can occur is priced once. A tie is no change, and so is banned."""
    if changes is None:
        return np.empty((0, 0), np.int64)
    side = len(distinct)
    limits.require(side, limits.PRICED_VALUES, "x has {} distinct values to price in pairs")
    occurs, domains = np.zeros((side, side), np.bool_), np.split(symbol, x.offsets[1:-1])
    pairs = zip(domains, domains[1:] + domains[:ring], strict=False)
    for old, new in {(old.tobytes(), new.tobytes()): (old, new) for old, new in pairs}.values():
        occurs[np.ix_(old, new)] = True
    np.fill_diagonal(occurs, False)
    table, (v, w) = np.full((side, side), BANNED), occurs.nonzero()
    table[v, w] = changes.on(distinct[v], distinct[w])
    return table
