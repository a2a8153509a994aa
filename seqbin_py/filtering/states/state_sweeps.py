"""The sweeps of a machine: turns on lanes, and runs on bitsets.

Each value has a set of counts for each state. All rises lead to one state and all falls to one, so
a step needs one running union each way, as with a single state, and is linear in the two domains.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...instances.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts import bitsets, supports
from ..counts.lanes import NONE, empty, load, sums, union
from ..counts.rows import Rows, are_lanes, clear, copy, has, join, join_back
from ..kernels import inlined, kernel, unsigned
from ..pairs.zone_steps import Scratch, find_windows, scratch_for
from .machines import Machine


class _Room(NamedTuple):
    """`below[j]` unites something of the first j values of a domain, and `above[j]` of the rest."""

    scratch: Scratch
    below: Rows
    above: Rows


class Sweeps:
    """`before[j * states + q]` has the counts up to the value j, if that is in state q.

    `counts` are the `wanted` ones that whole sequences have. With `any_gaps` the sets are bitsets.
    """

    def __init__(self, x: Domains, machine: Machine, wanted: Ints, any_gaps: bool) -> None:
        self.x, self.machine, self.states = x, machine, len(machine.after_tie)
        rows = (len(x.values) + 1) * self.states  # the last value's worth stays empty
        if any_gaps:
            most = len(x) // (1 + int(machine.leave.min()))
            wanted = wanted[wanted < most]
            words = int(wanted.max(initial=0)) // 64 + 1
            what = f"runs of up to {self.states:,} need {{}} bytes of count sets here"
            limits.require(8 * rows * words, limits.COUNT_SET_BYTES, what)
            self.before: Rows = np.empty((rows, words), np.uint64)
            self._zero: Rows = bitsets.as_set(np.array([0]), words)[None]
        else:
            self.before = np.empty((rows, 4), np.int32)
            self._zero = np.array([[0, NONE, 0, NONE]], np.int32)
        scratch = scratch_for(x)
        self._room = _Room(scratch, self._rows(len(scratch.lo)), self._rows(len(scratch.lo)))
        _forward(x.values, x.offsets, machine, self._zero, self.before, self._room)
        whole = self._room.above[:1]
        if whole.dtype == np.int32:
            self.counts = supports.reachable(wanted, whole, by_parity=True)
        else:
            self.counts = bitsets.reachable(wanted, whole)

    def _rows(self, size: int) -> Rows:
        return np.empty((size, self.before.shape[1]), self.before.dtype)

    def supported(self) -> Mask:
        x, last = self.x, self._zero
        if last.dtype == np.uint64:
            last = bitsets.as_set(self.counts, last.shape[1])[None]
        after = self._rows(2 * len(self._room.below) * self.states)
        keep = np.empty(len(x.values), np.bool_)
        following = supports.next_counts(self.counts, by_parity=True)
        _backward(
            x.values, x.offsets, self.machine, last, self.before, after, self._room, following, keep
        )
        return keep

    def sequence(self, count: int) -> list[int]:
        """One that has this count."""
        x, chosen = self.x, np.empty(len(self.x), np.int64)
        _walk_back(x.values, x.offsets, self.machine, self.before, count, chosen)
        values: list[int] = chosen.tolist()
        return values


@inlined
def _gates(machine: Machine, j: int) -> tuple[int, int]:
    at = unsigned(j * machine.each)
    return machine.leave[at], machine.beyond[at]


@kernel
def _forward(
    values: Ints, offsets: Ints, machine: Machine, zero: Rows, before: Rows, room: _Room
) -> None:
    """Leaves the counts of whole sequences in `room.above[0]`."""
    states, (scratch, below, above) = len(machine.after_tie), room
    for row in range(len(before) - states, len(before)):
        clear(before, row)
    for j in range(offsets[1]):
        for q in range(states):
            copy(before, j * states + q, before, len(before) - 1)
        if _gates(machine, j)[1] > 0:
            copy(before, j * states, zero, 0)
    for i in range(1, len(offsets) - 1):
        j0, k0, k1 = offsets[i - 1], offsets[i], offsets[i + 1]
        find_windows(values[j0:k0], values[k0:k1], np.uint64(0), scratch)
        clear(below, 0)
        clear(above, k0 - j0)
        for up in range(k0 - j0):
            down = k0 - j0 - 1 - up
            copy(below, up + 1, below, up)
            copy(above, down, above, down + 1)
            for q in range(*_gates(machine, j0 + up)):
                join(below, up + 1, before, (j0 + up) * states + q, machine.rise[unsigned(q)])
            for q in range(*_gates(machine, j0 + down)):
                join(above, down, before, (j0 + down) * states + q, machine.fall[unsigned(q)])
        for k in range(k0, k1):
            lo, hi = scratch.lo[unsigned(k - k0)], scratch.hi[unsigned(k - k0)]
            same = len(values) + (j0 + lo - len(values)) * (hi - lo)
            for q in range(states):
                clear(before, k * states + q)
            join(before, k * states + machine.after_rise, below, lo, 0)
            join(before, k * states + machine.after_fall, above, hi, 0)
            for q in range(states):
                tied = k * states + machine.after_tie[unsigned(q)]
                join(before, tied, before, same * states + q, 0)
            for q in range(_gates(machine, k)[1], states):
                clear(before, k * states + q)
    clear(above, 0)
    for j in range(offsets[-2], offsets[-1]):
        for q in range(*_gates(machine, j)):
            join(above, 0, before, j * states + q, 0)


@kernel
def _backward(
    values: Ints,
    offsets: Ints,
    machine: Machine,
    last: Rows,
    before: Rows,
    after: Rows,
    room: _Room,
    following: NDArray[np.int32],
    keep: Mask,
) -> None:
    """The halves of `after` take turns to hold a position. The last rows of each are empty."""
    states, (scratch, below, above) = len(machine.after_tie), room
    length, spare = len(offsets) - 1, len(below) - 1
    old, new = 0, len(below)
    for q in range(states):
        clear(after, (old + spare) * states + q)
        clear(after, (new + spare) * states + q)
    for i in range(length - 1, -1, -1):
        j0, k0, k1 = offsets[i], offsets[i + 1], offsets[min(i + 2, length)]
        if k0 < k1:
            find_windows(values[k0:k1], values[j0:k0], np.uint64(0), scratch)
        clear(below, 0)
        clear(above, k1 - k0)
        for up in range(k1 - k0):
            down = k1 - k0 - 1 - up
            copy(below, up + 1, below, up)
            copy(above, down, above, down + 1)
            join_back(below, up + 1, after, (old + up) * states + machine.after_fall, 0)
            join_back(above, down, after, (old + down) * states + machine.after_rise, 0)
        for j in range(j0, k0):
            (leave, beyond), row = _gates(machine, j), (new + j - j0) * states
            for q in range(states):
                clear(after, row + q)
            if k0 == k1:
                for q in range(leave, beyond):
                    copy(after, row + q, last, 0)
            else:
                lo, hi = scratch.lo[unsigned(j - j0)], scratch.hi[unsigned(j - j0)]
                same = (old + spare + (lo - spare) * (hi - lo)) * states
                for q in range(beyond):
                    join_back(after, row + q, after, same + machine.after_tie[unsigned(q)], 0)
                for q in range(leave, beyond):
                    join_back(after, row + q, above, hi, machine.rise[unsigned(q)])
                    join_back(after, row + q, below, lo, machine.fall[unsigned(q)])
            keep[unsigned(j)] = _meet(before, j * states, after, row, beyond, following)
        old, new = new, old


@inlined
def _meet(
    before: Rows, j: int, after: Rows, k: int, states: int, following: NDArray[np.int32]
) -> bool:
    """Whether, in some state, the counts on both sides of a value give a wanted one."""
    if are_lanes(before):
        whole = empty()
        for q in range(states):
            whole = union(whole, sums(load(before, j + q), load(after, k + q)))
        return supports.meets(whole, following)
    shared = unsigned(0)
    for q in range(states):
        for w in range(before.shape[1]):
            shared |= unsigned(before[unsigned(j + q), w] & after[unsigned(k + q), w])
    return shared != 0


@kernel
def _walk_back(
    values: Ints, offsets: Ints, machine: Machine, before: Rows, count: int, chosen: Ints
) -> None:
    states, state = len(machine.after_tie), 0
    for i in range(len(chosen) - 1, -1, -1):
        for row in range(offsets[i] * states, offsets[i + 1] * states):
            j, q = divmod(row, states)
            may_leave = q >= _gates(machine, j)[0]
            if i == len(chosen) - 1:
                fits, cost = may_leave, 0
            elif values[j] == chosen[i + 1]:
                fits, cost = machine.after_tie[q] == state, 0
            elif values[j] < chosen[i + 1]:
                fits, cost = may_leave and machine.after_rise == state, machine.rise[q]
            else:
                fits, cost = may_leave and machine.after_fall == state, machine.fall[q]
            if fits and has(before, row, count - cost):
                chosen[i], state, count = values[j], q, count - cost
                break
