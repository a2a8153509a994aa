"""The solver seqbin, as users run it."""

import re
import subprocess
from pathlib import Path

import pytest
from cases import MODELS, feasible_instance
from harness import Case, on, session

import seqbin_py as sb
from seqbin_py.cli import main


@on("seqbin", "seqbin sanitized")
def test_parallel_search(solver):
    with session(solver, "auto") as check:
        for row in ["change !=", "smooth", "seq_bin pairs pairs"]:
            check(Case(feasible_instance(0, row, 9, width=4)), processes=4)


@on("seqbin")
def test_plain_minizinc_with_restarts_statistics_and_no_include_path(
    solver, native_minizinc, tmp_path
):
    model = (MODELS / "rooms.mzn").read_text().replace("solve ::", "solve :: restart_luby(10) ::")
    (tmp_path / "rooms.mzn").write_text('include "globals.mzn";\n' + model)
    files = [tmp_path / "rooms.mzn", MODELS / "data" / "rooms_8x40x12.dzn"]
    flags = ["-s", "-a", "-r", "7", "-t", "60000", "--fzn-flags", "-fail 500"]
    command = [native_minizinc, "--solver", "seqbin", *flags, *files]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert re.search("restarts=[1-9]", done.stdout)
    assert done.stderr == ""


@on("seqbin")
def test_each_constraint_is_one_propagator_unless_reified(solver):
    model = """include "seq_bin_globals.mzn";
    array[1..5] of var 1..3: x; array[1..6] of var 0..5: n;
    constraint change(n[1], x, "<") /\\ smooth(n[2], 1, x) /\\ increasing_nvalue(n[3], x);
    constraint seq_bin(n[4], x, "<", "<=");
    constraint seq_bin(n[5], x, array2d(1..3, 1..3, [k > 4 | k in 1..9]), "true");
    var bool: r; constraint r <-> change(n[6], x, "=");"""
    with sb.instance(model, solver=solver).flat() as (fzn, _, _):
        assert Path(fzn.name).read_text().count("constraint seq_bin_native(") == 5


@on("seqbin")
def test_check_and_doctor(solver, capsys, monkeypatch):
    monkeypatch.delenv("SEQBIN_MINIZINC")
    assert main(["check", "--solver", "seqbin", "--random", "40"]) == 0
    assert main(["doctor"]) == 0
    assert "seqbin: seqbin 0." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("CXX", "no-such-compiler", "a C++17 compiler"),
        ("CXXFLAGS", "-nostdinc", "Gecode's headers"),
        ("SEQBIN_MINIZINC", "embedded", "a native MiniZinc"),
    ],
)
def test_a_build_names_what_is_missing(
    built_once, move_home, tmp_path, monkeypatch, capsys, variable, value, message
):
    move_home(tmp_path)
    monkeypatch.setenv(variable, value)
    assert main(["build-solver"]) == 3
    assert message in capsys.readouterr().err
    with pytest.raises(sb.SeqBinError, match="seqbin build-solver"):
        sb.solve("var 1..2: x;", solver="seqbin")
