"""Models on which a pass of MiniZinc lost a constraint, miscounted or ended in an error."""

from dataclasses import replace

import pytest
from cases import FAULTS
from harness import on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.api import models

#: The library is right on these by itself. Each has some values of its optimum.
WITH_THE_LIBRARY = {
    "ban_lost": {"x": [2, 3]},
    "large_cost_lost": {"a": 2, "n": 4},
    "run_length_lost": {"x": [2, 2, 2]},
    "jump_lost": {"objective": 2, "n": 0},
    "total_in_a_gap": {"objective": 0},
}
#: What `seqbin solve` prints first. These need its flags, or its second run.
PRINTED = {
    "ban_lost": "x = [2, 3];",
    "large_cost_lost": "a = 2;",
    "run_length_lost": "x = [2, 2, 2];",
    "total_in_a_gap": "0",
    "late_idiom_alone": "x = [2, 3];",
    "gap_without_library": "q = 0;",
    "chain_without_library": "0",
    "miscount": "[true, false, false, true] 2 -4",
}


@on("highs", "chuffed")
@pytest.mark.parametrize("name", WITH_THE_LIBRARY)
def test_the_library_needs_no_flag(solver, name, monkeypatch):
    select = models.select
    monkeypatch.setattr(models, "select", lambda name: replace(select(name), is_plain=True))
    monkeypatch.setattr("seqbin_py.solving.install.compiler_faults.remedy", lambda *_: [])
    result, expected = sb.solve(FAULTS / f"{name}.mzn", solver=solver), WITH_THE_LIBRARY[name]
    assert result.status.name == "OPTIMAL_SOLUTION"
    assert {key: getattr(result.solution, key) for key in expected} == expected


@pytest.mark.parametrize(
    ("name", "named"),
    [
        pytest.param(name, named, marks=[pytest.mark.full] * (named != "highs" or k < 4))
        for named in ("highs", "coin-bc")
        for k, name in enumerate(PRINTED)
    ],
)
def test_seqbin_solve_is_right(name, named, capfd, monkeypatch):
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    assert main(["solve", str(FAULTS / f"{name}.mzn"), "--solver", named]) == 0
    out, err = capfd.readouterr()
    assert (out.splitlines()[0], err) == (PRINTED[name], "")


@on("embedded gecode")
def test_chains_are_not_compressed_for_any_solver(solver):
    assert sb.solve(FAULTS / "chain_without_library.mzn", solver=solver).objective == 0


@on("highs")
def test_a_probe_amid_its_own_implications(solver):
    file = FAULTS / "probe_blames_library.json"
    assert sb.cross_check(sb.load(file), solver, mode="probe").status == "match"
