"""What the embedded solvers cannot hold, and what they crashed on."""

import os
import shutil
import subprocess
import tempfile

import pytest
from cases import FAULTS
from harness import on

import seqbin_py as sb
from seqbin_py.errors import ModelError, SolverError
from seqbin_py.solving.bindings import minizinc
from seqbin_py.solving.install import embedded


@on("embedded gecode", "chuffed")
def test_a_number_past_32_bits_is_refused_by_name(solver):
    with pytest.raises(ModelError, match="cannot hold the number 4,000,000,000"):
        sb.solve(FAULTS / "wide_numbers.mzn", solver=solver)
    with pytest.raises(ModelError, match="the number -2,147,483,647"):
        sb.solve("var -2147483647..0: x; solve minimize x;", solver=solver)
    fits = 'var 0..2147483646: x; int: n = 2^40; solve maximize x; output ["\\(x) \\(n)"];'
    assert str(sb.solve(fits, solver=solver)) == f"2147483646 {2**40}"


@on("highs")
def test_highs_holds_them(solver):
    assert sb.solve(FAULTS / "wide_numbers.mzn", solver=solver).objective == 1


@on("chuffed")
def test_the_bounds_that_chuffed_gives_a_variable_with_none(solver):
    with pytest.raises(ModelError, match=r"600,000,00\d.*x has no bounds"):
        sb.solve("var int: x; constraint x > 600000000;", solver=solver)
    with pytest.warns(minizinc.error.MiniZincWarning, match="x has no bounds"):
        sb.solve("var int: x; var 2..9: y; constraint x >= 400000000 * y;", solver=solver)


@on("chuffed")
def test_chuffed_no_longer_crashes(solver):
    assert sb.solve(FAULTS / "chuffed_bool_search.mzn", solver=solver).objective == 1
    model = """var {1, 100000000}: far; var 0..9: a; var 0..9: b; var 0..9: c;
    solve :: seq_search([int_search([a], input_order, indomain_random),
      int_search([b], input_order, indomain_middle)]) maximize far + a + b;"""
    assert sb.solve(model, solver=solver).objective == 100_000_018
    for model in ["var 1..3: x; solve minimize 5;", CONSTANT_LATE]:
        assert sb.solve(model, solver=solver).objective == 5


CONSTANT_LATE = """var 0..9: x; var 0..1: z; var bool: b;
constraint x = 5 + z /\\ (b -> z = 0) /\\ (b \\/ 2 * z > 9); solve minimize x;"""


@on("chuffed")
def test_a_crash_that_remains_says_whose_it_is(solver):
    model = "var 0..99999: x; solve :: int_search([x], input_order, indomain_median) satisfy;"
    with pytest.raises(SolverError, match=r"fault of the embedded solver.*Try another"):
        sb.solve(model, solver=solver)


@on("chuffed")
@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="needs /dev/shm")
def test_models_and_temporary_files_in_shared_memory(solver, monkeypatch):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        monkeypatch.setattr(tempfile, "tempdir", folder)
        assert sb.solve("int: k; var k..k: x;", {"k": 4}, solver)["x"] == 4


@on("embedded gecode")
def test_gecodes_own_file_can_be_included_alone(solver):
    model = (
        'include "gecode.mzn"; enum S = {Day, Night}; array[S] of int: a; output [show(a[Night])];'
    )
    assert str(sb.solve(model, {"a": {"Night": 3, "Day": 5}}, solver)) == "3"


def test_optimised_code_is_kept_and_a_damaged_copy_is_passed_over(tmp_path):
    node, main, build = embedded.command()
    shutil.copytree(build, dist := tmp_path / "dist", ignore=shutil.ignore_patterns("*.code*"))
    (model := tmp_path / "m.mzn").write_text("var 1..3: x; solve maximize x;")

    def run():
        done = subprocess.run([node, main, dist, model], capture_output=True, text=True)
        assert done.stdout.startswith("x = 3;"), done.stderr
        return [*dist.glob("*.code")]

    (file,) = run() or run()
    file.write_bytes(damaged := file.read_bytes()[:1000] + bytes(100_000))
    assert run()[0].read_bytes() != damaged
