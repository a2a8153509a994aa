"""The recurrence on polynomials, which counts the solutions, with one for each state."""

import itertools
from bisect import bisect_left, bisect_right

import numpy as np

from ...instances.domains import Domains
from ..counts.polynomials import Price
from .machines import Machine


def ways_to_end(x: Domains, machine: Machine, price: Price) -> list[int]:
    """For each value of the last variable, the ways to end in it."""
    after_tie, rise, fall = (
        each.tolist() for each in (machine.after_tie, machine.rise, machine.fall)
    )

    def gates(i: int) -> list[range]:
        at = np.arange(*x.offsets[i : i + 2]) * machine.each
        return list(map(range, machine.leave[at].tolist(), machine.beyond[at].tolist()))

    def leaving(i: int, costs: list[int]) -> list[int]:
        """From each value of x[i], by a pair with these costs."""
        by_cost = [[0, 0] for _ in ways]
        for sums, by_state, gate in zip(by_cost, ways, gates(i), strict=True):
            for q in gate:
                sums[costs[q]] += by_state[q]
        return list(itertools.starmap(price, by_cost))

    ways = [[1] + [0] * (len(after_tie) - 1) for _ in x[0]]
    for i in range(1, len(x)):
        old, new = list(x[i - 1]), []
        below, above = ([0, *itertools.accumulate(leaving(i - 1, c))] for c in (rise, fall))
        for v in x[i]:
            lo, hi, by_state = bisect_left(old, v), bisect_right(old, v), [0] * len(after_tie)
            by_state[machine.after_rise] += below[lo]
            by_state[machine.after_fall] += above[-1] - above[hi]
            for q, way in enumerate(ways[lo] if lo < hi else []):
                by_state[after_tie[q]] += way
            new.append(by_state)
        ways = new
    return leaving(len(x) - 1, [0] * len(after_tie))
