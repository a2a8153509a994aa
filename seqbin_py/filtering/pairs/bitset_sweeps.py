"""The prefix and suffix recurrences on bitsets, for the relations whose counts have gaps."""

import numpy as np

from ... import limits
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts.bitsets import Bits, as_set
from ..kernels import inlined, kernel, unsigned
from .rule import COUNTED, FREE, Table, table_cost


def counts_before(x: Domains, table: Table, most: int) -> Bits:
    """The counts up to `most` that the pairs before each value can have."""
    words = most // 64 + 1
    size = 8 * words * len(x.values)
    limits.require(size, limits.COUNT_SET_BYTES, "the count sets for this b need {} bytes")
    before = np.zeros((len(x.values), words), np.uint64)
    before[: x.offsets[1], 0] = 1
    _forward(x.offsets, table, before, np.empty(words, np.uint64))
    return before


def supported(counts: Ints, x: Domains, table: Table, before: Bits) -> Mask:
    """For each value, whether a sequence through it has one of `counts`. Overwrites `before`."""
    allowed = as_set(counts, before.shape[1])
    before[x.offsets[-2] :] &= allowed
    _backward(x.offsets, table, before, allowed, np.empty_like(allowed))
    return np.asarray(before.any(axis=1))


@inlined
def _unite(into: Bits, other: Bits) -> None:
    for w in range(len(into)):
        into[w] |= other[w]


@kernel
def _forward(offsets: Ints, table: Table, sets: Bits, counted: Bits) -> None:
    for i in range(1, len(offsets) - 1):
        words = min(len(counted), i // 64 + 1)
        for k in range(offsets[i], offsets[i + 1]):
            counted[:words] = 0
            for j in range(offsets[i - 1], offsets[i]):
                cost = table_cost(table, j, k)
                if cost == FREE:
                    _unite(sets[k][:words], sets[j])
                elif cost == COUNTED:
                    _unite(counted[:words], sets[j])
            carry = unsigned(0)
            for w in range(words):
                sets[k, w] |= counted[w] << unsigned(1) | carry
                carry = counted[w] >> unsigned(63)


@kernel
def _backward(offsets: Ints, table: Table, sets: Bits, free: Bits, counted: Bits) -> None:
    """Keep in each set the counts from which the rest of the sequence can end in a kept one."""
    for i in range(len(offsets) - 3, -1, -1):
        words = min(len(counted), (i + 1) // 64 + 1)
        for j in range(offsets[i], offsets[i + 1]):
            free[:words] = 0
            counted[:words] = 0
            for k in range(offsets[i + 1], offsets[i + 2]):
                cost = table_cost(table, j, k)
                if cost == FREE:
                    _unite(free[:words], sets[k])
                elif cost == COUNTED:
                    _unite(counted[:words], sets[k])
            carry = unsigned(0)
            for w in range(words - 1, -1, -1):
                sets[j, w] &= free[w] | counted[w] >> unsigned(1) | carry
                carry = counted[w] << unsigned(63)
