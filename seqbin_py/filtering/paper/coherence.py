"""The paper's monotonic order for b, and its phase 1, which needs that order."""

import numpy as np

from ...errors import InputError
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..compaction import kept
from ..kernels import kernel, unsigned
from ..pairs.rule import FORBIDDEN, Comparison
from ..result import infeasible

_NOT_MONOTONIC = (
    "the paper's method needs a monotonic b, and no order of the values makes this one so{}; "
    "the default method takes any b"
)


def monotonic_order(values: Ints, b: Mask) -> Ints:
    """Indices of `values` such that b(v, w) survives moving v earlier and w later."""
    order = np.lexsort((b.sum(axis=0), -b.sum(axis=1)))
    ordered = b[np.ix_(order, order)]
    broken = (ordered[1:] > ordered[:-1]).any(axis=1)
    broken |= (ordered[:, :-1] > ordered[:, 1:]).any(axis=0)
    if broken.any():
        v, w = values[order[broken.argmax() :][:2]]
        raise InputError(_NOT_MONOTONIC.format(f" (neither of {v} and {w} can come first)"))
    return order


def coherent_by_order(x: Domains, values: Ints, b: Mask, order: Ints) -> Domains:
    index = np.searchsorted(values, x.values)
    # The successors of a value are the end of the order, so their number says where they begin.
    return _coherent(x, np.argsort(order)[index], (len(values) - b.sum(axis=1))[index], False)


def coherent_by_name(x: Domains, rule: Comparison) -> Domains:
    rise, tie, fall = (cost != FORBIDDEN for cost in (rule.rise, rule.near, rule.fall))
    if rise and tie and fall:
        return infeasible(x).x if x.has_empty() else x
    if rise == fall and len(x.values) and x.values.min() != x.values.max():
        raise InputError(_NOT_MONOTONIC.format(""))
    rank = x.values if rise else ~x.values
    return _coherent(x, rank, rank, not tie)


def _coherent(x: Domains, rank: Ints, needs: Ints, strict: bool) -> Domains:
    """b(v, w) holds when w's rank is above what v needs, or equal to it unless `strict`."""
    keep = np.ones(len(rank), np.bool_)
    if x.has_empty() or not _prune(x.offsets, rank, needs, strict, keep):
        return infeasible(x).x
    return kept(x, keep)


@kernel
def _prune(offsets: Ints, rank: Ints, needs: Ints, strict: bool, keep: Mask) -> bool:
    """Test each domain against the one neighbouring value that has the most supports."""
    floor = ceiling = 0
    for i in range(len(offsets) - 1):
        alive, least = False, 2**63 - 1
        for j in range(unsigned(offsets[i]), unsigned(offsets[i + 1])):
            keep[j] = (i == 0) | (rank[j] > floor) | ((rank[j] == floor) & (not strict))
            alive |= keep[j]
            least = min(least, needs[j] if keep[j] else least)
        if not alive:
            return False
        floor = least
    for i in range(len(offsets) - 2, -1, -1):
        last, greatest = i == len(offsets) - 2, -(2**63)
        for j in range(unsigned(offsets[i]), unsigned(offsets[i + 1])):
            keep[j] &= last | (needs[j] < ceiling) | ((needs[j] == ceiling) & (not strict))
            greatest = max(greatest, rank[j] if keep[j] else greatest)
        ceiling = greatest
    return True
