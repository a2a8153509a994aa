"""The verdict of a cross-check."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, Literal

from ..constraints import Constraint
from ..instances.display import table

Status = Literal["match", "weak", "unsound", "inconclusive", "skipped"]
Filter = str | Callable[[Constraint], Any]


@dataclass(frozen=True)
class Settings:
    """The arguments of a cross-check, checked."""

    solver: str
    filter: Filter
    mode: str
    encoding: str
    time_limit: timedelta | None
    #: Whether a filter's exception becomes an inconclusive report, and the campaign goes on.
    survives: bool = False


@dataclass(frozen=True, repr=False)
class Report:
    """`status` is "match", "weak" (the filter kept a value that no solution has), "unsound" (it
    lost a solution), "inconclusive" or "skipped" (it raised NotImplementedError), and `message`
    says why.

    `solutions` is how many the solver listed. After a disagreement on a value, `variable` ("n" or
    "x[i]") and `value` name it, and `witness` is the solution (n, x) that was lost, if one was.
    """

    status: Status
    message: str
    constraint: Constraint
    solver: str
    mode: str
    solutions: int
    _settings: Settings = field(compare=False)
    variable: str | None = None
    value: Any = None
    witness: tuple[int, list[Any]] | None = None
    _traceback: str = field(default="", compare=False)

    @property
    def ok(self) -> bool:
        return self.status == "match"

    def __bool__(self) -> bool:
        return self.ok  # so that `assert cross_check(c)` can fail

    def __repr__(self) -> str:
        return f"{self.status} on {self.solver}: {self.message}"

    def _repr_html_(self) -> str:
        solver = f"{self.solver}, in mode {self.mode}"
        rows = [
            ["because", self.message],
            ["solver", solver],
            ["constraint", repr(self.constraint)],
        ]
        return table("cross-check", ["status", self.status], rows)
