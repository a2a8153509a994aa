"""`seqbin check` must expose small faults in the library, and say that they are the library's."""

import json

import pytest
from planted_faults import FAULTS, WITHOUT_COPIES, library_with

from seqbin_py.checking.library.selection import random_cases
from seqbin_py.cli import check, main
from seqbin_py.cli.arguments import parse
from seqbin_py.solving.install import installations

CASES = {}


def remembered_cases(*arguments):
    """They do not depend on the library, and take a second to make."""
    if (key := repr(arguments)) not in CASES:
        CASES[key] = list(random_cases(*arguments))
    return CASES[key]


@pytest.fixture
def plant(tmp_path, monkeypatch):
    def plant(fault):
        monkeypatch.setattr(check, "random_cases", remembered_cases)
        library = library_with(fault, tmp_path / "lib")
        monkeypatch.setattr(installations, "lib_path", lambda: library)

    return plant


def first_that_is_no_match(monkeypatch, *words):
    """The library check goes first here, as it is the quicker half of the command."""

    def first():
        reports = (each for _, own in check.campaigns(parse(["check", *words])) for each in own)
        return next((report for report in reports if not report), None)

    with monkeypatch.context() as patch:
        patch.setattr(check, "check_on", lambda *_: [])
        if (report := first()) is not None:
            return report
    return first()


#: The faults that the default run misses, and a run that does not.
LONGER = {"optional: absent is taken for present": "--solver gecode --constraint idle --random 600"}


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(each, marks=[pytest.mark.campaign] * bool(k % 5))
        for k, each in enumerate(FAULTS)
    ],
)
def test_the_default_run_exposes(fault, plant, native_minizinc, monkeypatch):
    monkeypatch.delenv("SEQBIN_MINIZINC")  # Chuffed comes from the embedded MiniZinc
    plant(fault)
    report = first_that_is_no_match(monkeypatch, *LONGER.get(fault, "").split())
    assert report is not None
    assert report.blames == "library", report
    assert f'the encoding "{report.encoding}"' in report.message


@pytest.mark.full
@pytest.mark.parametrize(
    ("fault", "named"),
    [
        (WITHOUT_COPIES, "highs"),
        (WITHOUT_COPIES, "coin-bc"),
        (WITHOUT_COPIES, "chuffed --constraint smooth"),
        ("mip: a ban allows one pair", "highs"),
        ("mip: a start need not start", "highs"),
        ("runs: too few fit", "highs"),
    ],
    ids=str,
)
def test_a_run_on_one_embedded_solver_exposes(fault, named, plant, monkeypatch):
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    plant(fault)
    report = first_that_is_no_match(monkeypatch, "--solver", *named.split())
    assert report is not None
    assert report.blames == "library", report


@pytest.mark.parametrize(
    ("fault", "words", "named"),
    [
        ("flow: off by one", ["--encoding", "flow"], '"flow"'),
        ("reified: inverted", ["--encoding", "sum"], '"sum", '),
    ],
)
def test_the_command_shrinks_a_fault_to_a_file_that_shows_it(
    fault, words, named, plant, native_minizinc, tmp_path, capsys
):
    plant(fault)
    file, command = tmp_path / "small.json", ["check", "--solver", "gecode"]
    shape = ["--constraint", "change", "--random", "4", "--max-length", "4", "--max-values", "3"]
    assert main([*command, *shape, *words, "--save", str(file)]) == 1
    out = capsys.readouterr().out
    assert f"the library is wrong with the encoding {named}" in out.splitlines()[-1]
    assert ("with the library wrong" in out, "the filter kept" in out) == (True, False)
    assert len(json.loads(file.read_text())["x"]) == 2
    assert main([*command, str(file)]) == 1


@pytest.mark.full
def test_named_encodings_are_the_only_ones_that_run(plant, capsys):
    plant("flow: off by one")
    words = ["--encoding", "sum", "--encoding", "dp", "--random", "12", "--max-length", "5"]
    assert main(["check", "--solver", "gecode", "--max-values", "3", *words]) == 0
    calls = capsys.readouterr().out.partition("encodings:")[2].partition("\n")[0]
    assert calls.split()[::2] == ["sum", "dp"]
