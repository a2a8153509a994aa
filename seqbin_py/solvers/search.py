"""The interface between a bridge and a solver's module."""

import enum
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from ..errors import InputError, ModelError, SeqBinError
from .flatzinc import FlatZinc, Values
from .verification import Verifier

Statistics = Mapping[str, float]


class Verdict(enum.Enum):
    """How a search ended, as a FlatZinc solver prints it."""

    COMPLETE = "=========="
    UNSATISFIABLE = "=====UNSATISFIABLE====="
    UNBOUNDED = "=====UNBOUNDED====="
    NO_PROOF = "=====UNKNOWN====="

    @property
    def is_proof(self) -> bool:
        return self is not Verdict.NO_PROOF


class Unsupported(ModelError):
    """The solver cannot take the model."""


def kind_of(error: SeqBinError) -> str:
    """In the words of MiniZinc's own errors."""
    if isinstance(error, Unsupported):
        return "unsupported model"
    return "argument parsing error" if isinstance(error, InputError) else "solver error"


@dataclass
class Settings:
    """What the command line asks of a solver."""

    threads: int | None = None
    seed: int | None = None
    is_free: bool = False
    is_verbose: bool = False
    #: How many solutions to list if there is no objective.
    solutions: float = 1
    #: Whether to print each improving solution, and not only the last.
    is_intermediate: bool = False
    reports_bounds: bool = False
    has_statistics: bool = False
    #: Whether other solvers are at work on the same model.
    is_racing: bool = False
    #: Whether this is one of many short solves, on which a thorough presolve would be wasted.
    is_brief: bool = False
    #: The values of the solver's own flags.
    own: dict[str, str] = field(default_factory=dict)


@dataclass
class Search:
    """One model being solved. A solver offers it solutions, and only true ones get through."""

    model: FlatZinc
    settings: Settings
    #: By `time.monotonic`.
    deadline: float
    accept: Callable[[Values, Statistics], None]
    warn: Callable[[str], None]
    log: Callable[[str], None]
    best: Values | None = None
    #: On the objective. A solver keeps it up to date if the settings ask for that.
    bound: float = math.inf
    #: Whether that bound is so safe that it may prove another solver's solution optimal.
    is_bound_safe: bool = False
    #: In a race, why the verdict is no proof.
    objection: str = ""
    #: The best solution of another solver, with its "objective" and its shared "values".
    rival: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        self.verifier = Verifier(self.model)

    def seconds_left(self) -> float:
        return max(0, self.deadline - time.monotonic())

    def lags(self) -> bool:
        """Whether another solver has a better solution."""
        rival, objective = self.rival, self.model.objective
        if not (rival and objective and self.best):
            return bool(rival and objective)
        lead = (rival["objective"] - self.best[objective]) * (1 if self.model.maximises else -1)
        return bool(lead > 1e-6 * (1 + abs(rival["objective"])) * isinstance(lead, float))

    def take_rival(self) -> Values:
        """The values that the other solver gives to this one's integers."""
        rival, self.rival = self.rival, None
        found = self.model.assignment(rival["values"] if rival else {})
        return {k: int(x) for k, x in found.items() if self.model.variables[k]["type"] != "float"}

    def offer(self, values: Values, statistics: Statistics) -> str | None:
        """Returns what it breaks, if it is no solution. One that does not improve is dropped."""
        if fault := self.verifier.fault(values):
            return fault
        objective, sign = self.model.objective, -1 if self.model.maximises else 1
        to_beat = sign * self.best[objective] if objective and self.best else math.inf
        if not objective or sign * values[objective] < to_beat:
            self.best = values
            self.accept(values, statistics)
        return None


class Solver(Protocol):
    """What a solver's module defines."""

    def stand_in(self, own: Mapping[str, str]) -> str | None:
        """The solver of MiniZinc's own to run instead, if the wheel cannot serve these flags."""

    def solve(self, search: Search) -> tuple[Verdict, Statistics]:
        """Offer each solution as it is found. Raise `Unsupported` rather than skip a constraint."""
