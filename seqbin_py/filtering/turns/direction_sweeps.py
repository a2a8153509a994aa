"""The sweeps for turns, on parity bounds.

Each value has a set of counts for each direction. All rises lead to one direction and all falls to
one, so a step needs one running union each way, and is linear in the two domains.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts import supports
from ..counts.membership import has
from ..counts.parity_bounds import (
    NONE,
    BoundRows,
    Bounds,
    empty,
    load,
    new_rows,
    only_if,
    plus_one,
    store,
    sums,
    union,
)
from ..kernels import inlined, kernel, unsigned
from ..pairs.comparison_steps import Scratch, find_bands, scratch_for
from .directions import TurnRule


class _Room(NamedTuple):
    """`below[j]` unites something of the first j values of a domain, and `above[j]` of the rest."""

    scratch: Scratch
    below: BoundRows
    above: BoundRows
    zero: BoundRows


class Sweeps:
    """`before[j * directions + q]` has the counts up to the value j, reached in direction q.

    `counts` are the `wanted` ones that whole sequences have.
    """

    def __init__(self, x: Domains, rule: TurnRule, wanted: Ints) -> None:
        self.x, self.rule, scratch = x, rule, scratch_for(x)
        self.before = new_rows(len(x.values) * rule.directions)
        zero = np.array([[0, NONE, 0, NONE]], np.int32)
        self._room = _Room(scratch, new_rows(len(scratch.lo)), new_rows(len(scratch.lo)), zero)
        _forward(x.values, x.offsets, rule, self.before, self._room)
        last = self.before[x.offsets[-2] * rule.directions :]
        self.counts = supports.reachable(wanted, last, by_parity=True)

    def supported(self) -> Mask:
        x, after = self.x, new_rows(2 * len(self._room.below) * self.rule.directions)
        keep = np.empty(len(x.values), np.bool_)
        following = supports.next_counts(self.counts, by_parity=True)
        _backward(x.values, x.offsets, self.rule, self.before, after, self._room, following, keep)
        return keep

    def sequence(self, count: int) -> list[int]:
        """One that has this count."""
        x, chosen = self.x, np.empty(len(self.x), np.int64)
        _walk_back(x.values, x.offsets, self.rule, self.before, count, chosen)
        values: list[int] = chosen.tolist()
        return values


@inlined
def _plus(counts: Bounds, is_counted: bool) -> Bounds:
    return plus_one(counts) if is_counted else counts


@kernel
def _forward(values: Ints, offsets: Ints, rule: TurnRule, before: BoundRows, room: _Room) -> None:
    directions, (scratch, below, above, zero) = rule.directions, room
    for row in range(offsets[1] * directions):
        store(before, row, only_if(row % directions == 0, load(zero, 0)))
    for i in range(1, len(offsets) - 1):
        j0, k0, k1 = offsets[i - 1], offsets[i], offsets[i + 1]
        find_bands(values[j0:k0], values[k0:k1], np.uint64(0), scratch)
        rising = falling = empty()
        store(below, 0, rising)
        store(above, k0 - j0, falling)
        for up in range(k0 - j0):
            down = k0 - j0 - 1 - up
            for q in range(directions):
                low, high = (
                    load(before, (j0 + up) * directions + q),
                    load(before, (j0 + down) * directions + q),
                )
                rising = union(rising, _plus(low, q == rule.rise_counts_in))
                falling = union(falling, _plus(high, q == rule.fall_counts_in))
            store(below, up + 1, rising)
            store(above, down, falling)
        for k in range(k0, k1):
            lo, hi = scratch.lo[unsigned(k - k0)], scratch.hi[unsigned(k - k0)]
            for q in range(directions):
                counts = only_if(lo < hi, load(before, (j0 + lo) * directions + q))
                counts = union(counts, only_if(q == rule.after_rise, load(below, lo)))
                counts = union(counts, only_if(q == rule.after_fall, load(above, hi)))
                store(before, k * directions + q, counts)


@kernel
def _backward(
    values: Ints,
    offsets: Ints,
    rule: TurnRule,
    before: BoundRows,
    after: BoundRows,
    room: _Room,
    following: NDArray[np.int32],
    keep: Mask,
) -> None:
    """The halves of `after` take turns to hold a position."""
    directions, (scratch, below, above, zero) = rule.directions, room
    length, old, new = len(offsets) - 1, 0, len(below)
    for i in range(length - 1, -1, -1):
        j0, k0, k1 = offsets[i], offsets[i + 1], offsets[min(i + 2, length)]
        if k0 < k1:
            find_bands(values[k0:k1], values[j0:k0], np.uint64(0), scratch)
        lower = higher = empty()
        store(below, 0, lower)
        store(above, k1 - k0, higher)
        for up in range(k1 - k0):
            down = k1 - k0 - 1 - up
            lower = union(lower, load(after, (old + up) * directions + rule.after_fall))
            higher = union(higher, load(after, (old + down) * directions + rule.after_rise))
            store(below, up + 1, lower)
            store(above, down, higher)
        for j in range(j0, k0):
            lo, hi, whole = scratch.lo[unsigned(j - j0)], scratch.hi[unsigned(j - j0)], empty()
            for q in range(directions):
                counts = load(zero, 0)
                if k0 < k1:
                    counts = only_if(lo < hi, load(after, (old + lo) * directions + q))
                    counts = union(counts, _plus(load(above, hi), q == rule.rise_counts_in))
                    counts = union(counts, _plus(load(below, lo), q == rule.fall_counts_in))
                store(after, (new + j - j0) * directions + q, counts)
                whole = union(whole, sums(load(before, j * directions + q), counts))
            keep[unsigned(j)] = supports.meets(whole, following)
        old, new = new, old


@kernel
def _walk_back(
    values: Ints, offsets: Ints, rule: TurnRule, before: BoundRows, count: int, chosen: Ints
) -> None:
    directions, direction = rule.directions, 0
    for i in range(len(chosen) - 1, -1, -1):
        for row in range(offsets[i] * directions, offsets[i + 1] * directions):
            j, q = divmod(row, directions)
            if i == len(chosen) - 1:
                fits, cost = True, False
            elif values[j] == chosen[i + 1]:
                fits, cost = q == direction, False
            elif values[j] < chosen[i + 1]:
                fits, cost = rule.after_rise == direction, q == rule.rise_counts_in
            else:
                fits, cost = rule.after_fall == direction, q == rule.fall_counts_in
            if fits and has(before, row, count - cost):
                chosen[i], direction, count = values[j], q, count - cost
                break
