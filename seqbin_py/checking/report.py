"""The verdict of a cross-check."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Literal

from ..constraints import Constraint
from ..instances.display import table

if TYPE_CHECKING:
    from .library.cases import Variant

Status = Literal["match", "weak", "unsound", "inconclusive", "skipped"]
Filter = str | Callable[[Constraint], Any]


@dataclass(frozen=True)
class Settings:
    """The arguments of a cross-check, checked. Each constraint gets one of the `encodings`."""

    solver: str
    filter: Filter
    mode: str
    encodings: tuple[str, ...]
    time_limit: timedelta | None
    #: Whether a filter's exception becomes an inconclusive report, and the campaign goes on.
    survives: bool = False
    #: Whether the calls are to vary as much as they can, so that they test the library too.
    is_varied: bool = False


@dataclass(frozen=True, repr=False)
class Report:
    """The verdict of a cross-check. It is true only on a match.

    Attributes:
        status: "match"; "weak" if the filter kept a value that no solution has; "unsound" if it
            lost a solution; "inconclusive"; or "skipped" if it raised NotImplementedError.
        message: Why, in a sentence.
        constraint: The instance that was checked.
        solver: The solver's name and version.
        mode: "enumerate" or "probe".
        solutions: How many the solver listed.
        variable: After a disagreement on a value, "n" or "x[i]".
        value: That value.
        witness: The solution (n, x) that was lost, if one was.
        blames: "filter" or "library", where the definition has shown that side to be wrong. A
            wrong library gives no verdict on the filter, so the status is then "inconclusive".
        encoding: The library's encoding that the solver got.

    >>> report = sb.cross_check(sb.change([1, 2], [0, [0, 2], 0], "!="), filter="paper")
    >>> report.status, report.variable, report.value, report.blames
    ('weak', 'n', 1, 'filter')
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
    blames: Literal["filter", "library"] | None = None
    encoding: str = "auto"
    #: If the report is from the library check, how the call was made.
    _variant: "Variant | None" = field(default=None, compare=False)

    @property
    def _is_disagreement(self) -> bool:
        return self.status in ("weak", "unsound") or self.blames == "library"

    @property
    def ok(self) -> bool:
        return self.status == "match"

    def __bool__(self) -> bool:
        return self.ok  # so that `assert cross_check(c)` can fail

    def __repr__(self) -> str:
        return f"{self.status} on {self.solver}: {self.message}"

    def _repr_html_(self) -> str:
        solver = f"{self.solver}, in mode {self.mode}, with the encoding {self.encoding}"
        rows = [
            ["because", self.message],
            ["solver", solver],
            ["constraint", repr(self.constraint)],
        ]
        return table("cross-check", ["status", self.status], rows)
