"""Sets of counts as the rows of an array, for kernels that serve both lanes and bitsets.

Each test of an array's type is settled when the kernel is compiled.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..kernels import inlined, signed, unsigned
from .lanes import empty, load, plus_one, store, union

Rows = NDArray[Any]  # of int32 for lanes, and of uint64 for bitsets


@inlined
def are_lanes(rows: Rows) -> bool:
    return isinstance(rows.dtype.type(0), np.int32)


@inlined
def clear(rows: Rows, j: int) -> None:
    if are_lanes(rows):
        store(rows, j, empty())
    else:
        for w in range(rows.shape[1]):
            rows[unsigned(j), w] = 0


@inlined
def copy(rows: Rows, j: int, source: Rows, k: int) -> None:
    if are_lanes(rows):
        store(rows, j, load(source, k))
    else:
        for w in range(rows.shape[1]):
            rows[unsigned(j), w] = source[unsigned(k), w]


@inlined
def join(rows: Rows, j: int, source: Rows, k: int, cost: int) -> None:
    """Row j gains the counts of the source's row k, plus a cost of 0 or 1."""
    if are_lanes(rows):
        counts = load(source, k)
        store(rows, j, union(load(rows, j), plus_one(counts) if cost else counts))
    else:
        carry = unsigned(0)
        for w in range(rows.shape[1]):
            word = unsigned(source[unsigned(k), w])
            rows[unsigned(j), w] |= word << unsigned(cost) | carry
            carry = word >> unsigned(63) & unsigned(cost)


@inlined
def join_back(rows: Rows, j: int, source: Rows, k: int, cost: int) -> None:
    """The same in a backward sweep. There, lanes hold the counts that follow, and bitsets the
    counts so far from which a wanted one can be reached.
    """
    if are_lanes(rows):
        join(rows, j, source, k, cost)
    else:
        carry = unsigned(0)
        for w in range(rows.shape[1] - 1, -1, -1):
            word = unsigned(source[unsigned(k), w])
            rows[unsigned(j), w] |= word >> unsigned(cost) | carry
            carry = (word & unsigned(cost)) << unsigned(63)


@inlined
def has(rows: Rows, j: int, count: int) -> bool:
    if count < 0:
        return False
    if are_lanes(rows):
        return bool(rows[j, count & 1] <= count <= -signed(rows[j, 2 + (count & 1)]))
    return bool(signed(rows[j, count // 64]) >> count % 64 & 1)
