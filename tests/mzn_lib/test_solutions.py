"""Every constraint, encoding and solver against brute force: the same solutions, each once."""

import itertools
import random

import oracles
import pytest
from cases import KNOWN, LIBRARY_ROWS, PLAIN_ROWS, feasible_instance, random_instance
from harness import CONTEXTS, ENCODINGS, OLDER, STOCK, Case, on, session

pytestmark = pytest.mark.filterwarnings("ignore:model inconsistency")
AS_MIP = ["native gecode as mip", "embedded gecode as mip"]
EVERY_PAIRING = pytest.mark.parametrize(
    ("solver", "encoding"),
    [
        pytest.param(
            solver, each, marks=[pytest.mark.full] * (solver == "chuffed" and each != "auto")
        )
        for solver in [*STOCK, *OLDER]
        for each in ENCODINGS
    ]
    + [(solver, "auto") for solver in ["seqbin", "seqbin sanitized", *AS_MIP]],
    indirect=["solver"],
)
ONE_OF_EACH = ["change !=", "smooth", "increasing_nvalue", "seq_bin pairs pairs"]
ONE_OF_EACH += ["ring <", "costs", "idle change =", "idle costs", "inflexion", "stretches by value"]
ONE_OF_EACH += ["run_lengths ring", "run_cost open"]


@EVERY_PAIRING
def test_every_row_in_every_context(solver, encoding):
    with session(solver, encoding) as check:
        instances = [feasible_instance(0, row, 4) for row in LIBRARY_ROWS]
        check(*(Case(instance, each) for instance in instances for each in CONTEXTS))


@EVERY_PAIRING
def test_short_infeasible_constant_and_repeated(solver, encoding):
    rng = random.Random(1)
    cases = [Case(KNOWN[k]["instance"]) for k in (2, 5, 8, 9, 10, 13)]
    for k, row in enumerate(ONE_OF_EACH):
        instance = random_instance(rng, row, 3, range(4), width=4) | {"n": [0, 1, 2, 3]}
        # x[0] twice in a row and once more later; then n as a variable of x as well.
        cases += [Case(instance, "root", [0, 1, 1, 2, 3, 1])]
        cases += [Case(instance, CONTEXTS[k % 4], [0, 1, 0, 2, 3])]
    with session(solver, encoding) as check:
        check(*cases)


@on("native gecode", "chuffed", "seqbin", *AS_MIP)
def test_the_forms_for_a_count_of_0_sparse_tables_and_free_rows(solver):
    rng, cases = random.Random(2), []
    for row in [*PLAIN_ROWS, "change pairs", "ring pairs", "ring <", *oracles.TURNS]:
        instance = random_instance(rng, row, 3, range(4)) | {"x": [[0, 1, 2, 3]] * 3}
        fewest = int(instance["constraint"] in ("seq_bin", "increasing_nvalue"))
        if oracles.solutions(banning := instance | {"n": [fewest]}):
            cases.append(Case(banning))
        cases.append(Case(instance | {"x": [[0, 1]] * 4, "n": [0, 1, 2]}))
    for name in oracles.TURNS:
        cases.append(Case({"constraint": name, "n": range(4), "x": [[-1, 0, 2]] * 5}))
    for usual, odd in [(0, 4), (3, -2), (1, 0)]:
        cost = dict.fromkeys(itertools.product(range(3), repeat=2), usual)
        cost |= {(0, 2): odd, (1, 1): 2 * odd}
        instance = {"constraint": "change_cost", "cost": cost, "x": [[0, 1, 2]] * 4}
        cases.append(Case(instance | {"n": range(-9, 13)}))
    with session(solver, "auto") as check:
        check(*cases)


@on("native gecode", "embedded gecode")
def test_a_last_run_that_is_free(solver):
    """As for a unit's starts: only a rest that ends is paid for, by its length."""
    instance = {"constraint": "run_cost", "x": [[0, 1]] * 7, "n": range(30)}
    instance["cost"] = {0: [2, 5, 5, 9, 9, 9, 9, 9, 0], 1: [3] * 8 + [1]}
    with session(solver, "flow") as check:
        check(*(Case(instance | {"ends": ends}) for ends in ("open end", "open")))


def wide_instance(row, seed=0, **options):
    """Two domains are past the width at which dp and flow change their steps."""
    rng = random.Random(seed)
    instance = feasible_instance(seed, row, 4, values=range(-20, 25), **options)
    for i in (1, 2):
        instance["x"][i] = sorted({*instance["x"][i], *rng.sample(range(-20, 25), 33)})
    instance["x"][0] = instance["x"][0][:2]
    return instance


@on(*STOCK)
@pytest.mark.parametrize("encoding", ["dp", "flow"])
@pytest.mark.full
def test_wide_domains(solver, encoding):
    rows = ["change !=", "change =", "change <", "smooth", "increasing_nvalue", "seq_bin < !="]
    cases = [Case(wide_instance(row)) for row in rows]
    # Equal domains give equal arguments, for which MiniZinc shares a function's variables.
    same = {"n": [1], "x": [list(range(8))] * 3}
    cases += [Case(same | {"constraint": "change", "relation": "<"})]
    cases += [Case(same | {"constraint": "smooth", "tolerance": 2})]
    with session(solver, encoding) as check:
        check(*cases)


@on("embedded gecode")
@pytest.mark.parametrize("encoding", ["auto", "cuts", "flow", "dp", "regular"])
@pytest.mark.full
def test_several_compilation_passes(solver, encoding):
    """A later pass inherits bounds by each variable's place in the source, over smaller domains."""
    with session(solver, encoding) as check:
        check(*(Case(feasible_instance(2, row, 6)) for row in ONE_OF_EACH), optimisation_level=3)
