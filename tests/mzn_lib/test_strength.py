"""How much each encoding propagates, measured by Gecode's failures while it enumerates."""

import itertools
import random
import warnings

import oracles
import pytest
from cases import PAPER_IS_GAC, PLAIN_ROWS, STATE_ROWS, feasible_instance, random_instance
from harness import Case, on, session
from test_solutions import wide_instance

import seqbin_py as sb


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
    rows = [*PLAIN_ROWS, *list(STATE_ROWS) * 3]
    seeded = [(feasible_instance(k, row, 7), k) for k, row in enumerate(rows)]
    with session(solver, encoding) as check:
        assert failures(check, *seeded) == 0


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


def extremes(row, seed, length, width):
    """An instance, and the least and the greatest count that its domains reach."""
    instance = random_instance(random.Random(f"{seed} {row}"), row, length, range(6), width)
    counts = oracles.reachable(instance)
    return instance, counts[0], counts[-1]


@on("native gecode")
@pytest.mark.parametrize("row", [row for row in PLAIN_ROWS if row.startswith(("change", "smooth"))])
def test_cuts_refute_a_count_past_either_extreme_with_no_search(solver, row):
    """With short windows and with long ones."""
    for instance, least, greatest in [extremes(row, 0, 30, 3), extremes(row, 1, 90, 6)]:
        for n in (least - 1, greatest + 1):
            with warnings.catch_warnings(action="ignore"):  # "model inconsistency detected"
                result = sb.solve(whole(instance, "cuts") + f"constraint n = {n};", time_limit=60)
            assert (result.status.name, result.statistics.get("nodes", 0)) == ("UNSATISFIABLE", 0)


def whole(instance, encoding):
    arguments = (
        f'x, "{instance["relation"]}"' if "relation" in instance else f"{instance['tolerance']}, x"
    )
    domains = ", ".join(str(set(domain)) for domain in instance["x"])
    return f"""include "seq_bin_globals.mzn"; array[int] of set of int: d = [{domains}];
    array[index_set(d)] of var 0..20: x; constraint forall(i in index_set(d))(x[i] in d[i]);
    var 0..99: n; constraint {instance["constraint"]}(n, {arguments}, "{encoding}");"""


@on("highs")
@pytest.mark.parametrize(("row", "goal"), [("change !=", min), ("change <", max), ("smooth", min)])
def test_flow_needs_no_branching(solver, row, goal):
    instance = random_instance(random.Random(row), row, 25, range(20), 12)
    counts = oracles.reachable(instance)
    result = sb.solve(whole(instance, "flow") + f"solve {goal.__name__}imize n;", solver=solver)
    assert result.objective == goal(counts)
    assert result.statistics["nodes"] <= 1


@on("native gecode", "embedded gecode")
def test_the_slack_automaton_keeps_every_solution(solver):
    """Auto adds it to cuts past the size at which it takes regular: here 15 values, 40 long."""
    cases = []
    for row in ["change !=", "change <", "smooth", "seq_bin pairs true", "seq_bin = pairs"]:
        rng = random.Random(row)
        while True:
            instance = random_instance(rng, row, 40, range(15), 1) | {"n": list(range(41))}
            for i in rng.sample(range(40), 9):
                instance["x"][i] = sorted({*instance["x"][i], *instance["x"][i - 1]})
            if row == "seq_bin = pairs":
                instance["b"] += [[d[0], e[0]] for d, e in itertools.pairwise(instance["x"])]
            if len({v for domain in instance["x"] for v in domain}) == 15:
                break
        cases.append(Case(instance))
    with session(solver, "auto") as check:
        check(*cases)
