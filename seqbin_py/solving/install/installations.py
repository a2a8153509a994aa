"""Which MiniZinc runs a solver: the user's own if it has that solver, or else the embedded one."""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ...errors import InputError, InputTypeError, SolverError
from ...instances.text_files import read_bytes
from ...library import lib_path
from .. import workers
from ..bindings import minizinc
from ..bridges.catalogue import BRIDGES, HIGHS, OLDEST_COMPILER, Bridge
from ..flags import Argument, arguments, supported
from ..text.includes import SearchPath, is_ours
from . import embedded, gecode_library, repairs
from .cache import cached_files, ensure, write_files
from .compiler_faults import precautions

Configuration = dict[str, Any]  # one entry of `minizinc --solvers-json`

NATIVE_ID = "org.seqbin.seqbin"

# By a solver's first tag here. Chuffed has "lcg" and "cp", and CP-SAT has those too.
_KINDS = {"mip": "mip", "cp-sat": "cp-sat", "lcg": "learning", "cp": "propagation"}


@dataclass(frozen=True)
class Installation:
    command: tuple[str, ...]
    is_embedded: bool = False

    @property
    def executable(self) -> Path:
        return embedded.executable() if self.is_embedded else Path(self.command[0])

    @property
    def worker(self) -> tuple[str, ...]:
        if self.is_embedded:
            return *self.command, "--serve"
        return workers.command("native", self.command[0])

    def ask(self, *flags: str) -> str:
        try:
            return subprocess.run(
                [*self.command, *flags],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=True,
                encoding="utf-8",
                errors="replace",
                timeout=120,
            ).stdout
        except (OSError, subprocess.SubprocessError) as error:
            raise SolverError(f"{self.executable} does not run: {error}") from error

    @cached_property
    def version(self) -> tuple[int, ...]:
        if self.is_embedded:
            return embedded.VERSION
        found = re.search(r"MiniZinc.* version (\d+)\.(\d+)\.(\d+)", self.ask("--version"))
        version = tuple(map(int, found.groups())) if found else ()
        if version < (2, 6):
            raise SolverError(f"{self.executable} is not MiniZinc 2.6 or later")
        return version

    @cached_property
    def solvers(self) -> list[Configuration]:
        if not self.is_embedded:
            return list(json.loads(self.ask("--solvers-json")))
        # It never gains a solver, and is slow to start.
        folder = ensure(
            embedded.build() / "solvers",
            lambda folder: (folder / "list.json").is_file(),
            lambda folder: write_files(folder, {"list.json": self.ask("--solvers-json")}),
        )
        return list(json.loads((folder / "list.json").read_bytes()))

    @cached_property
    def folders(self) -> dict[str, str]:
        return dict(json.loads(self.ask("--config-dirs")))

    def find(self, name: str) -> Configuration | None:
        """By id, its end, name or tag, or a list of those that must all apply, as `--solver` does.

        MiniZinc lists commercial solvers that it has not loaded. Only their own name picks those.
        """
        words = [word.partition("@") for word in name.lower().split(",")]
        found = [
            solver
            for solver in self.solvers
            if all(
                word in _names(solver) | _tags(solver) and version in ("", solver["version"])
                for word, _, version in words
            )
        ]
        named = [solver for solver in found if any(word in _names(solver) for word, _, _ in words)]
        found = named or [solver for solver in found if _is_loaded(solver)]
        if len(found) > 1 and not named:  # the user's preferences may name one for the tag
            chosen = json.loads(self.ask("--solver-json", name))["id"]
            found.sort(key=lambda solver: solver["id"] != chosen)
        return next(iter(found), None)

    def has(self, name: str) -> bool:
        """Whether such a solver is there, and loaded."""
        return bool((found := self.find(name)) and _is_loaded(found))

    def library_of(self, solver: Configuration) -> Path:
        library: str = solver.get("extraInfo", {}).get("mznlib") or solver.get("mznlib", "")
        if library.startswith("-G"):
            return Path(self.folders["mznStdlibDir"], library[2:])
        return Path(library)

    @property
    def standard_library(self) -> Path:
        own = embedded.build() / "share" if self.is_embedded else self.folders["mznStdlibDir"]
        return Path(own, "std")

    def linear_library(self) -> dict[str, str]:
        """The texts of its library for MIP solvers, repaired."""
        if self.is_embedded:
            return repairs.files_of(embedded.build() / "share" / "linear")
        return repairs.linear(Path(self.folders["mznStdlibDir"], "linear"))

    def __str__(self) -> str:
        kind = "embedded " if self.is_embedded else ""
        return f"{kind}MiniZinc {'.'.join(map(str, self.version))}"


@dataclass(frozen=True)
class Backend:
    """A solver, the MiniZinc that has it, and what to pass to `--solver`."""

    installation: Installation
    configuration: Configuration
    argument: str
    #: The user's defaults for the solver, where MiniZinc would not apply them by itself.
    defaults: tuple[str, ...] = ()
    #: Whether models are compiled as plain `minizinc` would, with no flags against its faults.
    is_plain: bool = False
    #: The kind of solver whose forms "auto" gives, if not the one that the tags tell.
    forms: str | None = None
    #: For a solver from pip. To solve, `relay` then takes the place of `argument`.
    bridge: Bridge | None = None
    relay: str = ""

    @property
    def is_mip(self) -> bool:
        return "mip" in self.configuration.get("tags", [])

    def command(self, given: Iterable[Argument]) -> list[str]:
        """The words after the executable: the solver, and what it can take of these."""
        has = set(self.configuration.get("stdFlags", ["-p", "-f"]))
        if self.installation.is_embedded and not self.bridge:
            has.discard("-p")  # WebAssembly has no threads here, whatever the solvers say
        given = supported([*arguments(self.defaults), *given], has, str(self))
        words = [word for each in given for word in each.words()]
        if not self.is_plain:
            words[:0] = precautions(self.installation.version, is_mip=self.is_mip)
            words.append(str(repairs.OPERATORS))
        return ["--solver", self.argument, *words]

    @property
    def kind(self) -> str:
        """The kind of solver, for which "auto" chooses its forms."""
        tags = self.configuration.get("tags", [])
        return self.forms or next((kind for tag, kind in _KINDS.items() if tag in tags), "unknown")

    def library_flags(self) -> list[str]:
        """Those that put the library on the include path, and tell it the kind of solver."""
        folders = [lib_path(), *[lib_path() / "seq_bin" / self.kind] * (self.kind != "unknown")]
        return [word for folder in folders for word in ("-I", str(folder))]

    def search_path(self, given: Iterable[Argument]) -> SearchPath:
        """For a run with these arguments, which need not have `library_flags`."""
        defaults = self.configuration.get("extraInfo", {}).get("defaultFlags", [])
        flags = [*arguments(defaults), *given]
        named = (each.value for each in flags if each.flag in ("-I", "--search-dir"))
        folders = [Path(os.path.abspath(folder)) for folder in named if folder]
        # The native solver's library is a copy of ours, and the embedded ones' are out of sight.
        is_apart = not (self.installation.is_embedded or self.configuration["id"] == NATIVE_ID)
        has_one = is_apart and self.configuration.get("mznlib")
        solver = [self.installation.library_of(self.configuration)] if has_one else []
        return SearchPath(tuple(solver), (lib_path(),), tuple(f for f in folders if not is_ours(f)))

    def arguments(self, words: Iterable[str]) -> list[Argument]:
        return list(arguments(words, self.configuration.get("extraFlags", [])))

    def __str__(self) -> str:
        return f"{self.configuration['name']} {self.configuration['version']}"


def override() -> str:
    return os.environ.get("SEQBIN_MINIZINC", "")


def own_installation() -> Installation | None:
    """The executable that SEQBIN_MINIZINC names, or else the one on PATH, if it is usable."""
    choice = override()
    if choice == "embedded":
        return None
    if choice in ("", "system"):
        path = os.pathsep.join([*os.get_exec_path(), *_usual_places()])
        found = shutil.which("minizinc", path=path)
    else:
        found = shutil.which(os.path.expanduser(choice))
    try:
        if found is None:
            raise SolverError(f"SEQBIN_MINIZINC is {choice!r}, but there is no such MiniZinc")
        installation = Installation((os.path.abspath(found),))
        _ = installation.version
    except SolverError:
        if choice:
            raise
        return None
    return installation


def embedded_installation() -> Installation:
    return Installation(embedded.command(), is_embedded=True)


def _usual_places() -> list[str]:
    """MiniZinc's installers set no PATH. That for Windows may install for one user alone."""
    own = os.environ.get("LOCALAPPDATA")
    for_one_user = [os.path.join(own, "Programs", "MiniZinc")] if own else []
    for_all = minizinc.driver.WIN_LOCATIONS if os.name == "nt" else minizinc.driver.MAC_LOCATIONS
    return [*for_all, *for_one_user]


def may_embed() -> bool:
    return override() in ("", "embedded")


def select(solver: str) -> Backend:
    """The user's own MiniZinc's solver, or else one from pip, or else the embedded MiniZinc's."""
    if not isinstance(solver, str):
        raise InputTypeError(f"solver must be a name, not {type(solver).__name__}")
    own = own_installation()
    if own and solver.endswith(".msc"):
        return _from_file(own, Path(solver))
    bridge = next((each for each in BRIDGES if solver.lower() in (each.name, each.id)), None)
    if bridge is None or (own and own.has(solver)):
        return select_built_in(solver, own, even_unloaded=True)
    if bridge.version():
        is_fit = own and (own.version >= OLDEST_COMPILER or not may_embed())
        compiler = own if own and is_fit else embedded_installation()
        if compiler.version >= OLDEST_COMPILER:
            file, relay = bridge.files(compiler.linear_library)
            fields = json.loads(file.read_bytes())
            return Backend(compiler, fields, str(file), bridge=bridge, relay=str(relay))
        needed = f"MiniZinc {'.'.join(map(str, OLDEST_COMPILER))} or later"
        why = f"needs {needed}, and this is {compiler}: unset SEQBIN_MINIZINC"
    else:
        why = f"is not installed: run `{bridge.install_command}`"
    if bridge is HIGHS and may_embed():  # which has a HiGHS of its own
        return select_built_in(HIGHS.name, None, even_unloaded=False)
    raise SolverError(f"the solver {bridge.name} {why}")


def select_built_in(solver: str, own: Installation | None, *, even_unloaded: bool) -> Backend:
    """A solver that a MiniZinc has. One that it has not loaded may still be, by a flag."""
    tried = []
    if own:
        if (found := own.find(solver)) and (even_unloaded or _is_loaded(found)):
            return _repaired(Backend(own, found, _argument(found)))
        tried.append(own)
    if solver.lower() == "seqbin":
        raise SolverError(
            "the solver seqbin is not built for this MiniZinc: run `seqbin build-solver`"
        )
    if may_embed() or not own:
        tried.append(embedded_installation())
        if found := tried[-1].find(solver):
            return Backend(tried[-1], found, _argument(found))
    offers = "; ".join(f"{each} has {', '.join(solver_names(each))}" for each in tried)
    if not may_embed():
        offers += "; unset SEQBIN_MINIZINC to use the embedded MiniZinc's solvers too"
    if wheels := [each.name for each in BRIDGES if each.version()]:
        offers += f"; pip has installed {', '.join(wheels)}"
    raise InputError(f"there is no solver {solver!r}: {offers}")


def stand_in(name: str, given: Iterable[Argument]) -> tuple[Backend, list[str]]:
    """A MiniZinc's own solver, and its words, for flags that the solver from pip does not know."""
    flags = [each for each in given if each.flag != "--solver"]
    is_named = any(each.flag == "--highs-dll" for each in flags)
    backend = select_built_in(name, own_installation(), even_unloaded=is_named)
    words = ["--solver", name, *(word for each in flags for word in each.words())]
    return backend, words + ["-p", "1"] * backend.installation.is_embedded


def solver_names(installation: Installation) -> list[str]:
    """Those that work: MiniZinc also lists commercial solvers that it could load, but has not."""
    usable = filter(_is_loaded, installation.solvers)
    return sorted({s["id"].split(".")[-1].removesuffix("_presolver") for s in usable})


def _is_loaded(solver: Configuration) -> bool:
    return not (solver["version"].startswith("<") or solver.get("requiredFlags"))


def _names(solver: Configuration) -> set[str]:
    return {solver["id"].lower(), solver["id"].lower().split(".")[-1], solver["name"].lower()}


def _tags(solver: Configuration) -> set[str]:
    is_default = solver.get("extraInfo", {}).get("isDefault", False)
    return {*solver.get("tags", []), *["default"] * is_default}


def _argument(solver: Configuration) -> str:
    return f"{solver['id']}@{solver['version']}" if _is_loaded(solver) else str(solver["id"])


def _from_file(installation: Installation, file: Path) -> Backend:
    """MiniZinc reads it, as its JSON is more lenient than Python's."""
    read_bytes(file)  # MiniZinc would not say why it cannot
    try:
        solver = json.loads(installation.ask("--solver-json", str(file.absolute())))
    except (SolverError, ValueError) as error:
        said = getattr(error.__cause__, "stderr", "").strip().partition("\n")[0]
        raise InputError(f"{file} is not a solver configuration: {said or error}") from error
    return Backend(installation, solver, str(file.absolute()))


def derived_configuration(solver: Configuration, **changes: Any) -> str:
    """The text of an .msc file that differs from `solver` by `changes`."""
    fields = {key: value for key, value in solver.items() if key != "extraInfo"}
    executable = solver.get("extraInfo", {}).get("executable", solver.get("executable"))
    return json.dumps({**fields, "executable": executable, **changes}, indent=2)


def _repaired(backend: Backend) -> Backend:
    solver = backend.configuration
    if solver["id"] != "org.gecode.gecode":
        return backend
    library = backend.installation.library_of(solver)
    if not gecode_library.is_outdated(library):
        return backend
    files = {f"lib/{name}": text for name, text in gecode_library.working_files(library).items()}
    files["gecode.msc"] = derived_configuration(solver, id="org.seqbin.gecode", mznlib="lib")
    defaults = tuple(solver.get("extraInfo", {}).get("defaultFlags", []))
    file = cached_files("gecode", files) / "gecode.msc"
    return replace(backend, argument=str(file), defaults=defaults)
