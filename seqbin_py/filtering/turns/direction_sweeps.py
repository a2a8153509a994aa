"""The sweeps for turns, on lanes.

Each value has a set of counts for each state. All rises lead to one state and all falls to one, so
a step needs one running union each way, as with a single state, and is linear in the two domains.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts import supports
from ..counts.lanes import (
    NONE,
    Lanes,
    States,
    empty,
    load,
    new_states,
    only_if,
    plus_one,
    store,
    sums,
    union,
)
from ..counts.membership import has
from ..kernels import inlined, kernel, unsigned
from ..pairs.zone_steps import Scratch, find_windows, scratch_for
from .directions import Machine


class _Room(NamedTuple):
    """`below[j]` unites something of the first j values of a domain, and `above[j]` of the rest."""

    scratch: Scratch
    below: States
    above: States
    zero: States


class Sweeps:
    """`before[j * states + q]` has the counts up to the value j, if that is in state q.

    `counts` are the `wanted` ones that whole sequences have.
    """

    def __init__(self, x: Domains, machine: Machine, wanted: Ints) -> None:
        self.x, self.machine, scratch = x, machine, scratch_for(x)
        self.before = new_states(len(x.values) * machine.states)
        zero = np.array([[0, NONE, 0, NONE]], np.int32)
        self._room = _Room(scratch, new_states(len(scratch.lo)), new_states(len(scratch.lo)), zero)
        _forward(x.values, x.offsets, machine, self.before, self._room)
        last = self.before[x.offsets[-2] * machine.states :]
        self.counts = supports.reachable(wanted, last, by_parity=True)

    def supported(self) -> Mask:
        x, after = self.x, new_states(2 * len(self._room.below) * self.machine.states)
        keep = np.empty(len(x.values), np.bool_)
        following = supports.next_counts(self.counts, by_parity=True)
        _backward(
            x.values, x.offsets, self.machine, self.before, after, self._room, following, keep
        )
        return keep

    def sequence(self, count: int) -> list[int]:
        """One that has this count."""
        x, chosen = self.x, np.empty(len(self.x), np.int64)
        _walk_back(x.values, x.offsets, self.machine, self.before, count, chosen)
        values: list[int] = chosen.tolist()
        return values


@inlined
def _plus(counts: Lanes, is_counted: bool) -> Lanes:
    return plus_one(counts) if is_counted else counts


@kernel
def _forward(values: Ints, offsets: Ints, machine: Machine, before: States, room: _Room) -> None:
    states, (scratch, below, above, zero) = machine.states, room
    for row in range(offsets[1] * states):
        store(before, row, only_if(row % states == 0, load(zero, 0)))
    for i in range(1, len(offsets) - 1):
        j0, k0, k1 = offsets[i - 1], offsets[i], offsets[i + 1]
        find_windows(values[j0:k0], values[k0:k1], np.uint64(0), scratch)
        rising = falling = empty()
        store(below, 0, rising)
        store(above, k0 - j0, falling)
        for up in range(k0 - j0):
            down = k0 - j0 - 1 - up
            for q in range(states):
                low, high = (
                    load(before, (j0 + up) * states + q),
                    load(before, (j0 + down) * states + q),
                )
                rising = union(rising, _plus(low, q == machine.rise_counts_in))
                falling = union(falling, _plus(high, q == machine.fall_counts_in))
            store(below, up + 1, rising)
            store(above, down, falling)
        for k in range(k0, k1):
            lo, hi = scratch.lo[unsigned(k - k0)], scratch.hi[unsigned(k - k0)]
            for q in range(states):
                counts = only_if(lo < hi, load(before, (j0 + lo) * states + q))
                counts = union(counts, only_if(q == machine.after_rise, load(below, lo)))
                counts = union(counts, only_if(q == machine.after_fall, load(above, hi)))
                store(before, k * states + q, counts)


@kernel
def _backward(
    values: Ints,
    offsets: Ints,
    machine: Machine,
    before: States,
    after: States,
    room: _Room,
    following: NDArray[np.int32],
    keep: Mask,
) -> None:
    """The halves of `after` take turns to hold a position."""
    states, (scratch, below, above, zero) = machine.states, room
    length, old, new = len(offsets) - 1, 0, len(below)
    for i in range(length - 1, -1, -1):
        j0, k0, k1 = offsets[i], offsets[i + 1], offsets[min(i + 2, length)]
        if k0 < k1:
            find_windows(values[k0:k1], values[j0:k0], np.uint64(0), scratch)
        lower = higher = empty()
        store(below, 0, lower)
        store(above, k1 - k0, higher)
        for up in range(k1 - k0):
            down = k1 - k0 - 1 - up
            lower = union(lower, load(after, (old + up) * states + machine.after_fall))
            higher = union(higher, load(after, (old + down) * states + machine.after_rise))
            store(below, up + 1, lower)
            store(above, down, higher)
        for j in range(j0, k0):
            lo, hi, whole = scratch.lo[unsigned(j - j0)], scratch.hi[unsigned(j - j0)], empty()
            for q in range(states):
                counts = load(zero, 0)
                if k0 < k1:
                    counts = only_if(lo < hi, load(after, (old + lo) * states + q))
                    counts = union(counts, _plus(load(above, hi), q == machine.rise_counts_in))
                    counts = union(counts, _plus(load(below, lo), q == machine.fall_counts_in))
                store(after, (new + j - j0) * states + q, counts)
                whole = union(whole, sums(load(before, j * states + q), counts))
            keep[unsigned(j)] = supports.meets(whole, following)
        old, new = new, old


@kernel
def _walk_back(
    values: Ints, offsets: Ints, machine: Machine, before: States, count: int, chosen: Ints
) -> None:
    states, state = machine.states, 0
    for i in range(len(chosen) - 1, -1, -1):
        for row in range(offsets[i] * states, offsets[i + 1] * states):
            j, q = divmod(row, states)
            if i == len(chosen) - 1:
                fits, cost = True, False
            elif values[j] == chosen[i + 1]:
                fits, cost = q == state, False
            elif values[j] < chosen[i + 1]:
                fits, cost = machine.after_rise == state, q == machine.rise_counts_in
            else:
                fits, cost = machine.after_fall == state, q == machine.fall_counts_in
            if fits and has(before, row, count - cost):
                chosen[i], state, count = values[j], q, count - cost
                break
