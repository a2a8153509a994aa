"""The constraints, as users build and question them.

The methods import the algorithms when first called, so that building a constraint is free of
Numba's start-up.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import EllipsisType
from typing import TYPE_CHECKING, Any, TypeVar

from .errors import InputError, InputTypeError, public
from .instances.display import constraint_html
from .instances.domains.domain import ANY, Domain, DomainLike, warn_of_a_pair
from .instances.domains.domains import Domains
from .instances.domains.sequences import warn_of_a_table, warn_of_pairs
from .instances.doubts import warn_of_limits, warn_of_names, warn_of_the_past
from .instances.integers import integer
from .instances.kinds import KINDS
from .instances.names import Names
from .instances.parameters.amounts import PLACES, DecimalsError, from_units
from .instances.parameters.lengths import LengthsLike
from .instances.parameters.pair_costs import CostLike
from .instances.parameters.parameter import Parameter
from .instances.parameters.relations import RelationLike
from .instances.parameters.run_costs import all_free, priced, rows_of, without_bars
from .instances.parameters.scalars import ENDS

if TYPE_CHECKING:
    from .filtering.explanation.audit import Audit
    from .filtering.problem import Problem
    from .filtering.result import FilterResult

T = TypeVar("T")


@public
@dataclass(frozen=True, repr=False)
class Constraint:
    """One constraint with its domains. It never changes. Build it with a function such as `change`.

    Attributes:
        kind: The name of that function.
        n: The domain of the count; for `change_cost` and `run_cost`, of the total.
        x: The `Domains` of the sequence.
        parameters: The other arguments, under their names. A relation or a cost can be called.

    >>> c = sb.change([0, 1], [1, [1, 2]], "<")
    >>> c.kind, c.n, c.x, c.parameters["relation"](1, 2)
    ('change', {0, 1}, [{1}, {1, 2}], True)
    """

    kind: str
    n: Domain
    x: Domains
    parameters: dict[str, Any]

    def __post_init__(self) -> None:
        fitted = self._each(lambda parameter, value: parameter.fitted(value, self.x))
        object.__setattr__(self, "parameters", fitted)
        object.__setattr__(self, "x", priced(self.x, fitted.get("prices", {})))
        if self.n is not ANY and self._places:
            self._require_no_total()

    def filter(self, method: str = "exact") -> "FilterResult":
        """Remove the values that occur in no solution.

        Args:
            method: "exact", or "paper" for the published algorithm, which may keep more. That takes
                `change`, `smooth`, `increasing_nvalue` and `seq_bin`, with no idle slots.

        Returns:
            A `FilterResult` with the domains that are left.

        >>> sb.change([1, 2], [0, [0, 2], 0], "!=").filter()
        FilterResult(feasible=True, n={2}, x=[{0}, {2}, {0}])
        """

        def exact(places: int) -> "FilterResult":
            result = self._problem(places).filter()
            # A domain cannot hold totals that have decimals.
            return replace(result, n=ANY, gac=False) if places and result.feasible else result

        if method not in ("exact", "paper"):
            raise InputError(f"unknown method {method!r}; use 'exact' or 'paper'")
        if method == "exact":
            return self._ask(exact)._of(self)
        from .filtering.paper.phases import filter_domains

        return filter_domains(self._problem(0))._of(self)

    def solution(self) -> tuple[Any, list[Any]] | None:
        """One solution (n, x) with the least possible n, found without search; None if none.

        n is an int, or a float if the costs have decimals.

        >>> sb.change(None, [1, [1, 2], [1, 2]], "!=").solution()
        (0, [1, 1, 1])
        """
        found, places = self._ask(lambda places: (self._problem(places).least(), places))
        if found is None:
            return None
        return from_units(found[0], places), self.x.names.of(found[1]) if self.x.names else found[1]

    def count(self) -> int:
        """The exact number of solutions.

        >>> sb.change(1, [[0, 1]] * 4, "!=").count()
        6
        """
        return self._ask(lambda places: self._problem(places).count())

    def explain(self, i: Any = None, v: Any = ...) -> str:
        """Why x[i] keeps or loses the value v; or, with neither, whether there is a solution.

        Args:
            i: A position, or the label of a table's row.
            v: A value, or its name.

        Returns:
            A sentence that shows a solution, or says why there is none.

        >>> sb.change(0, [1, [1, 2]], "!=").explain(1, 2)
        'x[1] = 2 goes: it allows n in {1}, but the domain of n is {0}.'
        """
        from .filtering.explanation.reasons import Explainer
        from .filtering.families import FAMILIES

        if (i is None) != (v is ...):
            raise InputTypeError("explain takes a row and a value, or neither")

        def explained(places: int) -> str:
            kind, family = KINDS[self.kind], FAMILIES[self.kind]
            explainer = Explainer(kind, family, self.n, self.x, self._in_units(places), places)
            return explainer.whole() if i is None else explainer.value(i, v)

        return self._ask(explained)

    def audit(self, plan: Iterable[Any]) -> "Audit":
        """What a plan counts or costs, and every rule that it breaks.

        Args:
            plan: A value or a name for each position, as a list or a Series. The labels of a
                Series are matched to the rows of x.

        Returns:
            A report with `ok`, `total` and `violations`. Each of those has the `rule`, which names
            an argument, its `rows` and a `message`.

        >>> print(sb.run_lengths([[0, 1]] * 4, 2, None, "open").audit([0, 1, 0, 0]))
        The plan has 1 violation. Its total is 3.
        - At x[1]: a run of 1 is 1 long, but must be at least 2.
        """
        from .filtering.explanation.audit import Auditor, read_plan

        values, kind = read_plan(plan, self.x), KINDS[self.kind]
        return self._ask(
            lambda places: Auditor(self.x, self._in_units(places), places, values).audit(
                kind, self.n
            )
        )

    def with_domains(
        self, n: DomainLike | None = None, x: Iterable[DomainLike] | None = None
    ) -> "Constraint":
        """A new `Constraint` with the same rules, over other domains.

        Args:
            n: The new domain of the count or the total. None keeps this one.
            x: The new domains of the sequence, in the same names. None keeps these.

        >>> sb.change(0, [1, [1, 2]], "!=").with_domains(n=1).solution()
        (1, [1, 2])
        """
        warn_of_a_pair(n, "n")
        count = self.n if n is None else Domain.of(n, "n")
        is_a_table = isinstance(x, Domains) and x.names is not None
        domains = self.x if x is None else Domains.of(x, "x", None if is_a_table else self.x.names)
        if domains.names != self.x.names:
            return build(self.kind, count, domains, **self.parameters)
        if domains.names is None:
            warn_of_a_table(x, domains.values)
            warn_of_pairs(x)
        return replace(self, n=count, x=domains)

    @property
    def _numbered(self) -> "Constraint":
        """As the algorithms see it: in numbers, and with finite prices."""
        own = self._unnamed
        if (prices := own.parameters.get("prices")) is None:
            return own
        finite = without_bars(prices)
        return (
            own
            if finite == prices
            else replace(own, parameters=own.parameters | {"prices": finite})
        )

    @property
    def _unnamed(self) -> "Constraint":
        """With the numbers of a table's columns for their names."""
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
    def _places(self) -> int:
        """The decimal places of its costs and prices."""
        return max(self._each(lambda parameter, value: parameter.places(value)).values(), default=0)

    def _in_units(self, places: int) -> dict[str, Any]:
        return self._numbered._each(lambda parameter, value: parameter.in_units(value, places))

    def _ask(self, question: Callable[[int], T]) -> T:
        """With the decimal places to reckon in. A callable shows its own only when it is asked."""
        try:
            return question(self._places)
        except DecimalsError:
            self._require_no_total()
        return question(PLACES)

    def _require_no_total(self) -> None:
        if self.n != ANY:
            raise InputError(
                "total must be None, as a cost or a price is not an integer; to bound the total, "
                "multiply all the amounts by 10 or 100, and count in that smaller unit"
            ) from None

    @cached_property
    def _problems(self) -> dict[int, "Problem"]:
        return {}

    def _problem(self, places: int) -> "Problem":
        from .filtering.families import FAMILIES

        if places not in self._problems:
            x = self.x.under(None) if self.x.names else self.x
            self._problems[places] = FAMILIES[self.kind](self.n, x, **self._in_units(places))
        return self._problems[places]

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
    given = {key: given[key] for key in [*own.parameters, *own.options] if key in given}
    count, domains = ANY if n is None else Domain.of(n, own.count), Domains.of(x)
    names = domains.names
    warn_of_a_pair(n, own.count)
    warn_of_a_table(x, domains.values)
    if names is None:
        warn_of_pairs(x)
    warn_of_limits(given.get("shortest"), given.get("longest"))
    parameters: dict[str, Any] = {}
    for key, value in given.items():
        each = own.parameter(key)
        value = given[key] = each.unlabelled(value, domains, given)
        parameters[key] = each.checked(value if names is None else each.numbered(value, names))
    if names is not None:
        warn_of_names(kind, names, given.get("idle"), parameters)
        parameters = {key: own.parameter(key).named(v, names) for key, v in parameters.items()}
    return Constraint(kind, count, domains, parameters)


@public
def seq_bin(n: Count, x: Iterable[DomainLike], c: RelationLike, b: RelationLike) -> Constraint:
    """`b` holds on every consecutive pair, and n is 1 + the pairs on which `c` fails.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        c: A name ("=", "!=", "<", "<=", ">", ">=" or "true"), a callable (v, w) -> bool,
            the pairs on which it holds, or a labelled Boolean table.
        b: A relation too, in any of those forms.

    Returns:
        The `Constraint`.

    >>> sb.seq_bin(2, [0, range(3), 2], "=", "<=").filter().x
    [{0}, {0, 2}, {2}]
    """
    return build("seq_bin", n, x, c=c, b=b)


@public
def change(
    n: Count, x: Iterable[DomainLike], relation: RelationLike, *, idle: Hashable = None
) -> Constraint:
    """n is the number of consecutive pairs on which `relation` holds.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        relation: A name ("=", "!=", "<", "<=", ">", ">=" or "true"), a callable (v, w) -> bool,
            the pairs on which it holds, or a labelled Boolean table.
        idle: A value whose entries are skipped, so that those on either side form a pair.

    Returns:
        The `Constraint`.

    >>> sb.change(1, [1, [1, 2, 3], 2], "!=").filter().x
    [{1}, {1, 2}, {2}]
    >>> sb.change(None, [1, 0, 1, 2], "!=", idle=0).filter().n
    {1}
    """
    return build("change", n, x, relation=relation, idle=idle)


@public
def smooth(
    n: Count, tolerance: int, x: Iterable[DomainLike], *, idle: Hashable = None
) -> Constraint:
    """n is the number of consecutive pairs that differ by more than `tolerance`.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        tolerance: The greatest difference that does not count; 0 or more.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        idle: A value whose entries are skipped, so that those on either side form a pair.

    Returns:
        The `Constraint`.

    >>> sb.smooth(0, 2, [1, range(9), 4]).filter().x
    [{1}, {2, 3}, {4}]
    """
    tolerance = integer(tolerance, "tolerance")  # first, in case it and x have changed places
    return build("smooth", n, x, tolerance=tolerance, idle=idle)


@public
def increasing_nvalue(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """x never decreases, and n is its number of distinct values.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.

    Returns:
        The `Constraint`.

    >>> sb.increasing_nvalue(3, [1, range(9), 4]).filter().x
    [{1}, {2, 3}, {4}]
    """
    return build("increasing_nvalue", n, x)


@public
def circular_change(n: Count, x: Iterable[DomainLike], relation: RelationLike) -> Constraint:
    """As `change`, and the pair (last, first) counts too. One element pairs with itself.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        relation: A name ("=", "!=", "<", "<=", ">", ">=" or "true"), a callable (v, w) -> bool,
            the pairs on which it holds, or a labelled Boolean table.

    Returns:
        The `Constraint`.

    >>> sb.circular_change(None, [1, 1, 2], "!=").filter().n
    {2}
    """
    return build("circular_change", n, x, relation=relation)


@public
def change_cost(
    total: Count, x: Iterable[DomainLike], cost: CostLike, *, idle: Hashable = None
) -> Constraint:
    """`total` is the sum of the costs of the consecutive pairs.

    Args:
        total: The totals allowed: an int, an iterable of ints, or None for any. It must be None if
            a cost has decimals, which are rounded to 9 places.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        cost: What it costs to go from v to w: a callable (v, w) -> cost, a mapping from pairs, a
            square array indexed by the values from 0, or a labelled table.
        idle: A value whose entries are skipped, so that those on either side form a pair.

    Returns:
        The `Constraint`, whose n is the total.

    >>> sb.change_cost(None, [0, [0, 1], 1, 0], [[0, 5], [2, 1]]).solution()
    (7, [0, 0, 1, 0])
    """
    return build("change_cost", total, x, cost=cost, idle=idle)


@public
def stretches(
    n: Count, x: Iterable[DomainLike], shortest: LengthsLike, longest: LengthsLike
) -> Constraint:
    """x has n maximal runs of equal values, each from `shortest` to `longest` long.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        shortest: The least length: an int, or a mapping from values. One left out has no limit.
        longest: The greatest length, in the same way. None and infinity are no limit too.

    Returns:
        The `Constraint`.

    >>> sb.stretches(2, [0, [0, 1], [0, 1], [0, 1]], 2, None).solution()
    (2, [0, 0, 1, 1])
    """
    return build("stretches", n, x, shortest=shortest, longest=longest)


@public
def run_lengths(
    x: Iterable[DomainLike], shortest: LengthsLike, longest: LengthsLike, ends: str
) -> Constraint:
    """Each maximal run of equal values is from `shortest` to `longest` long.

    Args:
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
        shortest: The least length: an int, or a mapping from values. One left out has no limit.
        longest: The greatest length, in the same way. None and infinity are no limit too.
        ends: How the first and the last run are judged. "closed" takes them as they are. "open",
            "open start" and "open end" let them go on outside x. "ring" joins the two.

    Returns:
        The `Constraint`, whose n is the number of runs, and may be any.

    >>> sb.run_lengths([0, 1, [0, 1], [0, 1]], {1: 2}, 2, "closed").filter().x
    [{0}, {1}, {1}, {0}]
    """
    return build("run_lengths", None, x, shortest=shortest, longest=longest, ends=ends)


@public
def run_cost(
    total: Count = None,
    x: Iterable[DomainLike] | None = None,
    cost: Any = None,
    ends: str | EllipsisType = ...,
    *,
    shortest: LengthsLike = 1,
    longest: LengthsLike = None,
    changes: CostLike | None = None,
    prices: Any = None,
    counts: Mapping[Any, Any] | None = None,
    starts: Mapping[Any, Any] | None = None,
    per: Iterable[Hashable] | None = None,
    before: Iterable[Any] | None = None,
) -> Constraint:
    """`total` is what the runs cost by their lengths, plus their `changes` and `prices`.

    Args:
        total: The totals allowed: an int, an iterable of ints, or None for any. It must be None if
            a cost or a price has decimals, which are rounded to 9 places.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.
            With None, each row of `prices` may take each of its columns.
        cost: For each value, its costs for the lengths 1, 2 and so on: a mapping, or a table with a
            row for each value. The last serves for longer runs. A value left out is free, and None
            makes all free. Infinity forbids a length.
        ends: How the first and the last run are judged. "closed" takes them as they are. "open",
            "open start" and "open end" let them go on outside x. "ring" joins the two. It must
            be given.
        shortest: The least length: an int, or a mapping from values. One left out has no limit.
        longest: The greatest length, in the same way. None and infinity are no limit too.
        changes: What it costs to go from one run to the next, in the forms that `change_cost`
            takes. Infinity forbids the change.
        prices: What each entry costs, in a row for each position and a column for each value.
            Infinity bars the value from that position.
        counts: From a value, or a tuple of values that are counted together, to its numbers of
            entries in each period: an int, an iterable of ints, or a mapping or a Series of those
            by the labels of `per`.
        starts: The same for its starts, which are the entries that differ from the one before.
        per: A label for each position. Neighbours with one label are a period. With None, all of
            x is one.
        before: The entries before x, oldest first. Their last run goes on into x or ends there,
            and is judged whole. It costs what x adds to it, and is in no count.

    Returns:
        The `Constraint`, whose n is the total.

    >>> prices = [[0, 4], [0, -9], [0, 1], [0, 2]]
    >>> sb.run_cost(None, [[0, 1]] * 4, None, "open", shortest=2, prices=prices).solution()
    (-8, [0, 1, 1, 0])
    >>> prices = {"off": [0, 0, 0, 0], "on": [0.3, 0.1, 0.2, 0.4]}
    >>> sb.run_cost(prices=prices, ends="open", counts={"on": 1}, per=[1, 1, 2, 2]).solution()
    (0.3, ['off', 'on', 'on', 'off'])
    """
    if ends is ...:
        raise InputTypeError(f"run_cost needs `ends`, one of {', '.join(map(repr, ENDS))}")
    if x is None:
        x, prices = all_free(prices)
    rules = {"cost": cost, "ends": ends, "shortest": shortest, "longest": longest}
    quotas = {"per": per, "counts": counts, "starts": starts, "before": before}
    built = build("run_cost", total, x, **rules, changes=changes, prices=prices, **quotas)
    if before is not None:
        warn_of_the_past(before, built.x.rows or rows_of(prices))
    return built


@public
def peak(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of rises that are followed, after any ties, by a fall.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.

    Returns:
        The `Constraint`.

    >>> sb.peak(1, [1, range(4), 1]).filter().x
    [{1}, {2, 3}, {1}]
    """
    return build("peak", n, x)


@public
def valley(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of falls that are followed, after any ties, by a rise.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.

    Returns:
        The `Constraint`.

    >>> sb.valley(1, [2, range(4), 2]).filter().x
    [{2}, {0, 1}, {2}]
    """
    return build("valley", n, x)


@public
def inflexion(n: Count, x: Iterable[DomainLike]) -> Constraint:
    """n is the number of peaks and valleys.

    Args:
        n: The counts allowed: an int, an iterable of ints, or None for any.
        x: For each position, an int or an iterable of the ints that it may take; or `Domains`.

    Returns:
        The `Constraint`.

    >>> sb.inflexion(None, [0, 2, 2, 1, 3]).filter().n
    {2}
    """
    return build("inflexion", n, x)
