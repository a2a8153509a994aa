"""The recurrence on polynomials, which counts the solutions, with one for each direction."""

import itertools
from bisect import bisect_left, bisect_right

from ...instances.domains.domains import Domains
from ..counts.polynomials import Price
from .directions import TurnRule


def ways_to_end(x: Domains, rule: TurnRule, price: Price) -> list[int]:
    """For each value of the last variable, the ways to end in it."""

    def leaving(counts_in: int) -> list[int]:
        """The running sums of the ways on, by a pair that counts in that direction."""
        counted = (by_direction[counts_in] if counts_in >= 0 else 0 for by_direction in ways)
        each = (
            price(sum(by_direction) - k, k) for by_direction, k in zip(ways, counted, strict=True)
        )
        return [0, *itertools.accumulate(each)]

    ways = [[1] + [0] * (rule.directions - 1) for _ in x[0]]
    for i in range(1, len(x)):
        old, new = list(x[i - 1]), []
        below, above = leaving(rule.rise_counts_in), leaving(rule.fall_counts_in)
        for v in x[i]:
            lo, hi = bisect_left(old, v), bisect_right(old, v)
            by_direction = ways[lo].copy() if lo < hi else [0] * rule.directions
            by_direction[rule.after_rise] += below[lo]
            by_direction[rule.after_fall] += above[-1] - above[hi]
            new.append(by_direction)
        ways = new
    return list(map(sum, ways))
