"""Named relations with idle slots, in time linear in the length times the distinct values.

A sweep carries a set of counts for each distinct value: those of the sequences whose nearest entry
that is not idle has that value. A position that can be idle adds to what is carried, and any other
replaces it. docs/algorithm.md says why parity bounds are still exact.
"""

from typing import NamedTuple

import numpy as np

from ... import limits
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts import supports
from ..counts.parity_bounds import (
    NONE,
    BoundRows,
    Bounds,
    empty,
    load,
    new_rows,
    only_if,
    pack,
    store,
    sums,
    union,
)
from ..kernels import inlined, kernel
from ..pairs.comparison_steps import Scratch, comparison_step, scratch_for
from ..pairs.rule import Comparison


class _Slots(NamedTuple):
    """x by the ranks of its values, and which positions can be idle."""

    offsets: Ints
    rank: Ints
    idle: int
    can_idle: Mask


class _Carry(NamedTuple):
    """The distinct values, with two sets each: a step leads from the first half to the second."""

    values: Ints
    bounds: BoundRows
    scratch: Scratch


class Sweeps:
    def __init__(self, x: Domains, rule: Comparison, skipped: int, wanted: Ints) -> None:
        distinct, rank = np.unique(x.values, return_inverse=True)
        what = "with idle slots, the length times the distinct values is {}"
        limits.require(len(x) * len(distinct), limits.STEPS, what)
        idle = int(distinct.searchsorted(skipped))
        self._slots = _Slots(
            x.offsets, rank, idle, np.logical_or.reduceat(rank == idle, x.offsets[:-1])
        )
        every = Domains(distinct, np.array([0, len(distinct)]))
        bounds = new_rows(2 * len(distinct))
        self._carry = _Carry(every.values, bounds, scratch_for(every))
        self._comparison = rule
        self.before = new_rows(len(rank))
        _forward(self._slots, self._carry, rule, self.before)
        self.counts = supports.reachable(wanted, bounds[: len(distinct)], by_parity=True)

    def supported(self) -> Mask:
        """Overwrites `before`."""
        after, left = new_rows(len(self.before)), new_rows(len(self._carry.values))
        _backward(self._slots, self._carry, self._comparison.mirrored(), left, self.before, after)
        return supports.supported_between(self.counts, self.before, after)


@inlined
def _zero_if(condition: bool) -> Bounds:
    return only_if(condition, pack(0, NONE, 0, NONE))


@inlined
def _clear(bounds: BoundRows, rows: int) -> None:
    for j in range(rows):
        store(bounds, j, empty())


@inlined
def _advance(
    slots: _Slots, i: int, carry: _Carry, rule: Comparison, blank: bool, out: BoundRows
) -> None:
    """Carry the counts over position i, and put those of its own values in `out`.

    `blank` says that all the positions behind can be idle. The second half of the carry's bounds is
    left with the counts that each distinct value would have here.
    """
    bounds, side = carry.bounds, len(carry.values)
    comparison_step(carry.values, bounds[:side], carry.values, bounds[side:], rule, carry.scratch)
    if not slots.can_idle[i]:
        _clear(bounds, side)
    for k in range(slots.offsets[i], slots.offsets[i + 1]):
        u = slots.rank[k]
        counts = only_if(u != slots.idle, union(load(bounds, side + u), _zero_if(blank)))
        store(out, k, counts)
        store(bounds, u, union(load(bounds, u), counts))


@kernel
def _forward(slots: _Slots, carry: _Carry, rule: Comparison, before: BoundRows) -> None:
    """Leaves the counts of whole sequences in the first half of the carry's bounds."""
    _clear(carry.bounds, len(carry.values))
    blank = True
    for i in range(len(slots.can_idle)):
        _advance(slots, i, carry, rule, blank, before)
        blank &= slots.can_idle[i]
    store(carry.bounds, slots.idle, _zero_if(blank))


@inlined
def _replay(slots: _Slots, last: int, before: BoundRows, left: BoundRows, log: BoundRows) -> None:
    """`left` becomes the forward carry after position `last`; `log` has what each value hid."""
    first = last
    while first > 0 and slots.can_idle[first]:
        first -= 1
    _clear(left, len(left))
    for k in range(slots.offsets[first], slots.offsets[last + 1]):
        store(log, k, load(left, slots.rank[k]))
        store(left, slots.rank[k], union(load(log, k), load(before, k)))


@kernel
def _backward(
    slots: _Slots,
    carry: _Carry,
    rule: Comparison,
    left: BoundRows,
    before: BoundRows,
    after: BoundRows,
) -> None:
    """An idle entry joins the carries from both sides, so its `before` gets the whole counts.

    The forward carry is not stored for each position. It is rebuilt for each run of positions that
    can be idle, and undone step by step from a log that `after` has room for.
    """
    offsets, rank, idle, can_idle = slots
    bounds, side, length = carry.bounds, len(left), len(can_idle)
    leading = 0
    while leading < length and can_idle[leading]:
        leading += 1
    _clear(bounds, side)
    blank = True
    for i in range(length - 1, -1, -1):
        whole = empty()
        if can_idle[i]:
            if i == length - 1 or not can_idle[i + 1]:
                _replay(slots, i, before, left, after)
            for k in range(offsets[i], offsets[i + 1]):
                store(left, rank[k], load(after, k))
        if i < leading:  # with nothing before it, the counts are those after it
            whole = _zero_if(blank)
            for u in range(side):
                whole = union(whole, load(bounds, u))
        _advance(slots, i, carry, rule, blank, after)
        if can_idle[i]:
            for u in range(side):
                right = union(load(bounds, side + u), _zero_if(blank))
                whole = union(whole, sums(load(left, u), right))
            for k in range(offsets[i], offsets[i + 1]):
                if rank[k] == idle:
                    store(before, k, whole)
                    store(after, k, _zero_if(True))
        blank &= can_idle[i]
