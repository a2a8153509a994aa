"""The constraints, as users build and question them.

The methods import the algorithms when first called, so that building a constraint is free of
Numba's start-up.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .domains import ANY, Domain, DomainLike, Domains
from .errors import InputError
from .kinds import KINDS, PARAMETERS, Rule
from .memories import LengthsLike, Runs
from .notebook.display import constraint_html
from .pair_costs import CostLike
from .relations import RelationLike

if TYPE_CHECKING:
    from .filtering.algorithms import Algorithms
    from .filtering.problem import Problem
    from .filtering.result import FilterResult


@dataclass(frozen=True, repr=False)
class Constraint:
    """One constraint with its domains. It never changes.

    Build it with the function that is named as its `kind`. `parameters` holds the arguments
    other than n and x, under their names. For `change_cost`, n is the total.
    """

    kind: str
    n: Domain
    x: Domains
    parameters: dict[str, Any]

    def __post_init__(self) -> None:
        if isinstance(runs := self._rule.memory, Runs):
            runs.bounds(self.x.values)  # so that a missing length is an error at once

    def filter(self, method: str = "exact") -> "FilterResult":
        """The values that occur in a solution.

        `method="paper"` runs the published algorithm instead, which may keep more.
        """
        if method not in ("exact", "paper"):
            raise InputError(f"unknown method {method!r}; use 'exact' or 'paper'")
        from .filtering import paper

        algorithm = self._algorithms.filter if method == "exact" else paper.filter_domains
        return algorithm(self._problem)

    def solution(self) -> tuple[int, list[int]] | None:
        """One solution (n, x) with the least possible n, found without search; None if none."""
        return self._algorithms.least(self._problem)

    def count(self) -> int:
        """The exact number of solutions."""
        return self._algorithms.count(self._problem)

    def explain(self, i: int, v: int) -> str:
        """A sentence on why x[i] keeps or loses the value v."""
        from .filtering.explanation import explain

        return explain(self._problem, i, v, KINDS[self.kind].count)

    def with_domains(
        self, n: DomainLike | None = None, x: Iterable[DomainLike] | None = None
    ) -> "Constraint":
        """The same constraint over other domains."""
        return replace(
            self,
            n=self.n if n is None else Domain.of(n, "n"),
            x=self.x if x is None else Domains.of(x),
        )

    @cached_property
    def _rule(self) -> Rule:
        kind, given = KINDS[self.kind], self.parameters
        return replace(
            kind.rule(*(given[name] for name in kind.parameters)), idle=given.get("idle")
        )

    @cached_property
    def _problem(self) -> "Problem":
        from .filtering.problem import Problem

        return Problem(self.n, self.x, self._rule)

    @property
    def _algorithms(self) -> "Algorithms":
        from .filtering.algorithms import algorithms_for

        return algorithms_for(self._problem)

    def __reduce__(self) -> tuple[Any, ...]:
        return Constraint, (self.kind, self.n, self.x, self.parameters)  # without cached tables

    def __repr__(self) -> str:
        rest = "".join(f", {name}={value!r}" for name, value in self.parameters.items())
        return f"{self.kind}({KINDS[self.kind].count}={self.n!r}, x={self.x!r}{rest})"

    def _repr_html_(self) -> str:
        caption = ", ".join([self.kind, *(f"{k} {v!r}" for k, v in self.parameters.items())])
        return constraint_html(caption, KINDS[self.kind].count, self.n, self.x)


Count = DomainLike | None  # None allows any


def build(kind: str, n: Count, x: Iterable[DomainLike], **given: Any) -> Constraint:
    if given.get("idle", 0) is None:
        del given["idle"]
    parameters = {name: PARAMETERS[name](value, name) for name, value in given.items()}
    count = ANY if n is None else Domain.of(n, KINDS[kind].count)
    return Constraint(kind, count, Domains.of(x), parameters)


def seq_bin(n: Count, x: Iterable[DomainLike], c: RelationLike, b: RelationLike) -> Constraint:
    """`b` holds on every consecutive pair, and n is 1 + the pairs on which `c` fails."""
    return build("seq_bin", n, x, c=c, b=b)


def change(
    n: Count, x: Iterable[DomainLike], relation: RelationLike, *, idle: int | None = None
) -> Constraint:
    """n is the number of consecutive pairs on which `relation` holds, `idle` entries skipped."""
    return build("change", n, x, relation=relation, idle=idle)


def smooth(
    n: Count, tolerance: int, x: Iterable[DomainLike], *, idle: int | None = None
) -> Constraint:
    """n is the number of consecutive pairs that differ by more than `tolerance`."""
    return build("smooth", n, x, tolerance=tolerance, idle=idle)


def increasing_nvalue(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """x never decreases, and n is its number of distinct values."""
    return build("increasing_nvalue", n, x)


def circular_change(n: Count, x: Iterable[DomainLike], relation: RelationLike) -> Constraint:
    """As `change`, and the pair (last, first) counts too. One element pairs with itself."""
    return build("circular_change", n, x, relation=relation)


def change_cost(
    total: Count, x: Iterable[DomainLike], cost: CostLike, *, idle: int | None = None
) -> Constraint:
    """`total` is the sum of the costs of the consecutive pairs, `idle` entries skipped.

    `cost` is a callable (v, w), a mapping from pairs, or a square array indexed by the values.
    """
    return build("change_cost", total, x, cost=cost, idle=idle)


def stretches(
    n: Count, x: Iterable[DomainLike], shortest: LengthsLike, longest: LengthsLike
) -> Constraint:
    """x has n maximal runs of equal values, each from `shortest` to `longest` long.

    Each of those is an int, or a mapping from the values of x.
    """
    return build("stretches", n, x, shortest=shortest, longest=longest)


def peak(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of rises that are followed, after any ties, by a fall."""
    return build("peak", n, x)


def valley(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of falls that are followed, after any ties, by a rise."""
    return build("valley", n, x)


def inflexion(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of peaks and valleys."""
    return build("inflexion", n, x)
