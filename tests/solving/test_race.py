"""The solver "auto": who runs when, and whose word counts."""

import math
import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest
import rule_models
from harness import PIGEONS, SPLIT, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.race import field, machine
from seqbin_py.solving.race.referee import Referee
from seqbin_py.solving.race.shares import Claim, share_out

# Gecode needs hours to see that the sum cannot be less, and a relaxation sees it at once.
COVER = """array[1..80] of var 0..1: x;
constraint forall(i in 1..40)(x[2 * i - 1] + x[2 * i] >= 1);
constraint sum(i in 1..80)(x[i] * (i mod 2)) >= 5;
solve minimize sum(x);
output ["total \\(sum(x))"];"""


@pytest.fixture
def rivals(solver, monkeypatch):
    """A native MiniZinc still starts, but may be too old to compile for the others."""
    if os.environ["SEQBIN_MINIZINC"] != "embedded":
        monkeypatch.delenv("SEQBIN_MINIZINC")


def test_a_bound_proves_a_solution_and_a_solution_refutes_a_bound():
    referee = Referee(sign=-1)
    assert referee.improves("a", 7)
    assert not referee.improves("b", 7)
    referee.bounds("b", 8.0)
    assert (referee.is_proved, referee.bound) == (False, 8)
    referee.bounds("b", 7.6)
    assert (referee.is_proved, referee.bound) == (True, 7)
    referee.improves("c", 9)
    assert not referee.is_proved
    assert "b says that no solution is better than 7.6" in referee.disagreements()[0]
    assert (referee.trusts("b"), referee.bound) == (False, None)
    assert referee.beats(-math.inf)


def test_the_cores_go_to_the_solvers_that_make_progress():
    busy, stalled = claims = [Claim(1.0), Claim(1.0)]
    for _ in range(1000):
        share_out(claims, 1, 0.2)
        busy.note_progress()
        assert busy.cores + stalled.cores == 1
    assert busy.used > 3 * stalled.used > 45


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/a/b",
            {
                "a/cpu.max": "100000 100000",
                "a/b/cpu.max": "max 100000",
                "a/memory.max": "900",
                "a/memory.current": "500",
                "a/memory.stat": "inactive_file 100",
            },
        ),
        (
            "3:cpu,cpuacct:/a\n4:memory:/",
            {
                "cpu/a/cpu.cfs_quota_us": "50000",
                "cpu/a/cpu.cfs_period_us": "100000",
                "memory/memory.limit_in_bytes": "900",
                "memory/memory.usage_in_bytes": "400",
            },
        ),
    ],
)
def test_the_limits_of_a_control_group(membership, files, tmp_path, monkeypatch):
    for name, text in {"own": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "own")
    assert (machine.cores(), machine.free_memory()) == (1, 500)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.full) for k in range(1, 6))]
)
@pytest.mark.filterwarnings("ignore:model inconsistency", "ignore:undefined result")
def test_generated_models_with_solvers_killed(seed):
    assert rule_models.check_race(seed).startswith(("solved", "unsatisfiable"))


@on("embedded gecode", "native gecode")
def test_another_solver_proves_what_gecode_cannot(solver, rivals, tmp_path, capfd, solvers_running):
    (model := tmp_path / "m.mzn").write_text(COVER)
    assert main(["solve", str(model), "--time-limit", "60000", "-p", "2"]) == 0
    assert capfd.readouterr() == ("total 40\n----------\n==========\n", "")
    assert solvers_running() == []


@pytest.mark.parametrize("flags", [[], ["--output-mode", "json"], ["--output-mode", "dzn", "-i"]])
def test_what_gecode_settles_at_once_is_printed_as_by_gecode(flags, tmp_path, capfd):
    (model := tmp_path / "m.mzn").write_text("array[1..3] of var 1..2: x; solve maximize x[2];")
    assert main(["solve", str(model), *flags, "--solver", "gecode"]) == 0
    alone = capfd.readouterr()
    assert main(["solve", str(model), *flags]) == 0
    assert capfd.readouterr() == alone


@pytest.mark.full
def test_a_search_with_no_objective_stays_on_gecode_unless_auto_is_named():
    model = PIGEONS + "solve :: int_search(x, input_order, indomain_min) satisfy;"
    with pytest.warns(UserWarning, match="Gecode .* found no solution"):
        assert sb.solve(model, time_limit=4).status.name == "UNKNOWN"
    result = sb.solve(model, solver="auto", time_limit=60)
    assert result.status.name == "UNSATISFIABLE"
    assert result.statistics["solver"] != "gecode"


@pytest.mark.full
def test_a_proof_within_gecodes_own_bounds_is_no_proof():
    model = "var int: x; var int: y; constraint x >= 2000000000 /\\ y >= x + 2000000000;"
    with pytest.warns(Warning, match="the solvers disagree"):
        result = sb.solve(model, time_limit=60)
    assert result["y"] >= result["x"] + 2 * 10**9 >= 4 * 10**9


@pytest.mark.full
def test_a_solver_that_refuses_drops_out_and_an_error_is_reported_once(tmp_path, capfd):
    assert sb.solve("var 0..5000000000: x; solve maximize x;")["x"] == 5 * 10**9
    (model := tmp_path / "m.mzn").write_text("var 1..2: x; constraint x > y;")
    assert main(["solve", str(model), "--solver", "auto"]) == 2
    assert capfd.readouterr().err.count("undefined identifier") == 1


@on("embedded gecode", "native gecode")
@pytest.mark.full
def test_a_checker_and_ctrl_c(solver, rivals, tmp_path):
    (checker := tmp_path / "c.mzc.mzn").write_text('array[1..80] of int: x; output ["\\(sum(x))"];')
    result = sb.solve(COVER, checker, time_limit=60)
    assert (result.status.name, result.solution.check().strip()) == ("OPTIMAL_SOLUTION", "40")
    threading.Timer(5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt, match="best solution so far"):
        sb.solve(SPLIT, time_limit=60)
    assert sb.last_result().objective == sum(sb.last_result()["gap"])


@pytest.mark.full
def test_solutions_improve_in_order_until_the_time_limit():
    result = sb.solve(SPLIT, time_limit=6, intermediate_solutions=True)
    found = [each.objective for each in result.solution]
    assert (result.status.name, found) == ("SATISFIED", sorted({*found}, reverse=True))


@pytest.mark.full
def test_p_caps_the_cores_of_the_whole_race(monkeypatch):
    totals = []

    def noted(claims, cores, seconds):
        share_out(claims, cores, seconds)
        totals.append(sum(each.cores for each in claims))

    monkeypatch.setattr(field, "share_out", noted)
    assert sb.solve(COVER, time_limit=60, processes=1).status.name == "OPTIMAL_SOLUTION"
    assert {*totals} == {1}


@pytest.mark.full
def test_no_solver_joins_without_the_memory_for_it(monkeypatch):
    monkeypatch.setattr(machine, "free_memory", lambda: 2**28)
    result = sb.solve(COVER, time_limit=8)
    assert (result.status.name, result.statistics["solver"]) == ("SATISFIED", "gecode")


@pytest.mark.full
def test_no_paused_solver_outlives_a_program_that_is_killed():
    code = f"import seqbin_py as sb; sb.solve({SPLIT!r}, time_limit=100, processes=1)"
    process, deadline = (
        psutil.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL),
        time.monotonic() + 60,
    )
    try:
        while not any(each.status() == psutil.STATUS_STOPPED for each in process.children()):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        time.sleep(1)
        family = process.children(recursive=True)
    finally:
        process.kill()
        process.wait()
    alive = psutil.wait_procs(family, timeout=10)[1]
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
