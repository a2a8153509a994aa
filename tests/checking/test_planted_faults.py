"""`seqbin check` must expose small faults in the library, and say that they are the library's."""

import contextlib
import itertools
import json

import pytest
from planted_faults import FAULTS, library_with

from seqbin_py.cli import check, main
from seqbin_py.cli.arguments import parse
from seqbin_py.solving.install import installations

#: The runs of the full tier, for the faults that the default run misses.
LONGER = [
    "--solver gecode --seed 1 --random 400 --max-length 8",
    "--solver gecode --random 300 --max-length 5 --constraint change_cost",
]


@pytest.fixture
def plant(tmp_path, monkeypatch):
    def plant(fault):
        library = library_with(fault, tmp_path / "lib")
        monkeypatch.setattr(installations, "lib_path", lambda: library)

    return plant


def first_that_is_no_match(*commands):
    campaigns = (check.campaigns(parse(["check", *words.split()])) for words in commands)
    for _, reports in itertools.chain.from_iterable(campaigns):
        with contextlib.closing(reports):
            for report in reports:
                if not report:
                    return report
    return None


@pytest.mark.usefixtures("_either_minizinc")
@pytest.mark.parametrize("fault", FAULTS)
def test_the_default_run_exposes_nine_in_ten_and_longer_ones_the_rest(fault, plant, shared_folder):
    plant(fault)
    if (report := first_that_is_no_match("")) is None:
        (shared_folder / f"escaped {list(FAULTS).index(fault)}").write_text(fault)
        escaped = [file.read_text() for file in shared_folder.glob("escaped *")]
        assert 10 * len(escaped) <= len(FAULTS), escaped
        report = first_that_is_no_match(*LONGER)
    assert report is not None
    assert report.blames == "library", report
    assert f'the encoding "{report.encoding}"' in report.message


@pytest.fixture
def _either_minizinc(native_minizinc, monkeypatch):
    """As for a user who has Gecode, and gets Chuffed from the embedded MiniZinc."""
    monkeypatch.delenv("SEQBIN_MINIZINC")


@pytest.mark.parametrize("command", LONGER)
def test_the_longer_runs_pass_the_library(command, native_minizinc):
    assert first_that_is_no_match(command) is None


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
