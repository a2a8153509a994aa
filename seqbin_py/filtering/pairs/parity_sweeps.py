"""The prefix and suffix recurrences, on parity bounds.

A sweep gives each value the set of counts of the pairs on one side of it. By comparison a step
is linear in the two domains; from a table it visits every pair.
"""

from collections.abc import Iterator

import numpy as np

from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..counts.parity_bounds import (
    NONE,
    BoundRows,
    empty,
    load,
    new_rows,
    only_if,
    pack,
    plus_one,
    store,
    union,
)
from ..counts.supports import mark_supported, next_counts
from ..kernels import kernel
from .comparison_steps import FEW, Scratch, comparison_step, scratch_for, short_steps
from .rule import COUNTED, FREE, Comparison, Table, table_cost

_BLOCK = 2**14  # values whose bounds fit in a core's own cache


def sweep(x: Domains, costs: Comparison | Table, *, backward: bool, by_parity: bool) -> BoundRows:
    """The counts before each value, or after it if `backward`. No domain may be empty.

    Without `by_parity` both parities hold the least and the greatest count, as the paper's
    recurrence has them.
    """
    bounds = new_rows(len(x.values))
    end = len(x) - 1 if backward else 0
    _fill(bounds[x.offsets[end] : x.offsets[end + 1]], by_parity)
    _run(x.values, x.offsets, costs, backward, bounds, scratch_for(x))
    return bounds


def supported(
    counts: Ints, x: Domains, costs: Comparison | Table, before: BoundRows, *, by_parity: bool
) -> Mask:
    """For each value, whether a count before it and one after it add up to one of `counts`."""
    following, keep = next_counts(counts, by_parity=by_parity), np.empty(len(before), np.bool_)
    for block, after in _sweep_back_in_blocks(x, costs, by_parity=by_parity):
        mark_supported(following, before[block], after, keep[block])
    return keep


def _sweep_back_in_blocks(
    x: Domains, costs: Comparison | Table, *, by_parity: bool
) -> Iterator[tuple[slice, BoundRows]]:
    """As a backward `sweep`, but only one block of values at a time is in memory."""
    offsets, scratch = x.offsets, scratch_for(x)
    buffer = new_rows(min(len(x.values), _BLOCK + 2 * len(scratch.lo)))
    last = len(x) - 1
    bounds = buffer[: offsets[-1] - offsets[last]]
    _fill(bounds, by_parity)
    yield slice(offsets[last], offsets[-1]), bounds
    while last > 0:  # the buffer begins with the bounds of position `last`
        first = min(last - 1, int(offsets.searchsorted(offsets[last] - _BLOCK)))
        start, middle, end = offsets[first], offsets[last], offsets[last + 1]
        bounds = buffer[: end - start]
        _move_to_end(bounds, end - middle)
        part = costs
        if isinstance(costs, Table):
            part = Table(costs.costs, costs.row[start:end], costs.column[start:end])
        local = offsets[first : last + 2] - start
        local.flags.writeable = False  # like x's own, or Numba would compile the kernels twice
        _run(x.values[start:end], local, part, True, bounds, scratch)
        yield slice(start, middle), bounds[: middle - start]
        last = first


def _run(
    values: Ints,
    offsets: Ints,
    costs: Comparison | Table,
    backward: bool,
    bounds: BoundRows,
    scratch: Scratch,
) -> None:
    if isinstance(costs, Table):
        _sweep_table(offsets, costs, backward, bounds)
        return
    rule = costs.mirrored() if backward else costs
    if len(scratch.lo) - 1 > FEW:  # the widest domain
        sweep_by_comparison(values, offsets, rule, backward, bounds, scratch)
    elif (length := len(offsets) - 1) > 1:  # this part alone compiles in a quarter of the time
        new, step = (length - 2, -1) if backward else (1, 1)
        short_steps(values, offsets, new, step, rule, bounds, scratch.running)


@kernel
def _fill(bounds: BoundRows, by_parity: bool) -> None:
    """The count 0, and no other."""
    odd = NONE if by_parity else 0
    for j in range(len(bounds)):
        store(bounds, j, pack(0, odd, 0, odd))


@kernel
def _move_to_end(bounds: BoundRows, rows: int) -> None:
    """The first rows become the last. NumPy would make a copy where the two overlap."""
    for j in range(rows - 1, -1, -1):
        store(bounds, len(bounds) - rows + j, load(bounds, j))


@kernel
def _sweep_table(offsets: Ints, table: Table, backward: bool, bounds: BoundRows) -> None:
    length = len(offsets) - 1
    for step in range(1, length):
        new = length - 1 - step if backward else step
        old = new + 1 if backward else new - 1
        for k in range(offsets[new], offsets[new + 1]):
            free = counted = empty()
            for j in range(offsets[old], offsets[old + 1]):
                cost = table_cost(table, k, j) if backward else table_cost(table, j, k)
                counts = load(bounds, j)
                free = union(free, only_if(cost == FREE, counts))
                counted = union(counted, only_if(cost == COUNTED, counts))
            store(bounds, k, union(free, plus_one(counted)))


@kernel
def sweep_by_comparison(
    values: Ints,
    offsets: Ints,
    rule: Comparison,
    backward: bool,
    bounds: BoundRows,
    scratch: Scratch,
) -> None:
    length, step = len(offsets) - 1, -1 if backward else 1
    new = length - 2 if backward else 1
    while 0 <= new < length:
        old = new - step
        j0, j1, k0, k1 = offsets[old], offsets[old + 1], offsets[new], offsets[new + 1]
        if j1 - j0 <= FEW:
            new = short_steps(values, offsets, new, step, rule, bounds, scratch.running)
        else:
            comparison_step(
                values[j0:j1], bounds[j0:j1], values[k0:k1], bounds[k0:k1], rule, scratch
            )
            new += step
