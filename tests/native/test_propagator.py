"""The propagator's fixpoints, against the Python filter."""

import json
import math
import random
import subprocess
from pathlib import Path

import harness
import oracles
import pytest
from cases import PLAIN_ROWS, build, domains, random_instance

from seqbin_py.solving.native_solver import compile_program


@pytest.fixture(params=[False, True], ids=["plain", "sanitized"])
def propagate(request, built_once):
    def make(folder):
        compile_program([Path(__file__).with_name("propagate.cpp")], folder / "propagate")

    program = built_once("propagate", make, request.param) / "propagate"

    def run(cases):
        """Each case is (instance, uses, prunings). Yields each fixpoint in turn."""
        text = "\n".join(" ".join(map(str, numbers(*case))) for case in cases)
        done = subprocess.run([program], input=text, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return map(json.loads, done.stdout.splitlines())

    return run


def rule_of(instance):
    _, counted, allowed = oracles.meaning(instance)

    def cost(u, v):
        return int(counted(u, v)) if allowed(u, v) else -1

    if "cost" in instance:
        side = math.isqrt(len(instance["cost"]))
        return [-1, 0, side, *instance["cost"].values()]
    if all(isinstance(instance.get(name, ""), str) for name in "cb"):
        t = instance.get("tolerance", 0)
        return [t, cost(0, t + 1), cost(0, 0), cost(t + 1, 0)]
    values = [v for domain in [instance["n"], *instance["x"]] for v in domain]
    span = range(min(values), max(values) + 1)
    return [-1, span[0], len(span), *(cost(u, v) for u in span for v in span)]


def numbers(instance, uses, prunings):
    def listed(items):
        return [len(items), *items]

    variables = [instance["n"], *instance["x"]]
    ends = [
        [d[0], d[-1]] if isinstance(d, range) else [end for v in d for end in (v, v)]
        for d in variables
    ]
    return [
        *listed(rule_of(instance)),
        oracles.meaning(instance)[0],
        len(variables),
        *(number for each in ends for number in listed(each)),
        *listed(uses or range(len(variables))),
        *listed([number for pruning in prunings for number in pruning]),
    ]


def values_of(fixpoint):
    return [[v for lo, hi in runs for v in range(lo, hi + 1)] for runs in fixpoint[1:]]


def test_it_equals_the_filter_at_the_root_and_after_pruning(propagate):
    rng = random.Random(0)
    cases, expected = [], []
    for row in PLAIN_ROWS:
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
