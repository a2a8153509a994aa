"""The bridges, and how one is made known to MiniZinc. This imports no solver."""

import importlib.metadata
import importlib.util
import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import workers
from ..install.cache import cached_files
from ..install.repairs import repaired, sections

#: The oldest MiniZinc whose FlatZinc in JSON is tested.
OLDEST_COMPILER = (2, 9, 7)


@dataclass(frozen=True)
class Bridge:
    #: What `--solver` calls it. With `_` for `-`, it is its module in `solvers`.
    name: str
    title: str
    package: str
    #: The oldest release of the package that the module can drive.
    oldest: tuple[int, ...]
    tags: tuple[str, ...]
    standard_flags: tuple[str, ...]
    #: Its own flags, each with its meaning, type and default.
    extra_flags: tuple[tuple[str, str, str, str], ...]
    #: A file beside it, with its repairs to the standard library or to the linear one.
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

    @property
    def worker(self) -> tuple[str, ...]:
        return workers.command("wheel", self.name.replace("-", "_"))

    def files(self, linear: Callable[[], Mapping[str, str]]) -> tuple[Path, Path]:
        """What to pass to `--solver`: to compile, and to solve through workers/relay.py."""
        here = Path(__file__).parent
        files = sections(here.parent / "install" / "every_solver.mzn")
        repairs = here.parents[1] / "solvers" / self.library
        files |= linear() if "mip" in self.tags else {}
        fields: dict[str, Any] = {
            "id": self.id,
            "name": self.title,
            "version": self.version(),
            "mznlib": str(cached_files(self.name, repaired(files, repairs))),
            "executable": "seqbin-bridge",  # MiniZinc compiles only for a solver that has one
            "tags": self.tags,
            "stdFlags": self.standard_flags,
            "extraFlags": self.extra_flags,
        }
        relay = [sys.executable, "-I", "-S", str(here.parent / "workers" / "relay.py")]
        both = {
            "solver.msc": fields,
            "relay.msc": fields | {"executable": relay, "inputType": "JSON"},
        }
        folder = cached_files(
            "solver", {k: json.dumps(v, ensure_ascii=False) for k, v in both.items()}
        )
        return folder / "solver.msc", folder / "relay.msc"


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
