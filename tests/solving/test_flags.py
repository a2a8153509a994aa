"""MiniZinc's options, and the ways to name a solver."""

import json
import re
import time

import pytest
from cases import FAULTS
from harness import BOTH_VERSIONS, PIGEONS, STOCK, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.events import Run
from seqbin_py.solving.flags import arguments, run_limit
from seqbin_py.solving.install.installations import select

# It takes some seconds to compile, and no time to solve.
SLOW = (
    "var 0..9: x; constraint x = sum(i in 1..{0}, j in 1..{0} where i * j mod 9973 = 1)(1) mod 10;"
)


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.mzn").write_text("var 1..3: x; solve maximize x;")


def test_only_time_limit_bounds_the_whole_run(tmp_path):
    (tmp_path / "p.mpc").write_text('{"time-limit": 700}')
    assert run_limit(["--time-limit", "9", "--time-limit", "1500", "-t", "5"]) == 1.5
    assert run_limit(["m.mzn", "p.mpc"]) == run_limit(["--param-file", "p.mpc"]) == 0.7
    assert run_limit(["-t", "5", "--fzn-flags", "--time-limit", "5"]) == 0


def test_a_flags_value_is_no_input():
    words = "a.mzn --output-raw out.json -db.dzn --data c.json -D d.json --trace e.json f.dzn"
    given = arguments(words.split(), [["--trace", "", "string", ""]])
    assert [each.value for each in given if each.is_input] == ["a.mzn", "b.dzn", "c.json", "f.dzn"]


@on(*BOTH_VERSIONS)
@pytest.mark.full
def test_the_solvers_limit_leaves_the_compiler_its_time(solver, tmp_path, capfd):
    (tmp_path / "slow.mzn").write_text(SLOW.format(2000 if solver == "chuffed" else 3000))
    assert main(["solve", "slow.mzn", "--solver", solver, "-t", "100"]) == 0
    assert "x = " in capfd.readouterr().out


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("flag", ["-t500", "--solver-time-limit 500", "--fzn-time-limit 500"])
@pytest.mark.full
def test_every_spelling_stops_the_solver(solver, flag, tmp_path):
    (tmp_path / "hard.mzn").write_text(PIGEONS)
    with pytest.warns(UserWarning, match="no solution.*try the solver cp-sat or highs"):
        assert main(["solve", "hard.mzn", "--solver", solver, *flag.split()]) == 3


@on(*BOTH_VERSIONS)
def test_an_output_file_need_not_exist(solver, tmp_path):
    assert main(["solve", "m.mzn", "--solver", solver, "--output-raw", "out.json"]) == 0
    assert (tmp_path / "out.json").exists()


def test_solvers_by_name_and_by_tags(monkeypatch):
    def chosen(name):
        return select(name).configuration["name"]

    assert chosen("cp,lcg") == chosen("int,Chuffed") == chosen("org.minizinc.chuffed") == "Chuffed"
    assert chosen("default") == chosen("cp,set") == "Gecode"
    assert chosen("COIN-BC") == "COIN-BC"
    assert sb.solve("m.mzn", solver="mip").objective == 3
    with pytest.raises(sb.SeqBinError, match="no solver 'lcg,mip'"):
        select("lcg,mip")


def test_the_users_defaults_for_gecode_apply(native_minizinc, move_home, tmp_path):
    move_home(tmp_path)
    (tmp_path / ".minizinc").mkdir()
    preferences = {"solverDefaults": [["org.gecode.gecode", "-D", "k=7"]]}
    (tmp_path / ".minizinc" / "Preferences.json").write_text(json.dumps(preferences))
    assert sb.solve("int: k; var k..k: x;")["x"] == 7


@on(*STOCK)
def test_a_way_of_searching_that_a_solver_lacks_is_a_warning(solver, recwarn):
    assert sb.solve("m.mzn", solver=solver, processes=2, free_search=True).objective == 3
    said = " ".join(str(warning.message) for warning in recwarn)
    is_embedded = select(solver).installation.is_embedded
    assert ("--parallel 2 is ignored" in said) == is_embedded
    assert ("--free-search is ignored" in said) == (is_embedded and solver == "gecode")


@on("chuffed")
@pytest.mark.full
def test_a_solver_that_is_stopped_keeps_its_best_solution(solver, monkeypatch, capfd):
    """As on a busy machine, the run is ended long before the solver sees its limit."""
    events = Run.events

    def until_stopped(run):
        for event in events(run):
            yield event
            if event.line.startswith(b"-----"):
                monkeypatch.setattr(time, "monotonic", lambda: now() + 100)

    now = time.monotonic
    monkeypatch.setattr(Run, "events", until_stopped)
    model = str(FAULTS / "time_limit_loses_best.mzn")
    assert main(["solve", model, "--solver", solver, "--time-limit", "60000"]) == 0
    assert re.fullmatch(r"mark = \[0, .*\];\n-{10}\n", capfd.readouterr().out)


@on("embedded gecode")
def test_a_time_limit_shows_only_the_last_solution(solver, capfd):
    assert main(["solve", "m.mzn", "--solver", solver, "--time-limit", "600000"]) == 0
    assert capfd.readouterr().out == "x = 3;\n----------\n==========\n"
