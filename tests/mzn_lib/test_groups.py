"""`run_lengths` on a group of values. The random whole models and `seqbin check` call it too."""

import itertools

import oracles
import pytest
from cases import ENDS
from harness import BOTH_VERSIONS, ENCODINGS, on

import seqbin_py as sb

HEAD = """include "run_lengths.mzn"; include "run_cost.mzn";
enum Shift = {Early, Late, Night, Off}; enum Day = {Mo, Tu, We, Th};
"""
SHIFTS = ["Early", "Late", "Night", "Off"]
GROUPS = [[], ["Off"], SHIFTS[:3], ["Early", "Night"], ["Late", "Off"], SHIFTS]
LENGTHS = [(2, 3), (2, 10**9), (1, 1), (3, 2), (5, 6), (0, 2), (4, 4)]


def holds(x, group, shortest, longest, ends):
    rule = {"constraint": "run_lengths", "ends": ends, "group": group}
    return oracles.count_of(rule | {"shortest": shortest, "longest": longest}, x) is not None


def call(x, group, shortest, longest, ends, encoding="auto"):
    lengths = f"{shortest}, {longest}".replace(str(10**9), "infinity")
    return f'run_lengths({x}, {{{", ".join(group)}}}, {lengths}, "{ends}", "{encoding}")'


@on(*BOTH_VERSIONS)
def test_every_group_and_kind_of_ends_on_enums(solver):
    pairs = zip(itertools.product(GROUPS, ENDS), itertools.cycle(LENGTHS))
    rules = [(group, *lengths, ends) for (group, ends), lengths in pairs]
    calls = ", ".join(call("x", *rule) for rule in rules)
    model = f"""{HEAD} array[Day] of var Shift: x :: add_to_output; array[1..0] of var Shift: none;
    array[int] of var bool: truth :: add_to_output = [{calls}];
    constraint run_lengths(none, {{Off}}, 3, 2, "ring");
    constraint run_lengths([Off], {{Off}}, 1, 1, "open");
    constraint not run_lengths([Late, Night, Off], Early..Night, 3, 9, "closed");"""
    found = sb.solve(model, solver=solver, all_solutions=True).solution
    assert sorted((s.x, s.truth) for s in found) == [
        (list(x), [holds(x, *rule) for rule in rules]) for x in itertools.product(SHIFTS, repeat=4)
    ]


@pytest.mark.full
@on("embedded gecode", "chuffed", "highs", "cp-sat")
def test_a_group_its_complement_and_the_runs_of_one_value_together(solver):
    reward = [[(3 * i * i + 5 * v + i * v) % 7 for v in range(4)] for i in range(6)]
    for k, (ends, encoding) in enumerate(zip([*ENDS, "open"], ENCODINGS, strict=True)):
        group = GROUPS[2 + k % 2]
        rules = [(group, 2, 3, ends), ([s for s in SHIFTS if s not in group], 2, 10**9, ends)]
        best = max(
            sum(reward[i][SHIFTS.index(s)] for i, s in enumerate(x))
            - sum(s == "Off" for s, _ in itertools.groupby(x))
            for x in itertools.product(SHIFTS, repeat=6)
            if all(holds(x, *rule) for rule in rules)
        )
        model = f"""{HEAD} array[-1..4] of var Shift: x; array[-1..4, Shift] of int: reward;
        constraint forall([{", ".join(call("x", *rule, encoding) for rule in rules)}]);
        solve maximize sum(i in -1..4)(reward[i, x[i]]) - run_count(x, Off);"""
        result = sb.solve(model, {"reward": reward}, solver, time_limit=30)
        assert (result.status.name, result.objective) == ("OPTIMAL_SOLUTION", best)


@pytest.mark.full
@on("highs")
def test_a_mip_solver_shares_the_variables_of_the_other_calls(solver):
    def variables(*calls):
        model = f"{HEAD} array[1..40] of var Shift: x; constraint forall([{', '.join(calls)}]);"
        return sb.solve(model, solver=solver).statistics["flatIntVars"]

    work, rest = call("x", SHIFTS[:3], 2, 5, "open"), call("x", ["Off"], 2, 10**9, "open")
    assert variables(work, rest, "run_count(x, Off) <= 9") <= variables(work) + 1


@pytest.mark.full
@on(*BOTH_VERSIONS)
def test_booleans_and_a_set_with_no_bounds(solver):
    model = """include "run_lengths.mzn"; array[0..3] of var bool: b; array[1..3] of var -1..1: y;
    constraint run_lengths(b, {false}, 3, 3, "ring");
    constraint run_lengths(y, 0..infinity, 3, 3, "closed");"""
    assert len(sb.solve(model, solver=solver, all_solutions=True)) == (4 + 1) * (8 + 1)
    with pytest.raises(sb.SeqBinError, match="whole numbers"):
        sb.solve(model.replace("3, 3", "3, 7 / 2"), solver=solver)
