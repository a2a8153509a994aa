"""HiGHS and CP-SAT from their wheels, as whole solvers."""

import itertools
import json
import re
import subprocess
import sys
import tempfile
from functools import partial

import older_minizincs
import pytest
from cases import FAULTS
from harness import SPLIT, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.errors import ModelError
from seqbin_py.solving.bindings import minizinc
from seqbin_py.solving.bridges import catalogue
from seqbin_py.solving.install import embedded
from seqbin_py.solving.install.cache import write_files
from seqbin_py.solving.install.installations import select

BRIDGES = ["highs", "cp-sat"]
PLAN = """include "change.mzn";
enum Shift = {Day, Night, Off}; int: k;
array[0..3] of var Shift: x; var opt 1..2: o; var set of 1..3: s; var bool: b;
constraint change(k, x, "<") /\\ change(0, x, ">");
constraint absent(o) /\\ card(s) = 2 /\\ not (2 in s) /\\ b;
solve maximize sum(i in 0..3)((i + 1) * (x[i] > Day) + (i + 2) * (x[i] = Off));
output ["é \\([y | y in x])"];
"""
SLOW_IF_ASKED = "int: n; var 1..2: x; constraint x = sum(i in 1..n)(sum(j in 1..n)(j mod 2));"


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.mzn").write_text(PLAN, "utf-8")
    (tmp_path / "plan.mzc.mzn").write_text('int: k; bool: b; output ["checked \\(b)"];')


@on(*BRIDGES)
def test_output_enums_checkers_and_statistics(solver):
    result = sb.solve("plan.mzn", [{"k": 2}, "plan.mzc.mzn"], solver, processes=1, random_seed=3)
    assert (result.status.name, result.objective) == ("OPTIMAL_SOLUTION", 18)
    assert (result["o"], result["s"], result["b"]) == (None, {1, 3}, True)
    assert (str(result), result.solution.check()) == ("é [Day, Night, Off, Off]", "checked true")
    figures = result.statistics
    assert (figures["objective"], figures["objectiveBound"], figures["nSolutions"]) == (18, 18, 1)
    assert {"nodes", "solveTime", "flatTime"} <= set(figures)
    assert figures["time"] >= figures["flatTime"]
    assert not {"highspy", "ortools"} & set(sys.modules)


@on(*BRIDGES)
def test_a_warm_start_is_the_first_of_the_improving_solutions(solver):
    model = SPLIT.replace("60", "12").replace("15000", "3000")
    start = "solve :: warm_start(x ++ gap, [0 | j in 1..12] ++ [3000 | r in 1..6])"
    options = {"highs": {"highs-presolve": "off"}, "cp-sat": {"params": "cp_model_presolve:false"}}
    found = sb.solve(
        model.replace("solve", start),
        solver=solver,
        intermediate_solutions=True,
        processes=1,
        **options[solver],
    )
    costs = [each.objective for each in found.solution]
    assert (costs[0], found.status.name) == (18000, "OPTIMAL_SOLUTION")
    assert costs == sorted(set(costs), reverse=True)
    rows = [
        [(j**3 + 7919 * r) * (j + 13 * r * r) % 1009 for j in range(1, 13)] for r in range(1, 7)
    ]
    plans = itertools.product([0, 1], repeat=12)
    best = min(sum(abs(sum(itertools.compress(row, x)) - 3000) for row in rows) for x in plans)
    assert costs[-1] == best


@on(*BRIDGES)
@pytest.mark.full
def test_a_time_limit_gives_the_best_so_far(solver, tmp_path, capfd, solvers_running):
    (tmp_path / "split.mzn").write_text(SPLIT)
    assert main(["solve", "split.mzn", "--solver", solver, "-t", "1000", "-p", "2", "-s"]) == 0
    out = capfd.readouterr().out
    assert (out.count("----------"), "=====" in out, "objectiveBound=" in out) == (1, False, True)
    assert solvers_running() == []


@on("highs")
def test_highs_takes_floats(solver):
    model = """var 0.0..10.0: f; var 0..9: n; var bool: on;
    constraint f > 2.5 /\\ 1.5 * n >= f /\\ (on \\/ n > 4); solve minimize f + n + 0.25 * on;"""
    result = sb.solve(model, solver=solver)
    assert (result["n"], result["on"], result["f"] > 2.5) == (2, True, True)
    assert result.objective == pytest.approx(4.75, abs=1e-5)
    assert "UNBOUNDED" in sb.solve("var float: f; solve maximize f;", solver=solver).status.name


@on("highs")
def test_the_false_unsatisfiables_are_gone(solver):
    assert sb.solve(FAULTS / "highs_presolve.mzn", solver=solver).objective == 0
    with pytest.warns(minizinc.error.MiniZincWarning, match="proves nothing"):
        result = sb.solve(FAULTS / "false_unsat_large_costs.mzn", solver=solver, **{"-t": 3000})
    assert (result.status.name, result.objective) == ("SATISFIED", 8000000036)


@on("highs")
def test_a_solution_within_a_tolerance_is_not_one(solver, tmp_path):
    """At the tolerance given, HiGHS takes `on` = 0.002 for 0, and so must run twice."""
    model = """var 0..1000: x; var 0..1: on; var 0..1000: y;
    constraint x + y <= 1000 * on /\\ x + 2 * y >= 4; solve minimize 500 * on + x + y;"""
    options = {"highs-presolve": "off", "verbose": True, "debug_output": tmp_path / "log"}
    result = sb.instance(model, solver=solver).solve(intTol=0.01, **options)
    assert (result.status.name, result.objective) == ("OPTIMAL_SOLUTION", 502)
    assert (tmp_path / "log").read_text().count("Solving report") == 2


@on("highs")
@pytest.mark.full
def test_minizincs_flags_for_highs(solver, tmp_path, capfd):
    def solve(*flags):
        status = main(["solve", "plan.mzn", "-D", "k=2", "--solver", solver, *flags])
        return status, *capfd.readouterr()

    (tmp_path / "p.mpc").write_text('{"relGap": 0, "soln-sep": "next", "highs-presolve": "off"}')
    answer = "é [Day, Night, Off, Off]\nnext\n==========\n"
    assert solve("p.mpc", "--absGap", "0", "--writeModel", "m.lp", "--fzn", "m.fzn") == (
        0,
        answer,
        "",
    )
    assert "max" in (tmp_path / "m.lp").read_text()
    assert "constraint int_lin_le(" in (tmp_path / "m.fzn").read_text()
    status, _, err = solve("--highs-presolve", "maybe")
    assert (status, "presolve cannot be maybe" in err) == (2, True)
    # The wheel has no such option, so MiniZinc's own HiGHS gets the run, and has the last word.
    status, _, err = solve("--highs-nothing", "1")
    assert (status, "Unrecognized option or bad format `--highs-nothing'" in err) == (2, True)


@on("cp-sat")
def test_cp_sat_lists_each_solution_once(solver):
    model = """array[1..3] of var 1..3: x; constraint x[1] < x[2] -> x[3] = 1;
    constraint let { array[1..40] of var 0..3: unseen } in sum(unseen) >= x[1];"""
    rows = [[*x] for x in itertools.product([1, 2, 3], repeat=3) if x[0] >= x[1] or x[2] == 1]
    problem = sb.instance(model, solver=solver)
    found = problem.solve(all_solutions=True, **{"non-unique": True})
    assert (found.status.name, sorted(s.x for s in found.solution)) == ("ALL_SOLUTIONS", rows)
    some = problem.solve(nr_solutions=3)
    assert (some.status.name, len(some)) == ("SATISFIED", 3)


@on("cp-sat")
def test_one_thread_follows_the_search(solver):
    model = """include "alldifferent.mzn"; array[1..5] of var 1..5: x; constraint alldifferent(x);
    solve :: seq_search([int_search([x[4], x[2]], input_order, indomain_max),
      int_search(x, input_order, indomain_min)]) satisfy;"""
    assert sb.solve(model, solver=solver, processes=1)["x"] == [1, 4, 2, 5, 3]


@on("cp-sat")
@pytest.mark.full
def test_the_whole_portfolio_and_the_seed_reach_cp_sat(solver, tmp_path):
    log = tmp_path / "log"
    sb.solve("var 1..2: x;", solver=solver, random_seed=7, verbose=True, debug_output=log)
    assert "random_seed: 7 " in log.read_text()
    assert int(re.search(r"num_workers: (\d+)", log.read_text())[1]) >= 8


@on("cp-sat")
@pytest.mark.full
def test_a_time_limit_ends_the_compiler_in_folders_of_any_name(
    solver, tmp_path, monkeypatch, solvers_running
):
    (folder := tmp_path / ("é 100% " * 12).strip()).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(catalogue, "cached_files", partial(_cached_in, folder))
    problem = sb.instance(SLOW_IF_ASKED, solver=solver)
    with problem.branch() as slow, pytest.warns(UserWarning, match="no solution"):
        assert _solved(slow, 99999, time_limit=0.5).status.name == "UNKNOWN"
    assert _solved(problem, 2)["x"] == 2
    assert solvers_running() == []


def _cached_in(folder, name, files):
    write_files(folder / name, files)
    return folder / name


def _solved(problem, n, **options):
    problem["n"] = n
    return problem.solve(**options)


@on("cp-sat")
def test_implications_powers_and_numbers_past_a_float(solver):
    model = """var -3..3: x; var -2..3: y; var 0..4: z; var 0..2^55: big;
    constraint x = y \\/ x in {-3, 2} \\/ (x + 2 * y <= -5 /\\ z != 4);
    constraint z < 3 \\/ x + y + z = 2 \\/ x + y != 0; constraint 3 * big <= 2^56;
    solve maximize big - pow(x, y) + z;"""
    best = max(
        z - (x**y if y >= 0 else int(1 / x**-y))
        for x, y, z in itertools.product(range(-3, 4), range(-2, 4), range(5))
        if (x or y >= 0) and (x == y or x in (-3, 2) or (x + 2 * y <= -5 and z != 4))
        if z < 3 or x + y + z == 2 or x + y
    )
    assert sb.solve(model, solver=solver, processes=2).objective == 2**56 // 3 + best


@on("cp-sat")
def test_a_variable_with_no_bounds_limits_a_proof(solver):
    with pytest.warns(minizinc.error.MiniZincWarning, match="x has no bounds"):
        result = sb.solve("var int: x; solve maximize x;", solver=solver, processes=1)
    assert result.status.name == "SATISFIED"


@pytest.mark.parametrize(
    ("solver", "model", "message"),
    [
        ("cp-sat", "var 0.0..1.0: f;", "no floats.*--solver highs"),
        ("cp-sat", "predicate odd(var int: x); var 1..3: x; constraint odd(x);", "constraint odd"),
        ("highs", "var 1.0..2.0: f; var float: g; constraint g = ln(f);", "constraint float_ln"),
    ],
    indirect=["solver"],
    ids=["floats", "unknown", "not linear"],
)
def test_what_a_solver_cannot_take_is_an_error(solver, model, message):
    with pytest.raises(ModelError, match=message):
        sb.solve(model, solver=solver)


@on("cp-sat")
@pytest.mark.full
def test_an_error_in_the_output_ends_the_search(solver):
    model = 'array[1..40] of var 1..9: x; output [assert(fix(x[1]) < 0, "too late", "")];'
    problem = sb.instance(model, solver=solver)
    with pytest.raises(ModelError, match="too late"):
        problem.solve(all_solutions=True)
    assert sb.solve("var 4..4: x;", solver=solver)["x"] == 4


@pytest.mark.full
def test_a_later_minizinc_of_ones_own_compiles(monkeypatch, tmp_path):
    """It is run as a native one is, with no server."""
    with monkeypatch.context() as patch:
        older_minizincs.embed("2.9.7", patch)
        own = embedded.executable()
    monkeypatch.setenv("SEQBIN_MINIZINC", str(own))
    assert select("highs").configuration["id"] == "org.minizinc.mip.highs"
    assert select("cp-sat").installation.executable == own
    words = ["solve", "plan.mzn", "-D", "k=2", "--solver", "cp-sat", "--json-stream", "-p1"]
    out = subprocess.check_output([sys.executable, "-m", "seqbin_py", *words])
    solution, status = map(json.loads, out.splitlines())
    assert solution["output"]["raw"] == "é [Day, Night, Off, Off]"
    assert status["status"] == "OPTIMAL_SOLUTION"


@on("or-tools")
def test_the_users_own_cp_sat_comes_first(solver):
    assert select(solver).configuration["name"] == "OR Tools CP-SAT"
    model = """include "change.mzn"; array[1..4] of var 1..3: x;
    constraint change(2, x, "<"); solve maximize sum(x);"""
    assert sb.solve(model, solver=solver).objective == 10
