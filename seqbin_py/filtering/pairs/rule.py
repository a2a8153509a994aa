"""What a consecutive pair costs: by comparison for named relations, or else from a table."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ...instances.parameters.relations import NAMED, Compared, Relation
from ..kernels import inlined, kernel, unsigned

FREE, COUNTED, FORBIDDEN = 0, 1, 2
Costs = NDArray[np.int8]
Pricing = Callable[[Ints, Ints], Costs]  # the cost of each pair (v[k], w[k])

_TOO_LARGE = "a relation without a name needs a table of {} pairs of values here"


class Comparison(NamedTuple):
    """The cost of (v, w) when w rises above v, stays within the tolerance of it, or falls."""

    rise: int
    near: int
    fall: int
    tolerance: np.uint64

    def mirrored(self) -> "Comparison":
        """For the reversed sequence."""
        return Comparison(self.fall, self.near, self.rise, self.tolerance)


class Table(NamedTuple):
    """The neighbours at flat indices j and k cost `costs[row[j] + column[k]]`."""

    costs: Costs
    row: Ints
    column: Ints

    def forbids(self) -> bool:
        return bool((self.costs == FORBIDDEN).any())


@dataclass(frozen=True)
class PairRule:
    """`b` holds on every pair, and a pair is counted if `c` holds.

    With `stretches` it is counted if `c` fails, and a sequence starts at 1.
    """

    c: Relation
    b: Relation = NAMED["true"]
    stretches: bool = False

    def on(self, v: Ints, w: Ints) -> Costs:
        """The cost of each pair (v[k], w[k])."""
        return _costs_of(self.c.on(v, w) != self.stretches, self.b.on(v, w))

    @cached_property
    def comparison(self) -> Comparison | None:
        if not (isinstance(self.c, Compared) and isinstance(self.b, Compared)):
            return None
        counted = np.array(self.c.holds) != self.stretches
        rise, near, fall = _costs_of(counted, np.array(self.b.holds)).tolist()
        return Comparison(rise, near, fall, np.uint64(min(self.c.tolerance, 2**64 - 1)))


@inlined
def comparison_cost(rule: Comparison, v: int, w: int) -> int:
    if unsigned(max(v, w)) - unsigned(min(v, w)) <= rule.tolerance:
        return rule.near
    return rule.rise if v < w else rule.fall


@inlined
def table_cost(table: Table, j: int, k: int) -> int:
    cost: int = table.costs[unsigned(table.row[unsigned(j)] + table.column[unsigned(k)])]
    return cost


def tabulate(x: Domains, price: Pricing) -> Table:
    """Price each pair of values that occurs at neighbouring positions, once."""
    sizes = np.diff(x.offsets)
    blocks = sizes[:-1] * sizes[1:]
    pairs = _pairs(x)
    distinct, rank = np.unique(x.values, return_inverse=True)
    side = len(distinct)
    limits.require(min(side**2, pairs), limits.TABLE_ENTRIES, _TOO_LARGE)
    if side**2 <= pairs:
        table = Table(np.zeros(side**2, np.int8), rank * side, rank)
        _mark_neighbours(x.offsets, table)
        codes = np.flatnonzero(table.costs)
        table.costs[codes] = _price_codes(codes, distinct, price)
        return table
    # Positions share few values, so a block per step is smaller than one square.
    position = x.positions()
    column = np.arange(len(rank)) - x.offsets[position]
    starts = np.concatenate([[0], np.cumsum(blocks)])
    row = starts[position] + column * np.append(sizes[1:], 0)[position]
    steps = itertools.pairwise(np.split(rank, x.offsets[1:-1]))
    listed = [np.add.outer(left * side, right).ravel() for left, right in steps]
    codes, inverse = np.unique(np.concatenate([rank[:0], *listed]), return_inverse=True)
    return Table(_price_codes(codes, distinct, price)[inverse], row, column)


def square(x: Domains, price: Pricing) -> tuple[Ints, Costs]:
    """The distinct values of x, and the cost of every pair of them."""
    _pairs(x)
    distinct = np.unique(x.values)
    side = len(distinct)
    limits.require(side**2, limits.TABLE_ENTRIES, _TOO_LARGE)
    return distinct, _price_codes(np.arange(side**2), distinct, price).reshape(side, side)


def _costs_of(counted: Mask, allowed: Mask) -> Costs:
    return np.where(allowed, counted, FORBIDDEN).astype(np.int8)


def _pairs(x: Domains) -> int:
    sizes = np.diff(x.offsets)
    pairs = int(sizes[:-1] @ sizes[1:])
    limits.require(pairs, limits.PAIRS, "a relation without a name has {} pairs to visit here")
    return pairs


def _price_codes(codes: Ints, distinct: Ints, price: Pricing) -> Costs:
    costs = np.empty(len(codes), np.int8)
    chunk = 2**16  # bounds the Python objects alive at once
    for start in range(0, len(codes), chunk):
        left, right = np.divmod(codes[start : start + chunk], len(distinct))
        costs[start : start + chunk] = price(distinct[left], distinct[right])
    return costs


@kernel
def _mark_neighbours(offsets: Ints, table: Table) -> None:
    for i in range(1, len(offsets) - 1):
        for j in range(offsets[i - 1], offsets[i]):
            for k in range(offsets[i], offsets[i + 1]):
                table.costs[table.row[j] + table.column[k]] = 1
