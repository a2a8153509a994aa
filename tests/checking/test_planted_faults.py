"""`seqbin check` must expose small faults in the library, and say that they are the library's."""

import contextlib
import json

import pytest
from planted_faults import FAULTS, library_with

from seqbin_py.cli import check, main
from seqbin_py.cli.arguments import parse
from seqbin_py.solving import installations

#: The faults that the default run misses. A longer one must expose them.
ESCAPE = [
    "costs: a vast one is allowed",
    "costs: a vast one is always banned",
    "regular: costs are capped",
]
LONGER = [
    "--solver",
    "gecode",
    "--constraint",
    "change_cost",
    "--random",
    "300",
    "--max-length",
    "5",
]


@pytest.fixture
def plant(tmp_path, monkeypatch):
    def plant(fault):
        library = library_with(fault, tmp_path / "lib")
        monkeypatch.setattr(installations, "lib_path", lambda: library)

    return plant


def first_that_is_no_match(words):
    for _, reports in check.campaigns(parse(["check", *words])):
        with contextlib.closing(reports):
            for report in reports:
                if not report:
                    return report
    return None


def test_nine_in_ten_are_for_the_default_run():
    assert len(FAULTS) >= max(30, 10 * len(ESCAPE))


@pytest.mark.usefixtures("_either_minizinc")
@pytest.mark.parametrize("fault", FAULTS)
def test_a_run_exposes(fault, plant):
    plant(fault)
    report = first_that_is_no_match(LONGER if fault in ESCAPE else [])
    assert report is not None
    assert report.blames == "library", report
    assert f'the encoding "{report.encoding}"' in report.message


@pytest.fixture
def _either_minizinc(native_minizinc, monkeypatch):
    """As for a user who has Gecode, and gets Chuffed from the embedded MiniZinc."""
    monkeypatch.delenv("SEQBIN_MINIZINC")


def test_the_longer_run_passes_the_library(native_minizinc):
    assert first_that_is_no_match(LONGER) is None


@pytest.mark.parametrize(
    ("fault", "words", "named"),
    [
        ("flow: off by one", ["--encoding", "flow"], '"flow": it'),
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


def test_named_encodings_are_the_only_ones_that_run(plant, capsys):
    plant("flow: off by one")
    words = ["--encoding", "sum", "--encoding", "dp", "--random", "12", "--max-length", "5"]
    assert main(["check", "--solver", "gecode", "--max-values", "3", *words]) == 0
    calls = capsys.readouterr().out.partition("calls: ")[2].partition(";")[0]
    assert calls.split()[::2] == ["sum", "dp"]
