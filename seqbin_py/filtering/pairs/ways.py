"""The recurrence on polynomials, which counts the solutions."""

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from ...instances.domains.domains import Domains
from ..counts.polynomials import Price
from .rule import COUNTED, FREE, Comparison, Table


def ways_to_end(x: Domains, costs: Comparison | Table, price: Price) -> list[int]:
    """For each value of the last variable, the ways to end in it."""
    ways = [1] * len(x[0])
    for i in range(1, len(x)):
        step = (
            _by_comparison(x, i, ways, costs)
            if isinstance(costs, Comparison)
            else _by_table(x, i, ways, costs)
        )
        ways = list(itertools.starmap(price, step))
    return ways


def _by_comparison(
    x: Domains, i: int, ways: list[int], rule: Comparison
) -> Iterator[tuple[int, int]]:
    """For each value of x[i], the ways to reach it by a free pair and by a counted one."""
    old, tolerance = list(x[i - 1]), int(rule.tolerance)
    below = [0, *itertools.accumulate(ways)]
    for v in x[i]:
        lo, hi = below[bisect_left(old, v - tolerance)], below[bisect_right(old, v + tolerance)]
        by_cost = [0, 0, 0]
        by_cost[rule.rise] += lo
        by_cost[rule.near] += hi - lo
        by_cost[rule.fall] += below[-1] - hi
        yield by_cost[FREE], by_cost[COUNTED]


def _by_table(x: Domains, i: int, ways: list[int], table: Table) -> Iterator[tuple[int, int]]:
    rows = table.row[x.offsets[i - 1] : x.offsets[i]]
    for column in table.column[x.offsets[i] : x.offsets[i + 1]]:
        costs = table.costs[rows + column]
        free, counted = (sum(itertools.compress(ways, costs == cost)) for cost in (FREE, COUNTED))
        yield free, counted
