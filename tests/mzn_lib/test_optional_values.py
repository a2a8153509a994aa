"""Entries that are absent, present or undecided, however and whenever that is settled."""

import itertools

import oracles
import pytest
from cases import FAULTS
from harness import BOTH_VERSIONS, ENCODINGS, OLDER, on

import seqbin_py as sb

pytestmark = pytest.mark.filterwarnings("error::minizinc.error.MiniZincWarning")
EVERY_VERSION = on(*BOTH_VERSIONS, *OLDER)
# Left to itself, the Gecode in 2.7's build does not search on optional variables.
SEARCH = """solve :: int_search([bool2int(occurs(y)) | y in x] ++ [deopt(y) | y in x],
  input_order, indomain_min) satisfy;"""


@EVERY_VERSION
def test_an_absent_entry_is_no_zero(solver):
    found = sb.solve(FAULTS / "absent_zero.mzn", solver=solver, all_solutions=True)
    assert [(s.x, s.n) for s in found.solution] == [([2, None, 2], 0)]
    assert sb.solve(FAULTS / "absent_zero_optimum.mzn", solver=solver).objective == 0


@EVERY_VERSION
def test_enum_entries_that_are_all_absent(solver):
    assert sb.solve(FAULTS / "all_idle_enum.mzn", solver=solver)["cost"] == 0


@EVERY_VERSION
@pytest.mark.parametrize("spelling", ["occurs after", "differs before", "occurs before"])
def test_entries_that_are_known_to_occur(solver, spelling, request):
    """docs/solvers.md has the fault of 2.6 and 2.7 that the last spelling meets."""
    *head, settle, call = (FAULTS / "occurs_zero_264.mzn").read_text().splitlines()
    if spelling == "occurs after":
        settle, call = call, settle
    elif spelling == "differs before":
        settle = "constraint x[1] != <> /\\ x[2] != <>;"
    elif request.node.callspec.params["solver"] in ("native gecode", "gecode 2.7.6"):
        settle = f"constraint forall(y in x)(deopt(y) >= 0); {settle}"
    found = sb.solve("\n".join([*head, settle, call, SEARCH]), solver=solver, all_solutions=True)
    assert sorted((s.x, s.n) for s in found.solution) == [
        ([v, w], int(v != w)) for v in range(3) for w in range(3)
    ]


@EVERY_VERSION
@pytest.mark.parametrize("values", [range(2), range(-1, 1), range(1, 3)], ids=str)
@pytest.mark.parametrize("when", ["before", "after"])
def test_every_encoding_on_entries_settled_each_way(solver, values, when):
    settle = f"constraint absent(x[2]) /\\ x[3] = {values[1]} /\\ x[4] = <> /\\ x[5] != <>;"
    calls = """constraint forall(k in index_set(e))(
      change(n[k, 1], x, "<=", e[k]) /\\ change_cost(n[k, 2], x, cost, e[k]));"""
    model = f"""include "change.mzn"; include "change_cost.mzn";
    set of int: V = {values[0]}..{values[1]}; array[int] of string: e;
    array[1..6] of var opt V: x; array[index_set(e), 1..2] of var -99..99: n;
    array[V, V] of int: cost = array2d(V, V, [3, -1, 4, 2]);
    {settle + calls if when == "before" else calls + settle}"""
    cost = dict(zip(itertools.product(values, values), [3, -1, 4, 2], strict=True))
    rules = [
        {"constraint": "change", "relation": "<="},
        {"constraint": "change_cost", "cost": cost},
    ]
    found = sb.solve(model + SEARCH, {"e": ENCODINGS}, solver, all_solutions=True)
    free = [None, *values]
    assert {(*s.x,): s.n for s in found.solution} == {
        x: [[oracles.count_of(rule, [v for v in x if v is not None]) for rule in rules]] * 6
        for x in itertools.product(free, [None], values[1:], [None], values, free)
    }
