"""The bridges, and how one is made known to MiniZinc. This imports no solver."""

import importlib.metadata
import importlib.util
import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..install.cache import cached_files
from ..install.repairs import repaired, sections

#: The oldest MiniZinc whose FlatZinc in JSON is tested.
OLDEST_COMPILER = (2, 9, 7)

_LAUNCHER = """#!{python}
import sys

if {root!a} not in sys.path:
    sys.path.insert(0, {root!a})
sys.path.append({wheels!a})

from seqbin_py.solving.bridges.command import main

main({module!a}, {compiler!a}, {is_embedded}, {configuration!a})
"""


@dataclass(frozen=True)
class Bridge:
    #: What `--solver` calls it. With `_` for `-`, it is the name of its module here.
    name: str
    title: str
    package: str
    #: The oldest release of the package that the module can drive.
    oldest: tuple[int, ...]
    tags: tuple[str, ...]
    standard_flags: tuple[str, ...]
    #: Its own flags, each with its meaning, type and default.
    extra_flags: tuple[tuple[str, str, str, str], ...]
    #: A file here with the repairs that make its library, from the linear one if it is a MIP solver.
    library: str

    @property
    def id(self) -> str:
        return f"org.seqbin.{self.name}"

    @property
    def install_command(self) -> str:
        return f'pip install "{self.package}>={".".join(map(str, self.oldest))}"'

    def version(self) -> str | None:
        """Of the package, if it is installed and recent enough."""
        try:
            version = importlib.metadata.version(self.package)
        except importlib.metadata.PackageNotFoundError:
            return None
        numbers = tuple(int(part) for part in version.split(".") if part.isdecimal())
        is_usable = numbers >= self.oldest and importlib.util.find_spec(self.package)
        return version if is_usable else None

    def configuration(self, linear: Callable[[], Mapping[str, str]]) -> dict[str, Any]:
        here = Path(__file__).parent
        files = sections(here.parent / "install" / "every_solver.mzn")
        files |= linear() if "mip" in self.tags else {}
        library = str(cached_files(self.name, repaired(files, here / self.library)))
        return {
            "id": self.id,
            "name": self.title,
            "version": self.version(),
            "mznlib": library,
            # MiniZinc compiles only for a solver that has one. To solve, `Rendezvous` sets it.
            "executable": "seqbin-bridge",
            "tags": list(self.tags),
            "stdFlags": list(self.standard_flags),
            "extraFlags": list(map(list, self.extra_flags)),
        }

    def files(
        self, compiler: Path, linear: Callable[[], Mapping[str, str]], *, is_embedded: bool
    ) -> tuple[Path, Path]:
        """The command, which is a Python script, and what to pass to its `--solver`."""
        text = json.dumps(self.configuration(linear), indent=2, ensure_ascii=False)
        configuration = cached_files("solver", {"solver.msc": text}) / "solver.msc"
        spec = importlib.util.find_spec(self.package)
        assert spec is not None
        script = _LAUNCHER.format(
            python=sys.executable,
            root=str(Path(__file__).parents[3]),
            wheels=str(Path(next(iter(spec.submodule_search_locations or []))).parent),
            module=self.name.replace("-", "_"),
            compiler=str(compiler),
            is_embedded=is_embedded,
            configuration=str(configuration),
        )
        return cached_files(
            "bridge", {"seqbin_bridge.py": script}
        ) / "seqbin_bridge.py", configuration


HIGHS = Bridge(
    name="highs",
    title="HiGHS",
    package="highspy",
    oldest=(1, 15),
    tags=("mip", "float", "highs"),
    standard_flags=("-i", "-n", "-p", "-r", "-s", "-t", "-v"),
    extra_flags=(
        ("--absGap", "The absolute gap at which a solution is optimal", "float", "1e-6"),
        ("--relGap", "The relative gap at which a solution is optimal", "float", "1e-8"),
        ("--intTol", "The first tolerance of integrality to try", "float", "1e-6"),
        ("--writeModel", "A file to which to write the model, as .lp or .mps", "string", ""),
    ),
    library="highs.mzn",
)
CP_SAT = Bridge(
    name="cp-sat",
    title="CP-SAT",
    package="ortools",
    oldest=(9, 15),
    tags=("cp-sat", "cp", "lcg", "int"),
    standard_flags=("-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"),
    extra_flags=(("--params", "CP-SAT's parameters, as in linearization_level:2", "string", ""),),
    library="cp_sat.mzn",
)
BRIDGES = (HIGHS, CP_SAT)
