"""The fixpoints for pairs and turns, against the Python filter."""

import random

import harness
import oracles
from cases import PLAIN_ROWS, build, domains, random_instance
from fixpoints import values_of


def test_it_equals_the_filter_at_the_root_and_after_pruning(propagate):
    rng = random.Random(0)
    cases, expected = [], []
    for row in [*PLAIN_ROWS, *oracles.TURNS]:
        for length, values, width in (
            [(5, range(3), 3)] * 40 + [(9, range(-5, 15), 12)] * 15 + [(140, range(3), 3)] * 3
        ):
            instance = random_instance(rng, row, length, values, width)
            if length > 100:
                instance["x"] = [sorted({*domain, 1}) for domain in instance["x"]]
                instance["n"] = sorted(rng.sample(range(length), 30))
            constraint, prunings = build(instance), []
            expected.append(kept := domains(constraint.filter()))
            while len(prunings) < 25 and (choices := [k for k, d in enumerate(kept) if len(d) > 1]):
                k = rng.choice(choices)
                prunings.append((k, rng.choice(kept[k])))
                n, *x = ([v for v in d if (j, v) != prunings[-1]] for j, d in enumerate(kept))
                expected.append(kept := domains(constraint.with_domains(n, x).filter()))
            cases.append((instance, None, prunings))
    for fixpoint, kept in zip(propagate(cases), expected, strict=True):
        assert values_of(fixpoint) == kept if kept[0] else fixpoint is None
        if fixpoint:  # it leaves exactly when everything is fixed
            assert fixpoint[0] == any(len(domain) > 1 for domain in kept)


def test_a_repeated_variable_reaches_at_least_the_filters_own_fixpoint(propagate):
    rng = random.Random(1)
    cases, expected = [], []
    for row in list(PLAIN_ROWS) * 40:
        instance = random_instance(rng, row, 4, range(4), 4)
        uses = [0, *rng.choices(range(5), k=6)]
        kept, previous = [instance["n"], *instance["x"]], None
        while kept != previous and all(kept):
            previous = list(kept)
            n, *x = (kept[k] for k in uses)
            for k, domain in zip(
                uses, domains(build(instance | {"n": n, "x": x}).filter()), strict=True
            ):
                kept[k] = [v for v in kept[k] if v in domain]
        cases.append((instance, uses, []))
        expected.append(kept if all(kept) else None)
    for (instance, uses, _), fixpoint, kept in zip(cases, propagate(cases), expected, strict=True):
        if fixpoint and kept and values_of(fixpoint) == kept:
            continue
        # Where the ends that are left are one variable, it prunes as for a ring, which is more.
        assert kept or not fixpoint
        solutions = harness.expected(instance, "root", uses)
        for k, domain in enumerate(values_of(fixpoint) if fixpoint else [[]] * 5):
            assert (
                {solution[k] for solution in solutions} <= set(domain) <= set((kept or [[]] * 5)[k])
            )


def test_a_ring_is_exact(propagate):
    rng = random.Random(2)
    cases, expected = [], []
    for row in ["ring =", "ring !=", "ring <"] * 60:
        instance = random_instance(rng, row, 6, range(4), 4)
        cases.append((instance, [*range(7), 1], []))
        expected.append(kept if (kept := oracles.projections(instance))[0] else None)
    assert [fixpoint and values_of(fixpoint) for fixpoint in propagate(cases)] == expected


def test_costs_are_exact_on_x_against_either_bound(propagate):
    rng = random.Random(3)
    cases, expected = [], []
    for k in range(120):
        instance = random_instance(rng, "costs", 7, range(4), 4)
        instance["cost"] = {pair: rng.randint(0, 1000) for pair in instance["cost"]}
        totals = oracles.reachable(instance)
        n = range(rng.choice(totals[:5]) + 1) if k % 2 else range(rng.choice(totals[-5:]), 9999)
        cases.append((instance | {"n": n}, None, []))
        expected.append((k % 2 - 1, oracles.projections_by_count_sets(instance | {"n": n})))
    for fixpoint, (end, (totals, *x)) in zip(propagate(cases), expected, strict=True):
        n, *kept = values_of(fixpoint)
        assert (n[end], kept) == (totals[end], x)
        assert set(totals) <= set(n)


def test_wide_domains_get_bounds(propagate):
    most = 10**9  # Gecode's own headers overflow, harmlessly, on a domain wider than 31 bits
    wide = range(-most, most + 1)
    cases = [
        {"constraint": "change", "relation": "<", "n": [3], "x": [wide] * 4},
        {"constraint": "smooth", "tolerance": 10**8, "n": [0], "x": [[5], wide, wide]},
        {
            "constraint": "increasing_nvalue",
            "n": range(9),
            "x": [[0], wide, [7], wide, range(10**8, 10**9)],
        },
        {"constraint": "change", "relation": "!=", "n": [0], "x": [wide, wide, [3, 9]]},
        {
            "constraint": "change",
            "relation": "<",
            "n": [1],
            "x": [range(10**7, 10**8), range(10**7)],
        },
    ]
    rising, near, sorted_, equal, impossible = propagate([(case, None, []) for case in cases])
    assert rising[2:] == [[[-most + i, most - 3 + i]] for i in range(4)]
    assert near[3:] == [[[5 - 10**8, 5 + 10**8]], [[5 - 2 * 10**8, 5 + 2 * 10**8]]]
    assert sorted_[1:4] == [[[1, 5]], [[0, 0]], [[0, 7]]]
    assert values_of(equal) == [[0], [3, 9], [3, 9], [3, 9]]  # bounds first, and then values
    assert impossible is None
