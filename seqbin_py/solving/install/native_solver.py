"""Builds and registers the solver `seqbin`: Gecode's FlatZinc driver with our propagator."""

import json
import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from ...errors import SolverError
from ...library import library_files
from ..events import Run
from ..flags import arguments
from . import gecode_library
from .cache import ensure, fingerprint, write_files
from .installations import (
    NATIVE_ID,
    Backend,
    Configuration,
    Installation,
    derived_configuration,
    own_installation,
)

SOURCES = Path(__file__).resolve().parents[2] / "native"
_PARTS = ["flatzinc", "driver", "search", "minimodel", "set", "float", "int", "kernel", "support"]
_VERSION_PROBE = "#include <gecode/support/config.hpp>\nGECODE_VERSION\n"
_TRIAL = """include "globals.mzn"; include "change.mzn";
array[1..3] of var 1..3: x; var 0..9: most = max(x);
constraint all_different(x) /\\ cumulative(x, [1, 2, 1], [1, 2, 2], 3) /\\ circuit(x);
constraint table(x, [|2, 3, 1|1, 2, 3|3, 1, 2|3, 3, 2|]) /\\ change(1, x, "<");
constraint lex_less(x, [most, 1, 1]) /\\ count(x, most) = 1;
output [show(x)];
"""


def build() -> Path:
    """Returns the configuration file. If anything fails, an earlier build stays as it was."""
    if missing := missing_parts():
        raise SolverError(f"cannot build the solver seqbin without {'; '.join(missing)}")
    installation = own_installation()
    assert installation is not None
    gecode = installation.find("org.gecode.gecode")
    assert gecode is not None
    ours = library_files()
    # At the top of the solver's own library, this comes before any folder that names a kind.
    del ours["seq_bin/seq_bin_solver.mzn"]
    ours["seq_bin_solver.mzn"] = 'string: seq_bin_solver = "native";\n'

    def configuration(folder: Path) -> str:
        return derived_configuration(
            gecode,
            id=NATIVE_ID,
            name="seqbin",
            version=version("seqbin"),
            description=_description(),
            executable=str(folder / "fzn-seqbin"),
            mznlib=str(folder / "lib"),
            tags=[],  # so that it never becomes what `--solver cp` means
        )

    def fill(folder: Path) -> None:
        compile_program([SOURCES / "main.cpp"], folder / "fzn-seqbin")
        # Under another id, or MiniZinc would take the registered solver for it.
        trial = configuration(folder).replace(NATIVE_ID, "org.seqbin.trial")
        for declarations in _declarations(installation.library_of(gecode), gecode["version"]):
            shutil.rmtree(folder / "lib", ignore_errors=True)
            write_files(folder / "lib", declarations | ours)
            if not (fault := _trial_fault(installation, trial)):
                return
        raise SolverError(f"the solver was built, but it fails on a small model: {fault}")

    registry = Path(installation.folders["userSolverConfigDir"])
    folder = ensure(registry / "seqbin", lambda _: False, fill)
    (folder / "draft").write_text(configuration(folder), "utf-8")
    return (folder / "draft").replace(registry / "seqbin.msc")


def _declarations(library: Path, library_version: str) -> Iterator[dict[str, str]]:
    """Declarations of the constraints that the headers' Gecode has, the strongest first.

    MiniZinc's Gecode need not be that one: its own bundle may stand beside Debian's headers.
    """
    macro = _run(["-E", "-P", "-x", "c++", "-"], _VERSION_PROBE).stdout.split()[-1:]
    headers = "".join(macro).strip('"')
    if headers == library_version:
        yield gecode_library.working_files(library)
    if headers.startswith("6.2."):
        yield gecode_library.our_declarations()
    yield {}


def _trial_fault(installation: Installation, configuration: str) -> str:
    with tempfile.TemporaryDirectory(prefix="seqbin-") as scratch:
        write_files(Path(scratch), {"trial.msc": configuration, "trial.mzn": _TRIAL})
        backend = Backend(
            installation, json.loads(configuration), f"{scratch}/trial.msc", is_plain=True
        )
        run = Run(backend, arguments(["--time-limit", "60000", "-a", f"{scratch}/trial.mzn"]))
        output = run.output().decode(errors="replace")
    if output.split() == ["[2,", "3,", "1]", "-" * 10, "=" * 10]:
        return ""
    return (run.stderr.decode(errors="replace").strip() or output.strip() or "no output")[-1000:]


def is_current(solver: Configuration) -> bool:
    """Whether it was built from this version's sources, and is still there."""
    return solver.get("description") == _description() and Path(solver["executable"]).is_file()


def missing_parts() -> list[str]:
    """What a build needs and this machine lacks."""
    missing = []
    installation = own_installation()
    if installation is None:
        missing.append("a native MiniZinc (Debian: apt install minizinc)")
    elif installation.find("org.gecode.gecode") is None:
        missing.append(f"Gecode among the solvers of {installation.executable}")
    if not shutil.which(_compiler()[0]):
        missing.append(f"a C++17 compiler: there is no {_compiler()[0]} (Debian: apt install g++)")
    elif _run(["-E", "-x", "c++", "-"], "#include <gecode/flatzinc.hh>\n").returncode:
        missing.append(
            "Gecode's headers (Debian: apt install libgecode-dev; elsewhere name their folder "
            "in CXXFLAGS, and the libraries' in LDFLAGS)"
        )
    return missing


def compile_program(sources: Sequence[Path], program: Path) -> None:
    """Compile `sources` with the propagators. CXX, CXXFLAGS and LDFLAGS apply.

    They are one unit, since most of the time for a file goes into Gecode's headers.
    """
    files = [*sorted(SOURCES.glob("*propagator.cpp")), *sources[:-1]]
    included = [word for file in files for word in ("-include", str(file))]
    libraries = [*_flags("LDFLAGS"), *(f"-lgecode{part}" for part in _PARTS), "-pthread"]
    done = _run(["-I", str(SOURCES), *included, str(sources[-1]), "-o", str(program), *libraries])
    if done.returncode:
        raise SolverError(f"the compiler failed:\n{done.stderr[-3000:]}")


def _description() -> str:
    files = [*SOURCES.glob("*.*"), *Path(__file__).parent.glob("*.mzn")]
    mark = fingerprint(library_files() | {file.name: file.read_text("utf-8") for file in files})
    return f"Gecode with the propagators of seqbin (sources {mark})"


def _flags(variable: str) -> list[str]:
    return shlex.split(os.environ.get(variable, ""))


def _compiler() -> list[str]:
    return _flags("CXX") or ["c++"]


def _run(args: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
    command = [*_compiler(), "-std=c++17", "-O2", "-DNDEBUG", *_flags("CXXFLAGS"), *args]
    return subprocess.run(command, input=text, capture_output=True, text=True, errors="replace")
