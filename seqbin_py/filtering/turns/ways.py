"""The recurrence on polynomials, which counts the solutions, with one for each state."""

import itertools
from bisect import bisect_left, bisect_right

from ...instances.domains.domains import Domains
from ..counts.polynomials import Price
from .directions import Machine


def ways_to_end(x: Domains, machine: Machine, price: Price) -> list[int]:
    """For each value of the last variable, the ways to end in it."""

    def leaving(counts_in: int) -> list[int]:
        """The running sums of the ways on, by a pair that counts in that state."""
        counted = (by_state[counts_in] if counts_in >= 0 else 0 for by_state in ways)
        each = (price(sum(by_state) - k, k) for by_state, k in zip(ways, counted, strict=True))
        return [0, *itertools.accumulate(each)]

    ways = [[1] + [0] * (machine.states - 1) for _ in x[0]]
    for i in range(1, len(x)):
        old, new = list(x[i - 1]), []
        below, above = leaving(machine.rise_counts_in), leaving(machine.fall_counts_in)
        for v in x[i]:
            lo, hi = bisect_left(old, v), bisect_right(old, v)
            by_state = ways[lo].copy() if lo < hi else [0] * machine.states
            by_state[machine.after_rise] += below[lo]
            by_state[machine.after_fall] += above[-1] - above[hi]
            new.append(by_state)
        ways = new
    return list(map(sum, ways))
