"""How much each encoding propagates, measured by Gecode's failures while it enumerates."""

import random

import oracles
import pytest
from cases import PAPER_IS_GAC, ROWS, feasible_instance
from harness import Case, on, session
from test_solutions import wide_instance


def shuffled(instance, seed):
    return random.Random(seed).sample(range(len(instance["x"]) + 1), len(instance["x"]) + 1)


def failures(check, *seeded):
    """Of all the (instance, seed) together."""
    return check(*(Case(each, order=shuffled(each, seed)) for each, seed in seeded))["failures"]


@pytest.mark.parametrize(
    ("solver", "encoding"),
    [
        ("native gecode", "regular"),
        ("embedded gecode", "regular"),
        ("seqbin", "auto"),
        ("seqbin sanitized", "auto"),
    ],
    indirect=["solver"],
)
def test_gac_never_fails(solver, encoding):
    with session(solver, encoding) as check:
        assert (
            failures(check, *((feasible_instance(k, row, 7), k) for k, row in enumerate(ROWS))) == 0
        )


@on("native gecode", "embedded gecode")
def test_dp_never_fails_where_the_paper_is_gac(solver):
    seeded = [(wide_instance(row, 1, interval=True), 1) for row in PAPER_IS_GAC]
    seeded += [
        (feasible_instance(k, row, 7, interval=True), k) for row in PAPER_IS_GAC for k in range(2)
    ]
    with session(solver, "dp") as check:
        assert failures(check, *seeded) == 0


def failures_under_the_paper(instance, order):
    """Gecode's search, v = min or v != min, with the paper's filter run once at each node."""
    kept = oracles.paper_domains(instance)
    if not kept[0]:
        return 1
    k = next((k for k in order if len(kept[k]) > 1), None)
    if k is None:
        return int(oracles.count_of(instance, [d[0] for d in kept[1:]]) != kept[0][0])
    halves = ([*kept[:k], part, *kept[k + 1 :]] for part in (kept[k][:1], kept[k][1:]))
    return sum(failures_under_the_paper(instance | {"n": n, "x": x}, order) for n, *x in halves)


@on("native gecode")
def test_dp_is_as_strong_as_the_paper_elsewhere(solver):
    rows = [
        "change =",
        "change !=",
        "smooth",
        "seq_bin pairs true",
        "seq_bin pairs <=",
        "increasing_nvalue",
    ]
    with session(solver, "dp") as check:
        for row in rows:
            instances = [feasible_instance(seed, row, 7) for seed in range(6)]
            instances += [wide_instance(row)] * (row in rows[:3])
            for seed, instance in enumerate(instances):
                bound = failures_under_the_paper(instance, shuffled(instance, seed))
                assert failures(check, (instance, seed)) <= bound, (row, seed)


@on("native gecode")
def test_the_sum_does_fail(solver):
    """So the counts above can tell a weak encoding from a strong one."""
    seeded = [(feasible_instance(k, row, 7), k) for k, row in enumerate(PAPER_IS_GAC)]
    with session(solver, "sum") as check:
        assert failures(check, *seeded) > 0
