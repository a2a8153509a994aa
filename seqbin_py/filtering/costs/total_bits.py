"""Exact sets of totals as bitsets, for totals that lie close together.

A bit stands for an *excess*: how far a path's total is from the extreme one to its node, in units
of the excesses' greatest common divisor. No arc lowers the excess, so a set needs only the bits up
to that of the farthest wanted total, however large the totals themselves are.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domain import Domain
from ...instances.integers import Ints, Mask
from ..kernels import inlined, kernel, unsigned
from .extreme_paths import Paths
from .layers import Layers, arc, enter

Bits = NDArray[np.uint64]


class Scale(NamedTuple):
    """`sign` is 1 if `extreme` has the least total before each node, and -1 for the greatest."""

    extreme: Ints
    sign: int
    most: int
    unit: int


class TotalBits:
    """For the totals in `n`, which lie within the paths' bounds. Making one costs one sweep."""

    def __init__(self, paths: Paths, n: Domain) -> None:
        self._layers = layers = paths.layers
        above, below = n[-1] - paths.least, paths.greatest - n[0]
        sign, self._end = (1, paths.least) if above <= below else (-1, paths.greatest)
        scale = Scale(paths.before[:, int(sign < 0)].copy(), sign, min(above, below), 1)
        arcs, unit = _survey(layers, layers.new_slots(), scale)
        last = (sign * (scale.extreme[layers.last] - self._end)).tolist()
        unit = math.gcd(unit, *(excess for excess in last if excess <= scale.most))
        self._scale = scale._replace(unit=unit or scale.most + 1)
        self._n, self._words = n, scale.most // self._scale.unit // 64 + 1
        self.bytes = 8 * self._words * len(layers.state)
        self.steps = self._words * (arcs + 64 * len(last)) + self.bytes

    @cached_property
    def _sets(self) -> tuple[Bits, Ints, Mask]:
        """The excesses at each node that lead on to a wanted total; those totals; their values."""
        layers, scale = self._layers, self._scale
        sets = np.zeros((len(layers.state), self._words), np.uint64)
        sets[0, 0] = 1
        _forward(layers, layers.new_slots(), scale, sets)
        totals = np.empty(0, np.int64)
        for extreme, row in zip(scale.extreme[layers.last], sets[layers.last], strict=True):
            bits = np.unpackbits(row.astype("<u8").view(np.uint8), bitorder="little")
            bits[max(0, (scale.most - abs(int(extreme) - self._end)) // scale.unit + 1) :] = 0
            reached = np.flatnonzero(bits)
            found = extreme + scale.sign * scale.unit * reached
            bits[reached] = wanted = self._n.has_each(found)
            row[:] = np.packbits(bits, bitorder="little").view("<u8")
            totals = np.union1d(totals, found[wanted])
        keep = np.zeros(len(layers.symbol), np.bool_)
        _backward(layers, layers.new_slots(), scale, sets, np.empty_like(sets[0]), keep)
        return sets, totals, keep

    def totals(self) -> Ints:
        return self._sets[1]

    def supported(self) -> Mask:
        return self._sets[2]

    def path(self) -> Ints:
        """The flat indices of the values on some path with one of the totals."""
        chosen = np.empty(len(self._layers.offsets) - 1, np.int64)
        _walk(self._layers, self._layers.new_slots(), self._scale, self._sets[0], chosen)
        return chosen


@inlined
def _excess(layers: Layers, slots: Ints, scale: Scale, j: int, k: int) -> tuple[int, int]:
    """The arc's end, and what it adds to the excess."""
    to, cost = arc(layers, slots, j, k)
    return to, scale.sign * (scale.extreme[unsigned(j)] + cost - scale.extreme[unsigned(to)])


@kernel
def _survey(layers: Layers, slots: Ints, scale: Scale) -> tuple[int, int]:
    """The number of arcs whose excess is in range, and the divisor of those excesses."""
    arcs = unit = 0
    for i in range(len(layers.offsets) - 1):
        enter(layers, i, slots)
        for j in range(layers.starts[i], layers.starts[i + 1]):
            for k in range(layers.offsets[i], layers.offsets[i + 1]):
                excess = _excess(layers, slots, scale, j, k)[1]
                arcs += excess <= scale.most
                if unit != 1 and excess <= scale.most:
                    while excess:
                        unit, excess = excess, unit % excess
    return arcs, unit


@kernel
def _forward(layers: Layers, slots: Ints, scale: Scale, sets: Bits) -> None:
    for i in range(len(layers.offsets) - 1):
        enter(layers, i, slots)
        for j in range(layers.starts[i], layers.starts[i + 1]):
            for k in range(layers.offsets[i], layers.offsets[i + 1]):
                to, excess = _excess(layers, slots, scale, j, k)
                if excess > scale.most:
                    continue
                words, bits = divmod(excess // scale.unit, 64)
                carry = unsigned(0)
                for w in range(sets.shape[1] - words):
                    word = sets[unsigned(j), unsigned(w)]
                    sets[unsigned(to), unsigned(w + words)] |= word << unsigned(bits) | carry
                    carry = word >> unsigned(1) >> unsigned(63 - bits)


@kernel
def _backward(layers: Layers, slots: Ints, scale: Scale, sets: Bits, row: Bits, keep: Mask) -> None:
    for i in range(len(layers.offsets) - 2, -1, -1):
        enter(layers, i, slots)
        for j in range(layers.starts[i], layers.starts[i + 1]):
            row[:] = 0
            for k in range(layers.offsets[i], layers.offsets[i + 1]):
                to, excess = _excess(layers, slots, scale, j, k)
                if excess > scale.most:
                    continue
                words, bits = divmod(excess // scale.unit, 64)
                carry = some = unsigned(0)
                for w in range(sets.shape[1] - words - 1, -1, -1):
                    word = sets[unsigned(to), unsigned(w + words)]
                    shared = (word >> unsigned(bits) | carry) & sets[unsigned(j), unsigned(w)]
                    carry = word << unsigned(1) << unsigned(63 - bits)
                    row[unsigned(w)] |= shared
                    some |= shared
                keep[unsigned(k)] |= some != 0
            for w in range(len(row)):
                sets[j, w] = row[w]


@kernel
def _walk(layers: Layers, slots: Ints, scale: Scale, sets: Bits, chosen: Ints) -> None:
    j = so_far = 0
    for i in range(len(chosen)):
        enter(layers, i, slots)
        for k in range(layers.offsets[i], layers.offsets[i + 1]):
            to, excess = _excess(layers, slots, scale, j, k)
            if excess <= scale.most - so_far:
                word, bit = divmod((so_far + excess) // scale.unit, 64)
                if sets[to, word] >> unsigned(bit) & unsigned(1):
                    j, so_far, chosen[i] = to, so_far + excess, k
                    break
