"""From the counts on both sides of each value to the domains that stay."""

import numpy as np
from numpy.typing import NDArray

from ..domains import Domains
from ..integers import Ints, Mask
from .costs import Table, Zones
from .kernels import inlined, kernel, unsigned
from .lanes import NONE, Lanes, States, empty, lane, load, sums, union
from .sweeps import sweep_back_in_blocks


def reachable(wanted: Ints, last: States, *, by_parity: bool) -> Ints:
    """The `wanted` counts that are in one of the sets `last`."""
    counts = np.empty(len(wanted) + 1, np.int64)
    return counts[: _reachable(wanted, last, int(by_parity), counts)]


def supported(
    counts: Ints, x: Domains, costs: Zones | Table, before: States, *, by_parity: bool
) -> Mask:
    """For each value, whether a count before it and one after it add up to one of `counts`."""
    following, keep = next_counts(counts, by_parity=by_parity), np.empty(len(before), np.bool_)
    for block, after in sweep_back_in_blocks(x, costs, by_parity=by_parity):
        _supported(following, before[block], after, keep[block])
    return keep


def supported_between(counts: Ints, before: States, after: States) -> Mask:
    """The same, where the counts after each value are at hand."""
    keep = np.empty(len(before), np.bool_)
    _supported(next_counts(counts, by_parity=True), before, after, keep)
    return keep


def next_counts(counts: Ints, *, by_parity: bool) -> NDArray[np.int32]:
    """For each k, the least of `counts` from k on; of its parity, if `by_parity`."""
    following = np.full(counts[-1] + 3, 4 * NONE - 1, np.int32)
    following[counts] = counts
    _carry_back(following, 2 if by_parity else 1)
    return following


def kept(x: Domains, keep: Mask) -> Domains:
    size = int(np.count_nonzero(keep))
    if size == len(keep):
        return x
    values, offsets = np.empty(size + 1, np.int64), np.empty_like(x.offsets)
    _compact(x.values, x.offsets, keep, np.empty(len(keep) + 1, np.int32), values, offsets)
    return Domains(values[:size], offsets)


@kernel
def _reachable(wanted: Ints, last: States, parity_bit: int, counts: Ints) -> int:
    total = empty()
    for j in range(len(last)):
        total = union(total, load(last, j))
    size = 0
    for count in wanted:
        parity = count & parity_bit
        counts[unsigned(size)] = count  # overwritten unless reachable
        size += lane(total, parity) <= count <= -lane(total, 2 + parity)
    return size


@kernel
def _carry_back(following: NDArray[np.int32], step: int) -> None:
    """following[k] becomes the least allowed count among k, k + step, k + 2 * step..."""
    for k in range(len(following) - 1 - step, -1, -1):
        following[k] = min(following[k], following[k + step])


@inlined
def meets(whole: Lanes, following: NDArray[np.int32]) -> bool:
    """Whether the set has one of the counts that `following` was made from."""
    last = len(following) - 1
    even = following[min(unsigned(lane(whole, 0)), unsigned(last))] <= -lane(whole, 2)
    odd = following[min(unsigned(lane(whole, 1)), unsigned(last))] <= -lane(whole, 3)
    return bool(even | odd)


@kernel
def _supported(following: NDArray[np.int32], before: States, after: States, keep: Mask) -> None:
    for j in range(len(keep)):
        keep[unsigned(j)] = meets(sums(load(before, j), load(after, j)), following)


@kernel
def _compact(
    values: Ints, offsets: Ints, keep: Mask, moved: NDArray[np.int32], left: Ints, starts: Ints
) -> None:
    """Two flat loops: a loop per position would mispredict its end on short domains."""
    size = 0
    for j in range(len(values)):
        moved[j] = size
        left[unsigned(size)] = values[j]  # overwritten unless kept
        size += keep[j]
    moved[len(values)] = size
    for i in range(len(offsets)):
        starts[i] = moved[unsigned(offsets[i])]
