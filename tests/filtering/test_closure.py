"""The fact that lanes rest on: the counts of one parity have no gap, at any length.

docs/algorithm.md has the argument. This is its finite part: the closure of the states of two paths.
A set of counts is an integer, with bit k for the count k.
"""

import functools
import itertools
import random

import pytest

FORBIDDEN = 2
LONG = 4  # a distance between two ends of LONG or LONG + 1 stands for any longer one of its parity


@functools.cache
def has_gap(counts):
    digits = bin(counts)[2:]
    return any("0" in digits[parity::2].strip("0") for parity in (0, 1))


def advance(a, b, costs):
    """The counts of the two next values, given the costs of a->a, b->a, a->b and b->b."""
    aa, ba, ab, bb = (
        0 if c == FORBIDDEN else s << c for s, c in zip((a, b, a, b), costs, strict=True)
    )
    return aa | ba, ab | bb


def runs(counts):
    """The least and the greatest count of each parity that occurs."""
    members = [k for k in range(counts.bit_length()) if counts >> k & 1]
    parts = ([k for k in members if k % 2 == parity] for parity in (0, 1))
    return [(part[0], part[-1]) for part in parts if part]


def distances(a, b):
    ends = sorted({end for counts in (a, b) for run in runs(counts) for end in run})
    return ends, [later - earlier for earlier, later in itertools.pairwise(ends)]


def respaced(a, b, ends, spacing):
    """The state whose ends are in the same order, from 0, at these distances."""
    moved = dict(zip(ends, itertools.accumulate(spacing, initial=0), strict=True))
    return tuple(
        sum(1 << k for lo, hi in runs(counts) for k in range(moved[lo], moved[hi] + 1, 2))
        for counts in (a, b)
    )


@functools.cache
def shortened(a, b):
    ends, spacing = distances(a, b)
    return respaced(a, b, ends, [min(d, LONG + d % 2) for d in spacing])


def samples(a, b):
    """Of the states that a shortened one stands for, enough to show all that a step can do."""
    ends, spacing = distances(a, b)
    choices = [[d, d + 2] if d >= LONG else [d] for d in spacing]
    return [respaced(a, b, ends, each) for each in itertools.product(*choices)]


def closure(steps):
    """The shortened states that two paths reach, or None if one has a gap.

    `steps[order]` lists (next order, four costs); the order is that of the two paths' values.
    """
    seen = {(order, 1, 1) for order in steps}
    frontier = list(seen)
    while frontier:
        order, *state = frontier.pop()
        for (a, b), (following, *costs) in itertools.product(samples(*state), steps[order]):
            a, b = advance(a, b, costs)
            if has_gap(a) or has_gap(b) or has_gap(a | b):
                return None
            if a | b and (reached := (following, *shortened(a, b))) not in seen:
                seen.add(reached)
                frontier.append(reached)
    return seen


def any_costs(prices):
    return {0: [(0, *costs) for costs in itertools.product(prices, repeat=4)]}


def by_zones(zones):
    """The zones are the costs of a rise, a tie and a fall; mirrored ones behave alike."""

    def sign(u, v):
        return (u > v) - (u < v)

    steps = {-1: set(), 0: set(), 1: set()}
    for a, b, c, d in itertools.product(range(4), repeat=4):
        costs = (zones[1 + sign(*pair)] for pair in [(a, c), (b, c), (a, d), (b, d)])
        steps[sign(a, b)].add((sign(c, d), *costs))
    return {order: sorted(each) for order, each in steps.items()}


RULES = {"any c, b true": any_costs([0, 1])} | {
    str(zones): by_zones(zones)
    for zones in itertools.product(range(3), repeat=3)
    if zones[0] <= zones[2]
}


@pytest.mark.parametrize("rule", RULES)
def test_the_closure_is_finite_has_no_gap_and_holds_long_walks(rule):
    """The walks shorten nothing on their way, so they test the claim that the samples suffice."""
    steps, rng = RULES[rule], random.Random(0)
    states = closure(steps)
    assert states
    for _ in range(20):
        order, a, b = rng.choice(list(steps)), 1, 1
        for _ in range(40):
            # Repeating a step is what draws the ends apart.
            step = rng.choice(steps[order])
            for _ in range(rng.choice([1, 1, 9]) if step[0] == order else 1):
                if not any(following := advance(a, b, step[1:])):
                    break
                order, (a, b) = step[0], following
                assert (order, *shortened(a, b)) in states


def test_an_arbitrary_b_has_gaps():
    assert closure(any_costs([0, 1, FORBIDDEN])) is None
