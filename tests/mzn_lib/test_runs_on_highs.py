"""HiGHS cannot list solutions, so the constraints on runs are compared by their optima."""

import itertools

import oracles
import pytest
from cases import ENDS
from harness import ENCODINGS, on

import seqbin_py as sb

X = [[0, 1], [0, 1, 2], [0, 1, 2], [0, 2], [0, 1, 2], [0, 1, 2]]
COST = {0: [7, 1, 4], 1: [-2, 5, 3], 2: [6, -3, 9]}
LIMITS = {"shortest": {0: 2, 1: 3, 2: 1}, "longest": {0: 3, 1: 4, 2: 2}}
MODEL = """include "run_cost.mzn"; include "run_lengths.mzn";
string: e; int: sign; array[int] of string: ends; array[1..6] of set of int: d;
array[0..2, 1..3] of int: cost; array[0..2] of int: shortest; array[0..2] of int: longest;
array[1..5, 1..6] of var 0..2: x; array[1..5] of var -99..99: total;
constraint forall(k in 1..5)(
  forall(i in 1..6)(x[k, i] in d[i]) /\\ run_cost(total[k], x[k, ..], cost, ends[k], e) /\\
  run_lengths(x[k, ..], shortest, longest, ends[k], e));
solve minimize sign * sum(total);"""


def totals(ends):
    return {
        x: oracles.count_of({"constraint": "run_cost", "ends": ends, "cost": COST}, list(x))
        for x in itertools.product(*X)
        if oracles.count_of({"constraint": "run_lengths", "ends": ends} | LIMITS, list(x))
    }


@on("highs")
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(("sign", "best"), [(1, min), (-1, max)])
@pytest.mark.full
def test_each_kind_of_end_has_the_optimum_of_brute_force(solver, encoding, sign, best):
    data = {"e": encoding, "sign": sign, "ends": ENDS, "d": list(map(set, X)), "cost": COST}
    result = sb.solve(MODEL, data | LIMITS, solver)
    assert result.status.name == "OPTIMAL_SOLUTION"
    for ends, x, total in zip(ENDS, result["x"], result["total"], strict=True):
        allowed = totals(ends)
        assert total == allowed[tuple(x)] == best(allowed.values()), ends
