"""The README's first command, as a new user runs it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cases import ROOT

from seqbin_py.solving.install import native_solver


@pytest.mark.full
def test_a_fresh_install_checks_both_solvers_with_no_minizinc(tmp_path):
    clone, tools = tmp_path / "clone", tmp_path / "tools"
    shutil.copytree(ROOT, clone, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    tools.mkdir()
    (tools / "python3").symlink_to(Path(sys.executable).resolve())
    (tools / "uname").symlink_to(shutil.which("uname"))
    command = re.search(
        "^python3 -m venv .*seqbin check$", (ROOT / "README.md").read_text(), re.MULTILINE
    )[0]
    bare = os.environ | {"PATH": str(tools), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    done = subprocess.run(
        ["/bin/sh", "-c", command], cwd=clone, env=bare, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    assert re.findall(r"^(\w+) [\d.]+: 128 of 128 match", done.stdout, re.MULTILINE) == [
        "Gecode",
        "Chuffed",
    ]

    assert done.stderr.count("compiling the filter for costs") == 1

    # The wheel carries the library and the propagator's sources.
    for folder in ("mzn_lib", "seqbin_py"):
        shutil.rmtree(clone / folder)
    seqbin = clone / ".venv" / "bin" / "seqbin"
    library = Path(subprocess.check_output([seqbin, "path"], cwd=tmp_path, text=True).strip())
    assert sorted(os.listdir(library)) == sorted(os.listdir(ROOT / "mzn_lib"))
    assert sorted(os.listdir(library.parent / "native")) == sorted(
        os.listdir(native_solver.SOURCES)
    )
