"""Rings under = and != in which every domain has three values or more, without a path per value.

Take a sequence with at least two changes and a tie. One end of a run can move to a value that
neither neighbour has, which adds one change, and it need not be a given position. So the numbers of
changes through a value are all from the least one up, but for 1. The least is a cover of the ring
by runs of one value, which starts with the longest run of that value and is greedy from there.
"""

import numpy as np

from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ...instances.parameters.relations import NAMED, Relation


def applies(x: Domains, relation: Relation) -> bool:
    return relation in (NAMED["="], NAMED["!="]) and len(x) > 1


def supported(x: Domains, relation: Relation, wanted: Ints) -> tuple[Ints, Mask]:
    """The `wanted` counts that solutions have, and whether each value of x has a solution."""
    fewest = _fewest_changes(x)
    changes = wanted if relation == NAMED["!="] else len(x) - wanted
    reached = (changes >= fewest.min()) & (changes != 1)
    return wanted[reached], fewest <= changes[reached].max(initial=-1)


def _fewest_changes(x: Domains) -> Ints:
    length, position = len(x), x.positions()
    behind, ahead = _runs(x.values, position, length)
    # leaps[k][i] is how many positions 2^k runs can cover from i on.
    leaps = [np.maximum.reduceat(ahead, x.offsets[:-1])]
    while leaps[-1].min() < length:
        leap = leaps[-1]
        leaps.append(np.minimum(leap + leap[(np.arange(length) + leap) % length], length))
    at, left = (position + ahead) % length, length - behind - ahead
    changes = np.where(left > 0, 2, 0)
    for k in reversed(range(len(leaps) - 1)):
        leap = leaps[k][at]
        leap[leap >= left] = 0
        at, left, changes = (at + leap) % length, left - leap, changes + ((leap > 0) << k)
    return changes


def _runs(values: Ints, position: Ints, length: int) -> tuple[Ints, Ints]:
    """For each value, how many positions in a row have it: before its own, and from its own on."""
    order = np.argsort(values, kind="stable")
    values, position = values[order], position[order]
    new_value = np.concatenate([[True], values[1:] != values[:-1]])
    starts = new_value | (np.diff(position, prepend=0) != 1)
    first, last = position[starts], position[np.roll(starts, -1)]
    # A value's last run goes on into its first if they meet where the ring closes.
    head = np.flatnonzero(new_value[starts])
    tail = np.append(head[1:], len(first)) - 1
    meet = (first[head] == 0) & (last[tail] == length - 1)
    head, tail = head[meet], tail[meet]
    first[head], last[tail] = first[tail] - length, last[head] + length
    run = np.cumsum(starts) - 1
    behind, ahead = np.empty_like(order), np.empty_like(order)
    behind[order], ahead[order] = position - first[run], last[run] - position + 1
    return behind, ahead
