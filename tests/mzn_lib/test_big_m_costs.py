"""A big-M cost stands for "not allowed", and the bounds of the total rule it out."""

import pytest
from cases import FAULTS
from harness import ENCODINGS, STOCK, on

import seqbin_py as sb

MODEL = """include "change_cost.mzn"; int: M; int: sign; string: e; array[1..30] of var 1..3: x;
array[int, int] of int: setup = array2d(1..3, 1..3, [sign * k | k in [0, 1, M, 4, 0, 2, 3, M, 0]]);
constraint x[1] = 1 /\\ x[30] = 3 /\\ forall(i in 5..29)(x[i] = 3);
"""
BOUND = "constraint -99 <= total /\\ total <= 99; solve minimize sign * total;"
WAYS = {
    "bounded afterwards": "var int: total; constraint change_cost(total, x, setup, e);",
    "function": "var int: total = change_cost(x, setup, e);",
    "idle": "var int: total = change_cost([x[i] | i in 1..30 where i != 9 + x[2]], setup, e);",
    "reified": "var int: total; var bool: b; constraint b <-> change_cost(total, x, setup, e);"
    "constraint b \\/ x[2] < x[3]; constraint b \\/ x[2] >= x[3];",
}


@on(*STOCK, "highs", "seqbin")
def test_a_set_up_of_a_hundred_million(solver):
    assert sb.solve(FAULTS / "big_m.mzn", solver=solver).objective == 3


@pytest.mark.full
@on(*STOCK, "highs", "seqbin")
@pytest.mark.parametrize("way", WAYS)
def test_no_encoding_overflows(solver, way):
    base = sb.instance(MODEL + WAYS[way] + BOUND, solver=solver)
    sizes = [(10**8, 1), (10**12, -1), (2**62, 1), (10**8, -1), (10**9, 1), (10**15, 1)]
    for encoding, (big_m, sign) in zip(ENCODINGS, sizes, strict=True):
        with base.branch() as branch:
            branch["M"], branch["sign"], branch["e"] = big_m, sign, encoding
            found = branch.solve(60)
        assert (found.status.name, found.objective) == ("OPTIMAL_SOLUTION", 3), encoding


@on("native gecode", "chuffed")
def test_one_that_the_bounds_allow_is_paid(solver):
    model = MODEL + "constraint x[2] = 3; var 0..1000000: total = change_cost(x, setup, e);"
    data = {"M": 10**6, "sign": 1, "e": "auto"}
    assert sb.solve(model + "solve minimize total;", data, solver).objective == 10**6
