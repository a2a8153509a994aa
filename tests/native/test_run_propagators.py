"""The fixpoints for runs, against brute force."""

import functools
import itertools
import random

import oracles
import pytest
from cases import ENDS
from fixpoints import values_of

AMOUNTS = {"lengths": [0], "stretches": [1], "counts": [0, 1], "costs": range(-9, 10)}
SPREADS = [[4, 5, 7], [-40, 0, 23], [-40, 0, 24]]  # the last is too wide for a word for each value


def instance_of(rng, kind, ends, length):
    """Half of them have a rule for each value, and the others values that are far apart or near."""
    by_value = rng.random() < 0.5
    values = range(-1, 2) if by_value or kind in ("counts", "costs") else rng.choice(SPREADS)
    shortest = {v: rng.choice([1, 1, 2, 2, 3, length + 2]) for v in values}
    longest = {v: rng.choice([1, 2, 3, 4, length - 1, 99, 99, 99]) for v in values}
    x = [sorted(rng.sample(values, rng.choice([1, 2, 2, 3, 3]))) for _ in range(length)]
    instance = {"constraint": "run_cost", "ends": ends, "x": x}
    if by_value:
        instance |= {"shortest": shortest, "longest": longest}
    else:
        instance |= {"shortest": rng.randint(1, 3), "longest": rng.choice([3, 4, 99])}
    if kind != "stretches":
        instance["cost"] = {v: rng.choices(AMOUNTS[kind], k=rng.randint(1, 5)) for v in values}
    return instance


def solutions_of(instance, uses=None):
    """Of the variables, n among them, that `uses` takes n and x from."""
    if uses is None:
        found = ((oracles.runs_total(instance, x), *x) for x in itertools.product(*instance["x"]))
        return [each for each in found if each[0] is not None]
    tried = itertools.product(instance["n"], *instance["x"])
    return [
        v for v in tried if oracles.runs_total(instance, [v[k] for k in uses[1:]]) == v[uses[0]]
    ]


def projected(solutions):
    return [sorted(set(column)) for column in zip(*solutions, strict=True)]


def dive(rng, solutions):
    """Prunings that end in one solution, and the solutions that are left before and after each."""
    prunings, left = [], [solutions]
    while len(left[-1]) > 1:
        k, domain = rng.choice([e for e in enumerate(projected(left[-1])) if len(e[1]) > 1])
        prunings.append((k, v := rng.choice(domain)))
        left.append([each for each in left[-1] if each[k] != v])
    return prunings, left


@functools.cache
def exact_dives(kind):
    rng, cases, expected = random.Random(kind), [], []
    for ends, length in itertools.product(ENDS, [1, 2, 3, 5, 6, 7, 7, 8] * 8):
        instance = instance_of(rng, kind, ends, length)
        n = sorted({0, *rng.sample(range(-1, 9), rng.choice([3, 5, 10]))})
        prunings, left = dive(rng, [each for each in solutions_of(instance) if each[0] in n])
        cases.append((instance | {"n": n}, None, prunings))
        expected += map(projected, left)
    return cases, expected


@pytest.mark.parametrize("kind", ["lengths", "stretches", "counts"])
def test_lengths_and_counts_are_exact_at_the_root_and_after_pruning(propagate, kind):
    cases, expected = exact_dives(kind)
    assert sum(map(bool, expected)) > 700
    for fixpoint, kept in zip(propagate(cases), expected, strict=True):
        assert values_of(fixpoint) == kept if kept else fixpoint is None
        if fixpoint:  # it leaves exactly when everything is fixed
            assert fixpoint[0] == any(len(domain) > 1 for domain in kept)


def test_costs_are_exact_on_x_against_either_bound(propagate):
    rng, cases, expected = random.Random(0), [], []
    for ends, length, end in itertools.product(ENDS, [1, 2, 4, 6, 7] * 6, [0, -1]):
        instance = instance_of(rng, "costs", ends, length)
        instance["cost"] = {v: [k * 10**7 for k in row] for v, row in instance["cost"].items()}
        solutions = solutions_of(instance)
        bound = rng.choice(solutions or [[0]])[0] + rng.choice([-1, 0, 0, 1])
        n = range(bound, 10**9) if end else range(-(10**9), bound + 1)
        cases.append((instance | {"n": n}, None, []))
        expected.append((end, projected([each for each in solutions if each[0] in n])))
    assert sum(bool(kept) for _, kept in expected) > 150
    for fixpoint, (end, kept) in zip(propagate(cases), expected, strict=True):
        assert bool(fixpoint) == bool(kept)
        if kept:
            ((least, greatest),) = fixpoint[1]
            assert values_of(fixpoint[1:]) == kept[1:]
            assert (least, greatest)[end] == kept[0][end]
            assert least <= kept[0][0] <= kept[0][-1] <= greatest


@pytest.mark.parametrize("kind", AMOUNTS)
def test_with_repeats_and_holes_no_solution_is_lost_and_none_is_made_up(propagate, kind):
    """Each dive fixes every variable, to a solution if there is one or else to anything."""
    rng, cases, expected = random.Random(kind), [], []
    for ends, has_repeats in itertools.product(ENDS, [True, True, False] * 12):
        instance = instance_of(rng, kind, ends, 5)
        instance["n"] = sorted({0, *rng.sample(range(-6, 8), 5)})
        uses = [rng.choice([0, 0, 0, 1]), *rng.choices(range(1, 6), k=7)]
        uses = uses if has_repeats else range(6)
        solutions, domains = solutions_of(instance, uses), [instance["n"], *instance["x"]]
        anything = list(map(rng.choice, domains))
        for goal in (anything, rng.choice(solutions or [anything])):
            prunings = [(k, v) for k, domain in enumerate(domains) for v in domain if v != goal[k]]
            rng.shuffle(prunings)
            cases.append((instance, uses, prunings))
            expected.append(left := solutions)
            for k, v in prunings:
                expected.append(left := [each for each in left if each[k] != v])
    assert sum(map(bool, expected)) > 500
    for fixpoint, left in zip(propagate(cases), expected, strict=True):
        kept = values_of(fixpoint) if fixpoint else [[]] * 6
        assert all(set(a) <= set(b) for a, b in zip(projected(left), kept, strict=False))
        assert left or any(len(domain) != 1 for domain in kept)


@functools.cache
def long_cases():
    rng, instances = random.Random(0), []
    for ends in ["closed", "open", "ring"]:
        x = [sorted({i // 2 % 2, rng.randrange(3)}) for i in range(160)]
        counted = {"n": [63, 64, 66, 79, 128, 129], "x": x, "shortest": 1, "longest": 3}
        instances.append(counted | {"ends": ends})
    for ends, longest in itertools.product(["closed", "open"], [63, 64, 65]):
        x = [[0, 1]] * 9 + [[0]] * 62 + [[0, 1]] * 70
        limits = {"shortest": {0: longest, 1: 4}, "longest": {0: longest, 1: 8}}
        instances.append({"n": [0], "x": x, "cost": {}, "ends": ends} | limits)
    return instances, list(map(oracles.projections_by_count_sets, instances))


def test_counts_and_lengths_past_one_word(propagate):
    instances, expected = long_cases()
    assert all(kept[0] for kept in expected)
    assert list(map(values_of, propagate([(each, None, []) for each in instances]))) == expected
