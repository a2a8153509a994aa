"""`run_starts` against its definition, amid implications and other calls on the same x."""

import itertools
import random

import oracles
import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb

MODEL = """include "run_starts.mzn"; include "run_lengths.mzn"; include "run_cost.mzn";
set of int: P = 1..4; set of int: I = 0..4; set of int: V = 0..2;
array[P, I] of set of int: d; array[P, I] of int: hint; array[P, I] of int: reward;
array[P, V, I] of int: price; array[P] of int: shortest;
array[P, I] of var V: x; array[P, I] of var bool: t; array[P] of var int: total :: add_to_output;
constraint forall(p in P, i in I)(x[p, i] in d[p, i] /\\ (t[p, i] -> x[p, i] = hint[p, i]));
constraint forall(p in P)(
  run_lengths(x[p, ..], shortest[p], 4, "open") /\\ run_count(x[p, ..], 1) <= 2 /\\
  total[p] = sum(v in V, i in I)(price[p, v, i] * run_starts(x[p, ..], v)[i]) -
    sum(i in I)(reward[p, i] * t[p, i]));
solve minimize sum(total);"""


def starts(x, v):
    return [int(w == v != u) for u, w in zip([None, *x], x, strict=False)]


def part(rng, shortest):
    """Its data, and its optimum."""
    forms = rng.choice([[[0, 1]], [[1, 2]], [[0, 1, 2], [0, 1, 2], [0, 1], [1]]])
    d = [rng.choice(forms) for _ in range(5)]
    hint, reward = [rng.choice(each) for each in d], rng.choices(range(3), k=5)
    price = [rng.choices(range(-4, 5), k=5) for _ in range(3)]
    rule = {"constraint": "run_lengths", "ends": "open", "shortest": shortest, "longest": 4}
    best = min(
        sum(p * s for v in range(3) for p, s in zip(price[v], starts(x, v), strict=True))
        - sum(r for r, v, w in zip(reward, x, hint, strict=True) if v == w)
        for x in itertools.product(*d)
        if oracles.count_of(rule, x) and sum(starts(x, 1)) <= 2
    )
    return {"d": list(map(set, d)), "hint": hint, "reward": reward, "price": price}, best


@on("highs", *BOTH_VERSIONS)
@pytest.mark.parametrize("level", [1, pytest.param(2, marks=pytest.mark.full)])
def test_optima_amid_implications(solver, level):
    rng, shortest = random.Random(level), [1, 2] * 2
    parts, optima = zip(*(part(rng, k) for k in shortest), strict=True)
    data = {key: [each[key] for each in parts] for key in parts[0]} | {"shortest": shortest}
    # With its total bounded, each part is settled apart from the others.
    bounds = "".join(f"constraint total[{p}] <= {best};" for p, best in enumerate(optima, 1))
    result = sb.solve(MODEL + bounds, data, solver, optimisation_level=level)
    assert (result.status.name, tuple(result["total"])) == ("OPTIMAL_SOLUTION", optima)


@on("native gecode", "embedded gecode")  # Chuffed crashes on a variable with no bounds
@pytest.mark.full
def test_enums_constants_no_bounds_no_entries_and_a_negation(solver):
    model = """include "run_starts.mzn"; enum Day = {Mo, Tu, We}; enum Mode = {Off, Low, High};
    array[Day] of var Mode: x :: add_to_output; var int: y :: add_to_output;
    array[Day] of var int: s :: add_to_output = run_starts(x, Low);
    array[int] of var int: u :: add_to_output = run_starts([y, 1, y], 1);
    array[1..0] of var Mode: none;
    constraint y * y <= 1 /\\ sum(run_starts(none, Low)) = 0;
    constraint assert(run_starts([2, 2, 1, 2], 2) = [1, 0, 0, 1], "constants");
    constraint not (run_starts(x, High)[We] = 1);"""
    found = sb.solve(model, solver=solver, all_solutions=True).solution
    assert sorted((s.x, s.y, s.s, s.u) for s in found) == [
        (list(x), y, starts(x, "Low"), starts([y, 1, y], 1))
        for x in itertools.product(["High", "Low", "Off"], repeat=3)
        for y in (-1, 0, 1)
        if not starts(x, "High")[2]
    ]


@on("embedded gecode")  # 2.6 aborts on an open slice of any function's result
def test_open_slices_and_questions_about_the_result(solver):
    model = """include "run_starts.mzn"; array[0..3] of var 1..3: x; var bool: b;
    constraint sum(run_starts(x, 2)[2..]) >= 1 /\\ (b <-> sum(run_starts(x, 1)[..<3]) = 2);
    constraint sum(reverse(run_starts(x, 3))[2..]) <= 1 /\\ ub_array(run_starts(x, 3)) = 1;
    constraint index_set(run_starts(x, 2)) = 0..3 /\\ length(run_starts(x, 2)[..]) = 4;"""
    found = sb.solve(model, solver=solver, all_solutions=True).solution
    assert sorted((s.x, s.b) for s in found) == [
        (list(x), sum(starts(x, 1)[:3]) == 2)
        for x in itertools.product([1, 2, 3], repeat=4)
        if any(starts(x, 2)[2:]) and sum(starts(x, 3)[:2]) <= 1
    ]


@on("highs")
@pytest.mark.full
def test_a_mip_solver_shares_the_starts_of_the_other_calls(solver):
    model = """include "run_starts.mzn"; include "run_lengths.mzn"; array[1..40] of var 0..1: x;
    constraint run_lengths(x, 3, 9, "open"); solve maximize sum(x);"""

    def rows(more):
        return sb.solve(model + more, solver=solver).statistics["flatIntConstraints"]

    # Starts of its own would take three inequalities for each position.
    assert rows("constraint sum(run_starts(x, 1)) <= 4;") - rows("") <= 41
