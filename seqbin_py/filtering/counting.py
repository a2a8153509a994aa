"""The exact number of solutions.

Each value carries a polynomial whose k-th coefficient is the number of prefixes that end in it
with k counted pairs. A polynomial is one Python integer with a fixed number of bits per
coefficient, so adding two is one addition and counting a pair is one shift.
"""

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator

import numpy as np

from .. import limits
from ..domains import Domains
from ..memories import Machine
from .costs import COUNTED, FREE, Table, Zones
from .problem import Problem

_OVERHEAD = 200  # the cost of one operation on Python integers, in bytes of arithmetic


def count_solutions(problem: Problem, repeats: int = 1) -> int:
    """The limit on work is for `repeats` such problems together."""
    x, wanted = problem.x, problem.wanted()
    if x.has_empty() or not len(wanted):
        return 0
    if not len(x):
        return 1
    sizes, machine = np.diff(x.offsets), problem.rule.memory and problem.machine
    costs, states = problem.costs, len(machine.after_tie) if machine else 1
    width = int(np.log2(sizes).sum()) // 8 + 2  # bytes that hold the number of all sequences
    # If every count is wanted there is no need to tell them apart.
    terms, shift = (1, 0) if len(wanted) == len(x) else (int(wanted[-1]) + 1, 8 * width)
    additions = 3 * len(x.values) if isinstance(costs, Zones) else int(sizes[:-1] @ sizes[1:])
    work = repeats * states * additions * (terms * width + _OVERHEAD)
    limits.require(work, limits.COUNTING_WORK, "count() needs {} bytes of arithmetic here")
    live = 4 * states * x.widest * terms * width
    limits.require(live, limits.COUNT_SET_BYTES, "count() needs {} bytes of memory here")

    low_terms = (1 << 8 * width * terms) - 1

    def price(free: int, counted: int) -> int:
        return free + ((counted << shift) & low_terms)

    if machine:
        ways = _by_states(x, machine, price)
    else:
        ways = [1] * int(sizes[0])
        for i in range(1, len(x)):
            step = (
                _by_zones(x, i, ways, costs)
                if isinstance(costs, Zones)
                else _by_table(x, i, ways, costs)
            )
            ways = list(itertools.starmap(price, step))
    if not shift:
        return sum(ways)
    total = sum(ways).to_bytes(width * terms, "little")
    return sum(
        int.from_bytes(total[k * width : (k + 1) * width], "little") for k in wanted.tolist()
    )


def _by_zones(x: Domains, i: int, ways: list[int], zones: Zones) -> Iterator[tuple[int, int]]:
    """For each value of x[i], the ways to reach it by a free pair and by a counted one."""
    old, tolerance = list(x[i - 1]), int(zones.tolerance)
    below = [0, *itertools.accumulate(ways)]
    for v in x[i]:
        lo, hi = below[bisect_left(old, v - tolerance)], below[bisect_right(old, v + tolerance)]
        by_cost = [0, 0, 0]
        by_cost[zones.rise] += lo
        by_cost[zones.near] += hi - lo
        by_cost[zones.fall] += below[-1] - hi
        yield by_cost[FREE], by_cost[COUNTED]


def _by_table(x: Domains, i: int, ways: list[int], table: Table) -> Iterator[tuple[int, int]]:
    rows = table.row[x.offsets[i - 1] : x.offsets[i]]
    for column in table.column[x.offsets[i] : x.offsets[i + 1]]:
        costs = table.costs[rows + column]
        free, counted = (sum(itertools.compress(ways, costs == cost)) for cost in (FREE, COUNTED))
        yield free, counted


def _by_states(x: Domains, machine: Machine, price: Callable[[int, int], int]) -> list[int]:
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
