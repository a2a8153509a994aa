import os
import shutil
import subprocess
import sys

import filelock
import pytest
from hypothesis import settings

from seqbin_py.solving import native_solver
from seqbin_py.solving.cache import cache_root
from seqbin_py.solving.driver import Driver

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SANITIZERS = "-O1 -g -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all"


def lacking(what):
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


@pytest.fixture(autouse=True)
def _default_choice(monkeypatch):
    monkeypatch.delenv("SEQBIN_MINIZINC", raising=False)


@pytest.fixture(scope="module")
def one_process():
    """The embedded MiniZinc starts once for a module, whose runs must not overlap.

    Starting takes most of a small run. Each run still gets new memory.
    """
    start, server = Driver._start, None

    def start_warm(driver, *arguments):
        nonlocal server
        if not driver._backend.installation.is_embedded:
            return start(driver, *arguments)
        driver._warm, driver._server = True, server
        run = start(driver, *arguments)
        server, driver._server = driver._server, None
        return run

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Driver, "_start", start_warm)
        yield
    if server:
        server.close()


@pytest.fixture
def native_minizinc(monkeypatch):
    if not shutil.which("minizinc"):
        lacking("a native MiniZinc on PATH")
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
def built_once(tmp_path_factory, worker_id, native_minizinc, monkeypatch):
    """built_once(name, make, sanitized) is a folder that `make` fills once for all the workers."""
    if missing := native_solver.missing_parts():
        lacking("; ".join(missing))
    shared = tmp_path_factory.getbasetemp()
    shared = shared if worker_id == "master" else shared.parent

    def built(name, make, sanitized):
        folder = shared / f"{name}-{'sanitized' if sanitized else 'plain'}"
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


@pytest.fixture
def solver(request, monkeypatch, move_home):
    """Parametrize it indirectly with one of the names below; it is the name to pass as solver."""
    name = request.param
    if name in ("seqbin", "seqbin sanitized"):
        move_home(request.getfixturevalue("built_once")("home", _build_solver, name != "seqbin"))
        # Gecode's own FlatZinc parser never frees its syntax tree.
        monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
        return "seqbin"
    if name == "native gecode":
        request.getfixturevalue("native_minizinc")
        return "gecode"
    assert name in ("embedded gecode", "chuffed", "highs")
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    return name.removeprefix("embedded ")
