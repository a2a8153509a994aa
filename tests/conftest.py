import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import filelock
import older_minizincs
import psutil
import pytest
from hypothesis import settings

from seqbin_py.solving import pool
from seqbin_py.solving.install import installations, native_solver
from seqbin_py.solving.install.cache import cache_root

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would the programs that the tests start.
signal.signal(signal.SIGINT, signal.default_int_handler)

SANITIZERS = "-O1 -g -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all"


#: The solvers that every machine has, as the fixture `solver` names them.
EMBEDDED = ("embedded gecode", "chuffed", "highs", "cp-sat", "minizinc highs")
#: A folder with conda-forge's ortools-cpp, as .ci/run makes it.
OR_TOOLS = Path(os.environ.get("SEQBIN_TEST_OR_TOOLS", Path(__file__).parents[1] / ".ortools"))


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="add the tests that are slow or native")
    parser.addoption("--campaign", action="store_true", help="add those that CI has no time for")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """The full tier is the tests marked so, and those that need another MiniZinc."""
    for item in items:
        given = item.callspec.params if hasattr(item, "callspec") else {}
        is_native = given.get("solver", EMBEDDED[0]) not in EMBEDDED
        if is_native or "native_minizinc" in item.fixturenames:
            item.add_marker("full")
    for tier in (each for each in ("full", "campaign") if not config.getoption(each)):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker(tier)])
        items[:] = [item for item in items if not item.get_closest_marker(tier)]


def pytest_report_header(config):
    return "tier: full" if config.getoption("full") else "tier: quick (--full adds the rest)"


@pytest.fixture(autouse=True)
def _default_choice(monkeypatch):
    monkeypatch.delenv("SEQBIN_MINIZINC", raising=False)


@pytest.fixture
def solvers_running():
    """Lists the workers that are not idle, and all that they have started."""

    def running():
        pool.retire_all()
        found = []
        for child in psutil.Process().children():
            with contextlib.suppress(psutil.Error):  # it may end meanwhile
                if "workers" in " ".join(child.cmdline()):
                    found += [child, *child.children(recursive=True)]
        return found

    assert running() == []
    return running


@pytest.fixture
def native_minizinc(monkeypatch):
    assert shutil.which("minizinc"), "the full tier needs a native MiniZinc on PATH"
    monkeypatch.setenv("SEQBIN_MINIZINC", "system")
    return shutil.which("minizinc")


@pytest.fixture
def move_home(monkeypatch):
    """MiniZinc looks for solvers under HOME. The cache stays, so nothing is fetched again."""

    def move(folder):
        monkeypatch.setenv("XDG_CACHE_HOME", str(cache_root().parent))
        monkeypatch.setenv("HOME", str(folder))

    return move


@pytest.fixture
def shared_folder(tmp_path_factory, worker_id):
    """One for all the workers of a run."""
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture
def built_once(shared_folder, native_minizinc, monkeypatch):
    """built_once(name, make, sanitized) is a folder that `make` fills once for all the workers."""
    assert native_solver.missing_parts() == [], "the full tier needs these"

    def built(name, make, sanitized):
        folder = shared_folder / f"{name}-{'sanitized' if sanitized else 'plain'}"
        with filelock.FileLock(f"{folder}.lock"), monkeypatch.context() as patch:
            if not (folder / "done").exists():
                folder.mkdir(exist_ok=True)
                if sanitized:
                    patch.setenv("CXXFLAGS", f"{os.environ.get('CXXFLAGS', '')} {SANITIZERS}")
                make(folder)
                (folder / "done").touch()
        return folder

    return built


def _build_solver(home):
    command = [sys.executable, "-m", "seqbin_py", "build-solver"]
    subprocess.run(command, check=True, env={**os.environ, "HOME": str(home)})


def _register_or_tools(folder):
    """OR-Tools' own FlatZinc solver, under the id and tags that MiniZinc's bundle gives it."""
    executable = OR_TOOLS / "bin" / "fz"
    assert executable.is_file(), f"the full tier needs ortools-cpp in {OR_TOOLS}; see .ci/run"
    configuration = {
        "id": "cp-sat",
        "name": "OR Tools CP-SAT",
        "version": "9.2",
        "executable": str(executable),
        "mznlib": str(OR_TOOLS / "share" / "minizinc" / "ortools"),
        "tags": ["cp-sat", "cp", "lcg", "int"],
        "stdFlags": ["-a", "-f", "-n", "-p", "-r", "-s", "-v"],
    }
    (folder / "cp-sat.msc").write_text(json.dumps(configuration))
    return folder


@pytest.fixture
def solver(request, monkeypatch, move_home, tmp_path_factory):
    """Parametrize it indirectly with one of the names below; it is the name to pass as solver."""
    name = request.param
    if name in ("seqbin", "seqbin sanitized"):
        move_home(request.getfixturevalue("built_once")("home", _build_solver, name != "seqbin"))
        # Gecode's own FlatZinc parser never frees its syntax tree.
        monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
        return "seqbin"
    if name.endswith(" as mip"):  # a solver that lists solutions, under the forms for MIP solvers
        monkeypatch.setattr(installations, "_KINDS", {"cp": "mip"})
        name = name.removesuffix(" as mip")
    if name == "native gecode":
        request.getfixturevalue("native_minizinc")
        return "gecode"
    if name == "or-tools":
        request.getfixturevalue("native_minizinc")
        folder = _register_or_tools(tmp_path_factory.mktemp("solvers"))
        monkeypatch.setenv("MZN_SOLVER_PATH", str(folder))
        return "cp-sat"
    if (version := name.removeprefix("gecode ")) in older_minizincs.BUILDS:
        older_minizincs.embed(version, monkeypatch)
        return "gecode"
    assert name in EMBEDDED
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    return "org.minizinc.mip.highs" if name == "minizinc highs" else name.removeprefix("embedded ")
