"""One step of a sweep by comparison, in time linear in the two domains (the paper's Section 5).

A new value's *band* is the old values within the tolerance of it. Those below the band have one
cost, as have those inside and those above, so the step needs only the union of the counts in each
part. The loops avoid branches that depend on the values: on domains with holes those would be most
of the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domains import Domains
from ...instances.integers import Ints
from ..counts.parity_bounds import (
    NONE,
    BoundRows,
    Bounds,
    empty,
    intersection,
    load,
    new_rows,
    only_if,
    pack,
    plus_one,
    store,
    union,
)
from ..kernels import inlined, kernel, signed, unsigned
from .rule import COUNTED, FORBIDDEN, FREE, Comparison

Indices = NDArray[np.int32]

_LEAST = -(2**63)
_MODEST = 2**61  # three numbers below this add up without overflow
FEW = 4  # up to this many old values, visiting every pair is quicker than any preparation


class Scratch(NamedTuple):
    """For the k-th new value, the band is the old values lo[k] to hi[k] - 1."""

    lo: Indices
    hi: Indices
    ranks: Indices
    running: BoundRows


def scratch_for(x: Domains) -> Scratch:
    width = x.widest + 1
    span = min(4 * width, len(x.values)) + 64  # never more than 4 bytes a value
    lo, hi, ranks = (np.empty(size, np.int32) for size in (width, width, span))
    return Scratch(lo, hi, ranks, new_rows(max(width, 6)))


@inlined
def comparison_step(
    u: Ints, old: BoundRows, v: Ints, new: BoundRows, rule: Comparison, scratch: Scratch
) -> None:
    """Fill `new`, the bounds of the values `v`, from `old`, those of the values `u`."""
    lo, hi, _, running = scratch
    find_bands(u, v, rule.tolerance, scratch)
    if rule.tolerance > 0:
        _from_bands(old, lo, hi, rule.near, running, new)

    below = empty()
    for j in range(len(u)):
        store(running, j, below)
        below = union(below, load(old, j))
    store(running, len(u), below)
    for k in range(len(v)):
        a, b = lo[unsigned(k)], hi[unsigned(k)]
        if rule.tolerance > 0:
            near = load(new, k)
        else:
            near = only_if(a < b, _priced(load(old, min(a, len(u) - 1)), rule.near))
        store(new, k, union(near, _priced(load(running, a), rule.rise)))

    if rule.fall != FORBIDDEN:
        _unions_from(old, 0, len(u), running)
        for k in range(len(v)):
            above = load(running, hi[unsigned(k)])
            store(new, k, union(load(new, k), _priced(above, rule.fall)))


@inlined
def find_bands(u: Ints, v: Ints, tolerance: np.uint64, scratch: Scratch) -> None:
    lo, hi, ranks, _ = scratch
    extreme = max(~u[0], ~v[0], u[-1], v[-1])
    modest = extreme < _MODEST and tolerance < unsigned(_MODEST)
    if modest and u[-1] - u[0] < min(len(ranks) - 2, 4 * (len(u) + len(v))):
        _bands_by_lookup(u, v, signed(tolerance), ranks, lo, hi)
    else:
        _bands_by_merging(u, v, tolerance, lo, hi)


@inlined
def _priced(counts: Bounds, cost: int) -> Bounds:
    return counts if cost == FREE else plus_one(counts) if cost == COUNTED else empty()


@inlined
def _least_near(v: int, tolerance: np.uint64) -> int:
    """v - tolerance, or the least integer if that is less. Unsigned, nothing overflows."""
    return signed(unsigned(v) - min(unsigned(tolerance), unsigned(v) - unsigned(_LEAST)))


@inlined
def _greatest_near(v: int, tolerance: np.uint64) -> int:
    return ~_least_near(~v, tolerance)


@kernel
def short_steps(
    values: Ints,
    offsets: Ints,
    new: int,
    step: int,
    rule: Comparison,
    bounds: BoundRows,
    gates: BoundRows,
) -> int:
    """Fill the positions from `new` on, pair by pair, for as long as the one before has FEW values.

    Returns the first position not filled. This is one loop over all the values, as a loop per
    position would mispredict its end each time.
    """
    everything = pack(-NONE, -NONE, -NONE, -NONE)
    for side, cost in enumerate((rule.rise, rule.near, rule.fall)):
        store(gates, side, only_if(cost == FREE, everything))
        store(gates, 3 + side, only_if(cost == COUNTED, everything))
    start, stop = (offsets[new], len(values)) if step > 0 else (offsets[new + 1] - 1, -1)
    for k in range(start, stop, step):
        new += step * signed((k < offsets[unsigned(new)]) | (k >= offsets[unsigned(new + 1)]))
        first, last = offsets[unsigned(new - step)], offsets[unsigned(new - step + 1)] - 1
        if last - first >= FEW:
            return new
        least = greatest = values[unsigned(k)]
        if rule.tolerance > 0:
            least = _least_near(least, rule.tolerance)
            greatest = _greatest_near(greatest, rule.tolerance)
        free = counted = empty()
        for slot in range(FEW):
            j = min(first + slot, last)  # repeating the last value changes no union
            side = (values[unsigned(j)] >= least) + (values[unsigned(j)] > greatest)
            free = union(free, intersection(load(bounds, j), load(gates, side)))
            counted = union(counted, intersection(load(bounds, j), load(gates, 3 + side)))
        store(bounds, k, union(free, plus_one(counted)))
    return new + step


@inlined
def _bands_by_lookup(
    u: Ints, v: Ints, tolerance: int, ranks: Indices, lo: Indices, hi: Indices
) -> None:
    """For old values that lie close together: ranks[s] counts those below u[0] + s."""
    first, size = u[0], u[-1] - u[0] + 1
    for s in range(size + 1):
        ranks[unsigned(s)] = 0
    for j in range(len(u)):
        ranks[unsigned(u[unsigned(j)] - first + 1)] = 1
    seen = 0
    for s in range(size + 1):
        seen += ranks[unsigned(s)]
        ranks[unsigned(s)] = seen
    for k in range(len(v)):
        s = v[unsigned(k)] - first
        lo[unsigned(k)] = ranks[unsigned(min(max(s - tolerance, 0), size))]
        hi[unsigned(k)] = ranks[unsigned(min(max(s + tolerance + 1, 0), size))]


@inlined
def _bands_by_merging(u: Ints, v: Ints, tolerance: np.uint64, lo: Indices, hi: Indices) -> None:
    j = k = 0
    while (j < len(u)) & (k < len(v)):
        lo[unsigned(k)] = j
        skip = u[unsigned(j)] < _least_near(v[unsigned(k)], tolerance)
        j += skip
        k += 1 - skip
    for rest in range(k, len(v)):  # a slice would take Numba longer than all the rest
        lo[unsigned(rest)] = j
    if tolerance == 0:
        for k in range(len(v)):
            a = lo[unsigned(k)]
            hi[unsigned(k)] = a + (u[unsigned(min(a, len(u) - 1))] == v[unsigned(k)])
        return
    j = k = 0
    while (j < len(u)) & (k < len(v)):
        hi[unsigned(k)] = j
        stop = _least_near(u[unsigned(j)], tolerance) > v[unsigned(k)]
        j += 1 - stop
        k += stop
    for rest in range(k, len(v)):
        hi[unsigned(rest)] = j


@inlined
def _unions_from(old: BoundRows, start: int, end: int, running: BoundRows) -> None:
    """running[j] becomes the union of old[j:end], for j from `start` to `end`."""
    counts = empty()
    store(running, end, counts)
    for j in range(end - 1, start - 1, -1):
        counts = union(counts, load(old, j))
        store(running, j, counts)


@inlined
def _from_bands(
    old: BoundRows, lo: Indices, hi: Indices, cost: int, running: BoundRows, new: BoundRows
) -> None:
    """A sliding union, as a queue made of two stacks: each old value enters each stack once.

    The paper's ascending minima would need a queue for each of the four bounds.
    """
    middle = end = 0
    back = empty()  # the union of old[middle:end]
    for k in range(len(new)):
        a, b = lo[unsigned(k)], hi[unsigned(k)]
        if a >= middle:
            _unions_from(old, a, b, running)
            middle = end = b
            back = empty()
        while end < b:
            back = union(back, load(old, end))
            end += 1
        store(new, k, _priced(union(load(running, a), back), cost))
