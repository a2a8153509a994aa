"""change_cost: where the size of the costs matters, and where it must not."""

import collections
import itertools
import random

import numpy as np
import oracles
import pytest
from cases import build, domains, random_instance

import seqbin_py as sb


def large_costs(seed, length=6, **more):
    rng = random.Random(seed)
    instance = random_instance(rng, "costs", length, range(5), 4) | more
    return instance | {"cost": {pair: rng.randint(-(10**15), 10**15) for pair in instance["cost"]}}


@pytest.mark.parametrize("more", [{}, {"idle": 0}], ids=["plain", "idle"])
def test_few_totals_are_exact_however_large(more):
    for seed in range(20):
        instance = large_costs(seed, **more)
        totals = oracles.reachable(instance)
        middle = totals[len(totals) // 2]
        for n in [range(totals[0], middle + 1), range(middle, 10**17), totals[1::3], [middle + 1]]:
            constraint, found = build(instance | {"n": n}), oracles.solutions(instance | {"n": n})
            assert domains(constraint.filter()) == oracles.projections(instance | {"n": n})
            assert constraint.count() == len(found)
            if found:
                total, plan = constraint.solution()
                assert (total, *plan) in found
                assert total == min(found)[0]


def cheapest_through(cost, x):
    def sweep(rows, price):
        layers = [dict.fromkeys(rows[0], 0)]
        for row in rows[1:]:
            layers.append({w: min(k + price(v, w) for v, k in layers[-1].items()) for w in row})
        return layers

    before, after = sweep(x, lambda v, w: cost[v][w]), sweep(x[::-1], lambda v, w: cost[w][v])
    return [{v: p[v] + s[v] for v in p} for p, s in zip(before, after[::-1], strict=True)]


def test_a_bound_on_one_side_takes_any_costs_and_any_other_domain_names_that_remedy():
    rng = random.Random(0)
    cost = [[rng.randint(-(10**12), 10**12) for _ in range(12)] for _ in range(12)]
    x = [sorted(rng.sample(range(12), 7)) for _ in range(300)]
    through = cheapest_through(cost, x)
    least = min(through[0].values())
    bound = least + 10**12
    constraint = sb.change_cost(range(-(10**17), bound + 1), x, cost)
    result = constraint.filter()
    assert result.x == [[v for v in row if row[v] <= bound] for row in through] != x
    assert (result.n[0], result.gac) == (least, False)  # it may keep totals that no plan has
    assert constraint.solution()[0] == sb.change_cost(None, x, cost).solution()[0] == least
    mirrored = sb.change_cost(range(-bound, 10**17), x, -np.array(cost))
    assert mirrored.filter().x == result.x
    with pytest.raises(sb.SeqBinError, match="Give only an upper bound"):
        constraint.with_domains(n=range(0, 10)).filter()


def test_each_way_to_give_costs():
    matrix, x = [[0, 5], [2, 0]], [0, 1, [0, 1], 0]
    pairs = {(v, w): matrix[v][w] for v, w in itertools.product(range(2), repeat=2)}
    sparse = collections.defaultdict(int, {(0, 1): 5, (1, 0): 2})
    for cost in [matrix, np.array(matrix, np.uint8), pairs, sparse, lambda v, w: matrix[v][w]]:
        assert sb.change_cost(None, x, cost).filter().n == [7]


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        ([[0, 1]], "must be square"),
        ([[0]], "indexed by the values 0..0, but x has the value 1"),
        ([[0, float("inf")], [1, 0]], "row 0, column 1: inf is not"),
        ({(0, 0): 1}, r"no entry for the pair \(0, 1\)"),
        (lambda v, w: None, r"cost\(0, [01]\)"),
        ("!=", "a callable, a mapping from pairs or a 2-D array"),
        ([[0, 2**62], [1, 0]], "the total could reach"),
    ],
)
def test_bad_costs(cost, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.change_cost(None, [0, [0, 1]], cost).filter()


@pytest.mark.parametrize("row", ["ring <", "costs", "idle smooth"])
def test_the_papers_method_refuses_what_it_does_not_cover(row):
    instance = random_instance(random.Random(0), row, 9)
    with pytest.raises(sb.SeqBinError, match="paper"):
        build(instance).filter("paper")
