"""Whether the parity bounds on both sides of a value add up to a wanted count."""

import numpy as np
from numpy.typing import NDArray

from ...instances.integers import Ints, Mask
from ..kernels import inlined, kernel, unsigned
from .parity_bounds import NONE, BoundRows, Bounds, bound, empty, load, sums, union


def reachable(wanted: Ints, last: BoundRows, *, by_parity: bool) -> Ints:
    """The `wanted` counts that are in one of the sets `last`."""
    counts = np.empty(len(wanted) + 1, np.int64)
    return counts[: _reachable(wanted, last, int(by_parity), counts)]


def supported_between(counts: Ints, before: BoundRows, after: BoundRows) -> Mask:
    """For each value, whether a count before it and one after it add up to one of `counts`."""
    keep = np.empty(len(before), np.bool_)
    mark_supported(next_counts(counts, by_parity=True), before, after, keep)
    return keep


def next_counts(counts: Ints, *, by_parity: bool) -> NDArray[np.int32]:
    """For each k, the least of `counts` from k on; of its parity, if `by_parity`."""
    following = np.full(counts[-1] + 3, 4 * NONE - 1, np.int32)
    following[counts] = counts
    _carry_back(following, 2 if by_parity else 1)
    return following


@kernel
def _reachable(wanted: Ints, last: BoundRows, parity_bit: int, counts: Ints) -> int:
    total = empty()
    for j in range(len(last)):
        total = union(total, load(last, j))
    size = 0
    for count in wanted:
        parity = count & parity_bit
        counts[unsigned(size)] = count  # overwritten unless reachable
        size += bound(total, parity) <= count <= -bound(total, 2 + parity)
    return size


@kernel
def _carry_back(following: NDArray[np.int32], step: int) -> None:
    """following[k] becomes the least allowed count among k, k + step, k + 2 * step..."""
    for k in range(len(following) - 1 - step, -1, -1):
        following[k] = min(following[k], following[k + step])


@inlined
def meets(whole: Bounds, following: NDArray[np.int32]) -> bool:
    """Whether the set has one of the counts that `following` was made from."""
    last = len(following) - 1
    even = following[min(unsigned(bound(whole, 0)), unsigned(last))] <= -bound(whole, 2)
    odd = following[min(unsigned(bound(whole, 1)), unsigned(last))] <= -bound(whole, 3)
    return bool(even | odd)


@kernel
def mark_supported(
    following: NDArray[np.int32], before: BoundRows, after: BoundRows, keep: Mask
) -> None:
    for j in range(len(keep)):
        keep[unsigned(j)] = meets(sums(load(before, j), load(after, j)), following)
