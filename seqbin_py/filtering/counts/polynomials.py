"""The exact number of solutions.

Each value carries a polynomial whose k-th coefficient is the number of prefixes that end in it
with k counted pairs. A polynomial is one Python integer with a fixed number of bits per
coefficient, so adding two is one addition and counting a pair is one shift.
"""

from collections.abc import Callable

import numpy as np

from ... import limits
from ...instances.domains.domains import Domains
from ...instances.integers import Ints

_OVERHEAD = 200  # the cost of one operation on Python integers, in bytes of arithmetic

#: The sum of the ways that arrive by a free pair and those that arrive by a counted one.
Price = Callable[[int, int], int]


def count_solutions(
    x: Domains, wanted: Ints, sweep: Callable[[Price], list[int]], additions: int, sets: int = 1
) -> int:
    """`sweep` gives the ways to end in each last value, in `sets` times so many `additions`."""
    if x.has_empty() or not len(wanted):
        return 0
    if not len(x):
        return 1
    sizes = np.diff(x.offsets)
    width = int(np.log2(sizes).sum()) // 8 + 2  # bytes that hold the number of all sequences
    # If every count is wanted there is no need to tell them apart.
    terms, shift = (1, 0) if len(wanted) == len(x) else (int(wanted[-1]) + 1, 8 * width)
    work = sets * additions * (terms * width + _OVERHEAD)
    limits.require(work, limits.COUNTING_WORK, "count() needs {} bytes of arithmetic here")
    live = 4 * sets * x.widest * terms * width
    limits.require(live, limits.COUNT_SET_BYTES, "count() needs {} bytes of memory here")

    low_terms = (1 << 8 * width * terms) - 1

    def price(free: int, counted: int) -> int:
        return free + ((counted << shift) & low_terms)

    ways = sweep(price)
    if not shift:
        return sum(ways)
    total = sum(ways).to_bytes(width * terms, "little")
    return sum(
        int.from_bytes(total[k * width : (k + 1) * width], "little") for k in wanted.tolist()
    )
