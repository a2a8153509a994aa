"""Whole sets of counts, for the rules whose counts can have any gaps."""

import numpy as np
from numpy.typing import NDArray

from ...instances.integers import Ints, Mask

Bits = NDArray[np.uint64]  # one row per value; bit k of word w stands for the count 64 * w + k


def reachable(wanted: Ints, last: Bits) -> Ints:
    """The `wanted` counts that are in one of the sets `last`."""
    total = np.bitwise_or.reduce(last, axis=0)
    reached: Mask = total[wanted // 64] & _bit(wanted) != 0
    return wanted[reached]


def as_set(counts: Ints, words: int) -> Bits:
    bits = np.zeros(words, np.uint64)
    np.bitwise_or.at(bits, counts // 64, _bit(counts))
    return bits


def _bit(counts: Ints) -> Bits:
    return np.uint64(1) << (counts % 64).astype(np.uint64)
