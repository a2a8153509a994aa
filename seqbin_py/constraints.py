"""The constraints, as users build and question them.

The methods import the algorithms when first called, so that building a constraint is free of
Numba's start-up.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .errors import InputError, InputTypeError
from .instances.display import constraint_html
from .instances.domains.domain import ANY, Domain, DomainLike
from .instances.domains.domains import Domains
from .instances.domains.sequences import warn_of_a_table
from .instances.doubts import warn_of_names
from .instances.integers import integer
from .instances.kinds import KINDS
from .instances.names import Names
from .instances.parameters.lengths import LengthsLike
from .instances.parameters.pair_costs import CostLike
from .instances.parameters.parameter import Parameter
from .instances.parameters.relations import RelationLike

if TYPE_CHECKING:
    from .filtering.problem import Problem
    from .filtering.result import FilterResult


@dataclass(frozen=True, repr=False)
class Constraint:
    """One constraint with its domains. It never changes.

    Build it with the function that is named as its `kind`. `parameters` holds the arguments
    other than n and x, under their names. For `change_cost` and `run_cost`, n is the total.
    """

    kind: str
    n: Domain
    x: Domains
    parameters: dict[str, Any]

    def __post_init__(self) -> None:
        fitted = self._each(lambda parameter, value: parameter.fitted(value, self.x))
        object.__setattr__(self, "parameters", fitted)

    def filter(self, method: str = "exact") -> "FilterResult":
        """The values that occur in a solution.

        `method="paper"` runs the published algorithm instead, which may keep more.
        """
        if method not in ("exact", "paper"):
            raise InputError(f"unknown method {method!r}; use 'exact' or 'paper'")
        if method == "exact":
            return self._problem.filter()._of(self)
        from .filtering.paper.phases import filter_domains

        return filter_domains(self._problem)._of(self)

    def solution(self) -> tuple[int, list[Any]] | None:
        """One solution (n, x) with the least possible n, found without search; None if none."""
        found, names = self._problem.least(), self.x.names
        return (found[0], names.of(found[1])) if found and names else found

    def count(self) -> int:
        """The exact number of solutions."""
        return self._problem.count()

    def explain(self, i: Any = None, v: Any = ...) -> str:
        """Why there is no solution, or that there is one; or why x[i] keeps or loses the value v.

        `i` is a position, or the label of a table's row.
        """
        from .filtering.explanation import Explainer
        from .filtering.families import FAMILIES

        if (i is None) != (v is ...):
            raise InputTypeError("explain takes a row and a value, or neither")
        kind, parameters = KINDS[self.kind], self._numbered.parameters
        explainer = Explainer(kind, FAMILIES[self.kind], self.n, self.x, parameters)
        return explainer.whole() if i is None else explainer.value(i, v)

    def with_domains(
        self, n: DomainLike | None = None, x: Iterable[DomainLike] | None = None
    ) -> "Constraint":
        """The same constraint over other domains."""
        count = self.n if n is None else Domain.of(n, "n")
        is_a_table = isinstance(x, Domains) and x.names is not None
        domains = self.x if x is None else Domains.of(x, "x", None if is_a_table else self.x.names)
        if domains.names != self.x.names:
            return build(self.kind, count, domains, **self.parameters)
        warn_of_a_table(x, domains.values)
        return replace(self, n=count, x=domains)

    @property
    def _numbered(self) -> "Constraint":
        """With the numbers of a table's columns for their names, as the algorithms see it."""
        if (names := self.x.names) is None:
            return self
        parameters = self._each(lambda each, value: each.checked(each.numbered(value, names)))
        return Constraint(self.kind, self.n, self.x.under(None), parameters)

    def _named(self, names: Names | None) -> "Constraint":
        """The way back."""
        if names is None:
            return self
        parameters = self._each(lambda parameter, value: parameter.named(value, names))
        return Constraint(self.kind, self.n, self.x.under(names), parameters)

    def _each(self, convert: Callable[[Parameter, Any], Any]) -> dict[str, Any]:
        parameter = KINDS[self.kind].parameter
        return {key: convert(parameter(key), value) for key, value in self.parameters.items()}

    @cached_property
    def _problem(self) -> "Problem":
        from .filtering.families import FAMILIES

        plain = self._numbered
        return FAMILIES[self.kind](plain.n, plain.x, **plain.parameters)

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
    own = KINDS[kind]
    given = {key: v for key, v in given.items() if v is not None or key not in own.options}
    given = dict.fromkeys(own.parameters) | dict(own.defaults) | given
    count, domains = ANY if n is None else Domain.of(n, own.count), Domains.of(x)
    warn_of_a_table(x, domains.values)
    names, parameters = domains.names, {}
    for key, value in given.items():
        each = own.parameter(key)
        value = each.unlabelled(value, domains, given)
        parameters[key] = each.checked(value if names is None else each.numbered(value, names))
    if names is not None:
        warn_of_names(kind, names, given.get("idle"), parameters)
        parameters = {key: own.parameter(key).named(v, names) for key, v in parameters.items()}
    return Constraint(kind, count, domains, parameters)


def seq_bin(n: Count, x: Iterable[DomainLike], c: RelationLike, b: RelationLike) -> Constraint:
    """`b` holds on every consecutive pair, and n is 1 + the pairs on which `c` fails."""
    return build("seq_bin", n, x, c=c, b=b)


def change(
    n: Count, x: Iterable[DomainLike], relation: RelationLike, *, idle: Hashable = None
) -> Constraint:
    """n is the number of consecutive pairs on which `relation` holds, `idle` entries skipped."""
    return build("change", n, x, relation=relation, idle=idle)


def smooth(
    n: Count, tolerance: int, x: Iterable[DomainLike], *, idle: Hashable = None
) -> Constraint:
    """n is the number of consecutive pairs that differ by more than `tolerance`."""
    tolerance = integer(tolerance, "tolerance")  # first, in case it and x have changed places
    return build("smooth", n, x, tolerance=tolerance, idle=idle)


def increasing_nvalue(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """x never decreases, and n is its number of distinct values."""
    return build("increasing_nvalue", n, x)


def circular_change(n: Count, x: Iterable[DomainLike], relation: RelationLike) -> Constraint:
    """As `change`, and the pair (last, first) counts too. One element pairs with itself."""
    return build("circular_change", n, x, relation=relation)


def change_cost(
    total: Count, x: Iterable[DomainLike], cost: CostLike, *, idle: Hashable = None
) -> Constraint:
    """`total` is the sum of the costs of the consecutive pairs, `idle` entries skipped.

    `cost` is a callable (v, w), a mapping from pairs, or a square array indexed by the values.
    """
    return build("change_cost", total, x, cost=cost, idle=idle)


def stretches(
    n: Count, x: Iterable[DomainLike], shortest: LengthsLike, longest: LengthsLike
) -> Constraint:
    """x has n maximal runs of equal values, each from `shortest` to `longest` long.

    Each of those is an int, or a mapping from the values of x; one that it omits has no limit.
    In `longest`, None and infinity are no limit too.
    """
    return build("stretches", n, x, shortest=shortest, longest=longest)


def run_lengths(
    x: Iterable[DomainLike], shortest: LengthsLike, longest: LengthsLike, ends: str
) -> Constraint:
    """Each run of equal values is from `shortest` to `longest` long, as in `stretches`.

    `ends` says how the first and the last run are judged: "closed", "open", "open start",
    "open end" or "ring". n is the number of runs, and may be any.
    """
    return build("run_lengths", None, x, shortest=shortest, longest=longest, ends=ends)


def run_cost(
    total: Count,
    x: Iterable[DomainLike],
    cost: Any,
    ends: str,
    *,
    shortest: LengthsLike = 1,
    longest: LengthsLike = None,
    changes: CostLike | None = None,
    prices: Any = None,
) -> Constraint:
    """`total` is what the runs cost by their lengths, plus their `changes` and `prices`.

    `cost` maps a value to its costs for the lengths 1, 2 and so on, of which the last serves for
    any longer run; a value that it omits is free. `changes` is as the cost of `change_cost`, and
    infinity forbids one. `prices` has a row for each position and a column for each value. The
    other arguments are those of `run_lengths`.
    """
    lengths = {"shortest": shortest, "longest": longest}
    return build(
        "run_cost", total, x, cost=cost, ends=ends, **lengths, changes=changes, prices=prices
    )


def peak(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of rises that are followed, after any ties, by a fall."""
    return build("peak", n, x)


def valley(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of falls that are followed, after any ties, by a rise."""
    return build("valley", n, x)


def inflexion(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of peaks and valleys."""
    return build("inflexion", n, x)
