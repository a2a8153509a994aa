"""The solver seqbin, as users run it."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from cases import MODELS, feasible_instance
from harness import Case, on, session

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.install import native_solver
from seqbin_py.solving.install.installations import select


@on("seqbin", "seqbin sanitized")
def test_parallel_search(solver):
    with session(solver, "auto") as check:
        for row in ["change !=", "smooth", "seq_bin pairs pairs", "inflexion", "stretches"]:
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
def test_each_constraint_is_one_propagator_reified_or_not(solver):
    model = """include "seq_bin_globals.mzn";
    array[1..5] of var 1..3: x; array[1..6] of var 0..5: n;
    constraint change(n[1], x, "<") /\\ smooth(n[2], 1, x) /\\ increasing_nvalue(n[3], x);
    constraint seq_bin(n[4], x, "<", "<=");
    constraint seq_bin(n[5], x, array2d(1..3, 1..3, [k > 4 | k in 1..9]), "true");
    var bool: r; constraint r <-> change(n[6], x, "=");"""
    with sb.instance(model, solver=solver).flat() as (fzn, _, _):
        assert Path(fzn.name).read_text().count("constraint seq_bin_native(") == 6


@on("seqbin")
def test_so_is_each_that_remembers(solver):
    names = ["peak", "inflexion", "stretches", "run_lengths", "run_cost"]
    model = "".join(f'include "{name}.mzn";' for name in names)
    model += """array[1..6] of var 1..3: x; var 0..5: n; var bool: r;
    constraint stretches(n, x, 2, 3) /\\ peak(x) < n /\\ (r <-> inflexion(1, x));
    constraint run_lengths(x, 2, 4, "ring") /\\ run_cost(x, [|1, 2|3, 0|5, 5|], "open") < 9;"""
    with sb.instance(model, solver=solver).flat() as (fzn, _, _):
        text = Path(fzn.name).read_text()
    assert [text.count(f"constraint seq_bin_native_{kind}(") for kind in ("states", "runs")] == [
        2,
        3,
    ]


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


@on("seqbin")
def test_a_build_is_tried_before_it_is_registered(solver, move_home, tmp_path, monkeypatch):
    """MiniZinc's Gecode here has a library that the headers' Gecode cannot serve."""
    program = Path.home() / ".minizinc" / "solvers" / "seqbin" / "fzn-seqbin"
    move_home(tmp_path)
    registry, library = tmp_path / ".minizinc" / "solvers", tmp_path / "newer"
    for folder in (registry, library):
        folder.mkdir(parents=True)
    (library / "fzn_all_different_int.mzn").write_text(
        "predicate fzn_all_different_int(array[int] of var int: x);"
    )
    newer = {"id": "org.gecode.gecode", "name": "Gecode", "version": "6.9.0", "stdFlags": ["-a"]}
    newer |= {"mznlib": str(library), "executable": shutil.which("fzn-gecode")}
    (registry / "newer.msc").write_text(json.dumps(newer))
    assert select("gecode").configuration["version"] == "6.9.0"

    monkeypatch.setattr(
        native_solver, "compile_program", lambda _, to: shutil.copy("/bin/false", to)
    )
    assert main(["build-solver"]) == 3
    assert not (registry / "seqbin.msc").exists()

    monkeypatch.setattr(native_solver, "compile_program", lambda _, to: shutil.copy(program, to))
    assert main(["build-solver"]) == 0
    model = 'include "globals.mzn"; array[1..3] of var 1..3: x; constraint all_different(x);'
    assert len(sb.solve(model, solver=solver, all_solutions=True)) == 6
    with sb.instance(model, solver=solver).flat() as (fzn, _, _):
        assert "all_different_offset" in Path(fzn.name).read_text()
