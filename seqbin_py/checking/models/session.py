"""A solver that runs many parts of a check at a time."""

import contextlib
import itertools
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

from ...errors import ModelError, SolverError
from ...solving.api.instance import Instance
from ...solving.bindings import minizinc
from ...solving.install.cache import cached_files
from ...solving.install.installations import NATIVE_ID, Backend, select

_PLACEHOLDER = re.compile(r"#(\d+|k)")


class NoVerdict(Exception):
    """A run proves nothing about any of its parts."""


@dataclass(frozen=True)
class Part:
    """Variables and constraints for parts.mzn, with the library's files that they need.

    In a constraint, `#k` is the part's number, and `v[#0]` its first variable. The variables have
    their `default` while others are asked about, and the solver gives the values of the `reported`.
    """

    domains: list[Sequence[int]]
    default: list[int]
    reported: list[int]
    constraints: list[str]
    includes: list[str]

    def plus(self, *constraints: str) -> "Part":
        return replace(self, constraints=[*self.constraints, *constraints])


@dataclass(frozen=True)
class Abilities:
    """What a check must know of a solver."""

    name: str
    kind: str
    is_chuffed: bool
    is_native: bool
    #: For a MIP solver, -a means something else.
    can_list: bool
    #: CP-SAT lists a solution again for each free Boolean that the compiler has introduced.
    may_repeat: bool

    @classmethod
    def of(cls, backend: Backend) -> "Abilities":
        solver = backend.configuration
        return cls(
            solver["name"],
            backend.kind,
            "chuffed" in solver["id"],
            solver["id"] == NATIVE_ID,
            not backend.is_mip and "-a" in solver.get("stdFlags", []),
            "cp-sat" in solver.get("tags", []),
        )

    @property
    def is_mip(self) -> bool:
        return self.kind == "mip"

    @property
    def lists_quickly(self) -> bool:
        """Repeats multiply across the parts of a run."""
        return self.can_list and not self.may_repeat


@dataclass
class Clock:
    """The time that is left for the runs on one question."""

    left: timedelta | None

    def spend(self, seconds: float) -> None:
        if self.left is not None:
            self.left -= timedelta(seconds=seconds)
            if self.left < timedelta(milliseconds=1):
                raise NoVerdict("the time limit was reached")


class Session:
    """One solver, for one thread at a time.

    Its models are compiled as plain `minizinc` would, so that no flag hides a fault of the library.
    """

    def __init__(self, solver: str) -> None:
        self._backend = replace(select(solver), is_plain=True)
        self.abilities = Abilities.of(self._backend)
        self._instances: dict[str, Instance] = {}

    def __str__(self) -> str:
        return str(self._backend)

    async def prepare(self, model: str) -> None:
        """Start MiniZinc, and have it read the model. If that fails, a run will say so."""
        with contextlib.suppress(ModelError, SolverError):
            self._instance(model)

    async def run(
        self,
        model: str,
        parts: Sequence[Part],
        clock: Clock,
        take: Callable[[Any], None],
        *,
        data: dict[str, Any] | None = None,
        forms: str | None = None,
    ) -> None:
        """Hands each solution to `take`. Raises NoVerdict unless the search ends by itself.

        `forms` is the kind of solver whose forms "auto" is to give, if not this one's.
        """
        try:
            instance, status = self._instance(model), minizinc.Status.UNKNOWN
            started = time.monotonic()
            with instance.branch() as branch:
                branch._backend = replace(self._backend, forms=forms or self._backend.forms)
                for name, value in (_data(model, parts) | (data or {})).items():
                    branch[name] = value
                minizinc.Model.add_string(branch, _text(parts))  # the outputs need no new analysis
                results = branch.solutions(clock.left, **_OPTIONS[model])
                async with contextlib.aclosing(results):
                    async for result in results:
                        status = result.status
                        if result.solution is not None:
                            take(result.solution)
        except (ModelError, SolverError) as error:
            raise NoVerdict(str(error)) from error
        clock.spend(time.monotonic() - started)
        if status.name not in ("ALL_SOLUTIONS", "OPTIMAL_SOLUTION", "UNSATISFIABLE"):
            raise NoVerdict(f"the solver stopped early, with status {status}")

    async def optimise(
        self, parts: Sequence[Part], clock: Clock, *, always_asked: bool, forms: str | None = None
    ) -> list[tuple[int, tuple[int, ...]]] | None:
        """Each part's gain and reported values at the optimum; None if there is no solution."""
        found: list[Any] = []
        data = {"is_always_asked": always_asked}
        await self.run("optimise", parts, clock, found.append, data=data, forms=forms)
        if not found:
            return None
        return [
            (gain, tuple(found[-1].seen[first - 1 + k] for k in part.reported))
            for gain, part, first in zip(
                found[-1].gain, parts, first_variables(parts), strict=False
            )
        ]

    def _instance(self, model: str) -> Instance:
        if model not in self._instances:
            self._instances[model] = Instance._on(
                self._backend, self._backend.argument, [_folder() / f"{model}.mzn"]
            )
        self._instances[model].has_output_item  # noqa: B018  (analyses it, off the clock)
        return self._instances[model]


_OPTIONS: dict[str, dict[str, Any]] = {
    # MiniZinc would otherwise hide a solution that the solver lists twice.
    "enumerate": {"all_solutions": True, "non-unique": True},
    "probe": {"intermediate_solutions": True},
    "optimise": {},
}


def first_variables(parts: Sequence[Part]) -> list[int]:
    """The place in v of each part's first variable, and then one past the last."""
    return list(itertools.accumulate((len(part.domains) for part in parts), initial=1))


def _folder() -> Path:
    files = Path(__file__).parent.glob("*.mzn")
    return cached_files("checking", {file.name: file.read_text("utf-8") for file in files})


def _text(parts: Sequence[Part]) -> str:
    includes = {name for part in parts for name in part.includes}
    lines = [f'include "{name}";' for name in sorted(includes - {"plans.mzn"})]
    if "plans.mzn" in includes:
        lines.append((Path(__file__).parent / "plans.mzn").read_text("utf-8"))
    for k, (part, first) in enumerate(zip(parts, first_variables(parts), strict=False), 1):
        pieces = _PLACEHOLDER.split("".join(f"constraint {c};\n" for c in part.constraints))
        pieces[1::2] = (str(k if name == "k" else first + int(name)) for name in pieces[1::2])
        lines.append("".join(pieces))
    return "\n".join(lines)


def _data(model: str, parts: Sequence[Part]) -> dict[str, Any]:
    first, width = first_variables(parts), max(len(part.reported) for part in parts)
    data = {
        "first": first,
        "domains": [{"set": ranges(domain)} for part in parts for domain in part.domains],
        "by_default": [value for part in parts for value in part.default],
    }
    reported = [
        start + k
        for part, start in zip(parts, first, strict=False)
        for k in part.reported + part.reported[:1] * (width - len(part.reported))
    ]
    return data if model == "optimise" else data | {"reported": reported}


def ranges(values: Sequence[int]) -> list[list[int]]:
    """The ends of each run of consecutive values, which are sorted."""
    if isinstance(values, range):
        return [[values[0], values[-1]]]
    runs: list[list[int]] = []
    for value in values:
        if runs and runs[-1][1] == value - 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return runs
