import json
import subprocess
from pathlib import Path

import pytest
from fixpoints import words

from seqbin_py.solving.install.native_solver import compile_program


@pytest.fixture(params=[False, True], ids=["plain", "sanitized"])
def propagate(request, built_once):
    def make(folder):
        compile_program([Path(__file__).with_name("propagate.cpp")], folder / "propagate")

    program = built_once("propagate", make, request.param) / "propagate"

    def run(cases):
        """Each case is (instance, uses, prunings). Yields each fixpoint in turn."""
        text = "\n".join(" ".join(map(str, words(*case))) for case in cases)
        done = subprocess.run([program], input=text, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return map(json.loads, done.stdout.splitlines())

    return run
