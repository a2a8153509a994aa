"""The checks of the library must expose small faults in it."""

import contextlib
import os

import pytest
from planted_faults import FAULTS, library_with

from seqbin_py.cli import check
from seqbin_py.cli.arguments import parse
from seqbin_py.solving import installations


def first_blame(words, limit=None):
    """The first report of `seqbin check` that is no match."""
    for _, reports in check.campaigns(parse(["check", *words])):
        with contextlib.closing(reports):
            for report in reports:
                if not report:
                    return report
    return None


@pytest.mark.full
@pytest.mark.parametrize("fault", FAULTS)
def test_explore(fault, tmp_path, monkeypatch):
    library = library_with(fault, tmp_path / "lib")
    monkeypatch.setattr(installations, "lib_path", lambda: library)
    report = first_blame(os.environ.get("W", "").split())
    with open("/tmp/explore.txt", "a") as f:
        print(fault, "=>", report is not None and str(report)[:150], file=f)
