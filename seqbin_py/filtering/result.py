"""What a filter returns."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..instances.display import result_html
from ..instances.domains.domain import Domain
from ..instances.domains.domains import Domains


@dataclass(frozen=True, repr=False)
class FilterResult:
    """The domains that a filter leaves; all are empty when `feasible` is false.

    Attributes:
        n: What is left of the count or the total, as a sorted sequence.
        x: What is left of the sequence, as `Domains`.
        gac: Whether each value left is sure to occur in a solution. Where the paper's method cannot
            promise that, even `feasible` only means that no domain was emptied. Where the exact
            method cannot, x is still exact, and n is a range of totals.

    >>> result = sb.change(range(9), [1, [1, 2], 1], "!=").filter()
    >>> result.feasible, result.gac, list(result.n), result.x
    (True, True, [0, 2], [{1}, {1, 2}, {1}])
    """

    n: Domain
    x: Domains
    gac: bool
    _given: Any = field(default=None, compare=False, kw_only=True)  # (n, x), for the display
    _constraint: Any = field(default=None, compare=False, kw_only=True)  # for sb.plot

    def _of(self, constraint: Any) -> Self:
        """In the names of the constraint that it came from."""
        given = constraint.n, constraint.x
        return replace(self, x=self.x.like(constraint.x), _given=given, _constraint=constraint)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_constraint": None}  # its relations may be lambdas

    @property
    def feasible(self) -> bool:
        """Whether any values are left."""
        return bool(self.n)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(feasible={self.feasible}, n={self.n!r}, x={self.x!r})"

    def _repr_html_(self) -> str:
        return result_html(self._given, (self.n, self.x), self.gac)


def infeasible(x: Domains) -> FilterResult:
    """Empty domains for n and for each variable of x."""
    nothing = np.empty(0, np.int64)
    return FilterResult(Domain(nothing), Domains(nothing, np.zeros(len(x) + 1, np.int64)), True)
