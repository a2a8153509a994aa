"""The fact behind parity bounds: the counts of one parity have no gap, at any length.

docs/algorithm.md has the argument. This is its finite part: the closure of the states of two paths.
A set of counts is an integer, with bit k for the count k. A state has a set for each path's value,
and under a rule for turns one for each direction from which that value may have been reached.
"""

import itertools
import random

import numpy as np
import pytest
from cases import ROOT

FORBIDDEN = 2
LONG = 4  # a distance between two ends of LONG or LONG + 1 stands for any longer one of its parity

# The functions below take many states at once, one in each row.


def lowest(bits):
    return bits & -bits


def united(states):
    return np.bitwise_or.reduce(states, axis=1)


def have_gap(counts):
    """Whether, in any of the sets, two counts of one parity each lack the count 2 below them."""
    starts, even = counts & ~(counts << 2), (4**31 - 1) // 3
    return any((part != lowest(part)).any() for part in (starts & even, starts & ~even))


def advance(states, step):
    """A step has, for each new set, the old sets that lead to it and at what cost."""
    reached = np.zeros_like(states)
    for new, arcs in enumerate(step):
        for old, cost in arcs:
            reached[:, new] |= states[:, old] << cost
    return reached[united(reached) > 0]


def ends(states):
    """The least and the greatest count of each parity in each set, together."""
    return united(states & ~(states << 2 & states >> 2))


def far_from_next(marks, distance):
    """The marks that have no other mark less than this distance above them."""
    return marks & ~np.bitwise_or.reduce([marks >> k for k in range(1, distance)])


def shortened(states):
    states = states // lowest(ends(states))[:, None]
    while True:
        marks = ends(states)
        cut = 2 * lowest(far_from_next(marks, LONG + 2))
        long = cut < marks  # or else the cut is after the last end
        if not long.any():
            return states
        below = cut[long, None] - 1
        states[long] = states[long] & below | states[long] >> 2 & ~below


def samples(states):
    """Each state with every choice of LONG or LONG + 2 for its distances of LONG."""
    marks = ends(states)
    pending = far_from_next(marks, LONG) & marks >> LONG
    while pending.any():
        some, mark = pending > 0, lowest(pending)
        below, pending = 8 * mark[some, None] - 1, pending ^ mark
        states = np.concatenate([states, states[some] & below | states[some] << 2 & ~below])
        pending = np.concatenate([pending, pending[some] << 2])
    assert states.max() < 2**60
    return states


def closure(start, steps):
    """For each order of the two values, the shortened states reached; or None if one has a gap.

    `steps[order]` lists (next order, step).
    """
    seen = {order: set() for order in steps}
    frontier = {order: {start} for order in steps}
    while frontier:
        reached = {order: set() for order in steps}
        for order, fresh in frontier.items():
            seen[order] |= fresh
            states = samples(np.array(list(fresh)))
            for following, step in steps[order]:
                after = advance(states, step)
                if have_gap(after) or have_gap(united(after)):
                    return None
                reached[following].update(map(tuple, shortened(after).tolist()))
        frontier = {order: fresh for order in steps if (fresh := reached[order] - seen[order])}
    return seen


def any_costs(prices):
    def arcs(costs):
        return [(old, cost) for old, cost in enumerate(costs) if cost != FORBIDDEN]

    every = itertools.product(prices, repeat=4)
    return (1, 1), {0: [(0, (arcs(costs[:2]), arcs(costs[2:]))) for costs in every]}


def by_order(states, move):
    """move(state, sign) is the next state and the cost. The sign is -1 for a rise."""

    def sign(u, v):
        return (u > v) - (u < v)

    steps = {-1: set(), 0: set()}
    domains = list(itertools.combinations_with_replacement(range(4), 2))
    for (a, b), (c, d) in itertools.product(domains, repeat=2):
        step = [[] for _ in range(2 * states)]
        for (i, u), (j, v), q in itertools.product(
            enumerate([a, b]), enumerate([c, d]), range(states)
        ):
            following, cost = move(q, sign(u, v))
            if cost != FORBIDDEN:
                step[j * states + following].append((i * states + q, cost))
        steps[sign(a, b)].add((sign(c, d), tuple(map(tuple, step))))
    return (1, *[0] * (states - 1)) * 2, {order: sorted(each) for order, each in steps.items()}


def by_comparison(costs):
    """The costs are those of a rise, a tie and a fall; mirrored ones behave alike."""
    return by_order(1, lambda _, sign: (0, costs[1 + sign]))


def peak(rising, sign):
    """A valley is a peak of the negated values."""
    return int(sign < 0) if sign else rising, int(rising and sign > 0)


def inflexion(direction, sign):
    """The direction is 0 at first, and then 1 or 2."""
    following = sign % 3 or direction
    return following, int(direction + following == 3)


#: The rules, under the words that follow their greatest number of states in docs/algorithm.md.
RULES = {
    "states for `b = true`": [any_costs([0, 1])],
    "for two names": [
        by_comparison(costs)
        for costs in itertools.product(range(3), repeat=3)
        if costs[0] <= costs[2]
    ],
    "states for `peak`": [by_order(2, peak)],
    "for `inflexion`": [by_order(3, inflexion)],
}


@pytest.mark.parametrize("words", RULES)
@pytest.mark.full
def test_the_closure_has_no_gap_holds_long_walks_and_is_as_large_as_the_docs_say(words):
    sizes = []
    for start, steps in RULES[words]:
        states = closure(start, steps)
        assert states, steps
        assert_it_holds_long_walks(states, start, steps)
        sizes.append(sum(map(len, states.values())))
    page = " ".join((ROOT / "docs" / "algorithm.md").read_text().split())
    assert f" {max(sizes):,} {words}" in page


def assert_it_holds_long_walks(states, start, steps):
    """The walks shorten nothing on their way, so they test the claim that the samples suffice."""
    rng = random.Random(0)
    for _ in range(10):
        order, state = rng.choice(list(steps)), np.array([start], object)
        for _ in range(30):
            # Repeating a step is what draws the ends apart.
            following, step = rng.choice(steps[order])
            for _ in range(rng.choice([1, 1, 9]) if following == order else 1):
                if not len(after := advance(state, step)):
                    break
                order, state = following, after
                assert tuple(shortened(state)[0]) in states[order]


def test_a_gap_is_a_missing_count_between_two_of_its_parity():
    for counts in range(1 << 10):
        digits = bin(counts)[2:]
        expected = any("0" in digits[parity::2].strip("0") for parity in (0, 1))
        assert have_gap(np.array([counts])) == expected


def test_an_arbitrary_b_has_gaps():
    assert closure(*any_costs([0, 1, FORBIDDEN])) is None
