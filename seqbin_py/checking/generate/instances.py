"""Seeded instances of the shapes on which filters break, each with few solutions.

They are made from the definitions alone, so a fault in the filter cannot hide itself here.
"""

import itertools
import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ... import limits
from ...constraints import Constraint, build
from ...errors import InputError, InputTypeError, public
from ...instances.domains.domains import Domains
from ...instances.integers import integer
from ...instances.kinds import KINDS, PAPER_KINDS
from ..definition.quotas import RunsUnderQuotas
from ..definition.sweep import extreme_assignment, sequences_by_count
from ..parameters import BY_ROLE, checked
from .counts import any_counts, counts_for, has_gap, totals_for
from .parameters import Draws
from .shapes import SHAPES, Recipe, Shape, library_shape, random_shape

#: "idle" stands for the kinds that take idle slots, with some.
EVERY_KIND = [*KINDS, "idle"]
_WITHOUT_TRAPS = ["increasing_nvalue", "change_cost", "peak", "valley", "run_cost"]
_WITH_IDLE = [name for name, kind in KINDS.items() if kind.takes_idle]
_MOST_TO_TRY = 2000  # assignments of x, where no encoding is exact
# Under quotas, which multiply. This keeps them within the filter's limits, and quick.
_MOST_STEPS, _LONGEST_DRAWN = 10**8, 10


@public
def random_constraints(
    count: int,
    seed: int = 0,
    kinds: Iterable[str] | None = None,
    max_length: int | None = None,
    max_values: int | None = None,
    *,
    monotonic: bool = False,
) -> list[Constraint]:
    """Instances on which filters tend to break: short and long, narrow and wide.

    Args:
        count: How many to make.
        seed: The same seed gives the same instances.
        kinds: Names of constraints, which take turns; "idle" stands for those with idle slots. The
            default is change, smooth, increasing_nvalue and seq_bin.
        max_length: The most variables in x.
        max_values: The most values in one of their domains.
        monotonic: Whether to keep b fit for the paper's method.

    Returns:
        A list of constraints, each with few solutions.

    >>> [c.kind for c in sb.random_constraints(3, kinds=["peak", "smooth"])]
    ['peak', 'smooth', 'peak']
    """
    if integer(count, "count") < 0:
        raise InputError(f"count: {count} is negative")
    family = Family.of(seed, kinds, max_length, max_values, monotonic)
    return list(itertools.islice(family, int(count)))


@dataclass(frozen=True)
class Family:
    """The endless series of instances for a seed. Each depends on nothing but its number."""

    seed: int
    kinds: list[str]
    max_length: int | None
    max_values: int | None
    monotonic: bool

    @classmethod
    def of(
        cls,
        seed: int,
        kinds: Iterable[str] | None,
        max_length: int | None,
        max_values: int | None,
        monotonic: bool,
    ) -> "Family":
        if not isinstance(kinds, Iterable | None):
            raise InputTypeError(f"kinds must be names of constraints, not {type(kinds).__name__}")
        given = PAPER_KINDS if kinds is None else kinds
        names = [given] if isinstance(given, str) else list(given)
        for name in names or ["nothing"]:
            if name not in EVERY_KIND:
                known = ", ".join(EVERY_KIND)
                raise InputError(f"unknown constraint {name!r}; use one of {known}")
        return cls(
            integer(seed, "seed"),
            list(dict.fromkeys(names)),
            _bound(max_length, "max_length", 0, limits.RANDOM_LENGTH),
            _bound(max_values, "max_values", 1, limits.RANDOM_VALUES),
            monotonic,
        )

    def within(self, length: int, values: int) -> "Family":
        """With these bounds, where it has none of its own."""
        length = length if self.max_length is None else self.max_length
        return replace(self, max_length=length, max_values=self.max_values or values)

    def __iter__(self) -> Iterator[Constraint]:
        return map(self._instance, itertools.count())

    def _instance(self, number: int) -> Constraint:
        rng = random.Random(f"{self.seed} {number}")
        turn, which = divmod(number, len(self.kinds))
        name, kind = SHAPES[turn % len(SHAPES)], self.kinds[which]
        if idle := kind == "idle":
            kind = _WITH_IDLE[turn % len(_WITH_IDLE)]
        # A trap is a count that the domains miss, between two that they reach. It takes a search.
        attempts = 60 if name == "trap" and kind not in _WITHOUT_TRAPS else 1
        for attempt in range(attempts):
            shape = random_shape(rng, name, self.max_length, self.max_values)
            rule = self._rule(rng, kind, idle, shape)
            x = shape.domains(rng, rule)
            # Only relations without a name can leave a gap within one parity, and they seldom do.
            picky = rule.kind == "seq_bin" and attempt < attempts - 15
            if attempts > 1 and has_gap(sequences_by_count(rule, x), step=2 if picky else 1):
                break
        if rule.kind == "run_cost" or rule.parameters.get("ends") == "ring":
            while math.prod(map(len, x)) > _MOST_TO_TRY:
                x = shape.narrowed(rng, x)
        if rule.kind == "run_cost" and rng.random() < 0.6:
            rule = self._with_quotas(rng, rule, shape, x)
        return _with_counts(rng, rule, shape, x)

    def _with_quotas(
        self, rng: random.Random, rule: Constraint, shape: Shape, x: list[list[int]]
    ) -> Constraint:
        for name, row in (each for each in BY_ROLE.items() if each[1].chance_after_x):
            found = extreme_assignment(rule.with_domains(x=Domains.of(x)), rng.random() < 0.5)
            if found and rng.random() < row.chance_after_x:
                draws = Draws(rng, shape, self.monotonic, False, found[1], rule.parameters)
                more = build(rule.kind, [], rule.x, **rule.parameters | {name: row.draw(draws)})
                rule = more if _steps(more, shape, found[1]) <= _MOST_STEPS else rule
        return rule

    def for_the_library(self, rng: random.Random, recipe: Recipe) -> Constraint:
        idle = recipe.kind == "idle"
        shape = library_shape(rng, recipe, self.max_length, self.max_values)
        rule = self._rule(rng, rng.choice(_WITH_IDLE) if idle else recipe.kind, idle, shape)
        rule = build(rule.kind, [], rule.x, **{**rule.parameters, **recipe.parameters})
        x = shape.domains(rng, rule)
        n = recipe.n or any_counts(rng, sequences_by_count(rule, x))
        return rule.with_domains(n, Domains.of(x))

    def _rule(self, rng: random.Random, name: str, idle: bool, shape: Shape) -> Constraint:
        kind, options = KINDS[name], ["idle"] * idle
        # The library has no call with the other options.
        if not kind.takes_idle and not shape.is_for_the_library and rng.random() < 0.6:
            early = (each for each in kind.options if not checked(name, each).chance_after_x)
            options = [each for each in early if rng.random() < 0.6]
        draws = Draws(rng, shape, self.monotonic, is_plain=not options)
        parameters = {each: checked(name, each).draw(draws) for each in kind.parameters + options}
        return build(name, [], [[]] * shape.length, **parameters)


def _steps(rule: Constraint, shape: Shape, plan: list[int]) -> int:
    """More than a filter needs for quotas that were drawn about this plan."""
    own = RunsUnderQuotas(rule.parameters)
    lengths = _LONGEST_DRAWN * len(shape.values)
    tallies = math.prod(max(found) + 4 for found in zip(*own.tallies(plan), strict=True))
    return (
        2 * (lengths + shape.length) * tallies * (100 + shape.length) * (lengths if own.ring else 1)
    )


def _with_counts(
    rng: random.Random, rule: Constraint, shape: Shape, x: list[list[int]]
) -> Constraint:
    """x is narrowed until a domain of n leaves few solutions."""
    while True:
        ways, has_costs = sequences_by_count(rule, x), "cost" in rule.parameters
        n = totals_for(rng, ways, shape) if has_costs else counts_for(rng, ways, len(x), shape)
        if n is not None:
            return rule.with_domains(n, Domains.of(x))
        x = shape.narrowed(rng, x)


def _bound(value: int | None, name: str, least: int, limit: int) -> int | None:
    if value is None:
        return None
    number = integer(value, name)
    if number < least:
        raise InputError(f"{name}: {number} is less than {least}")
    limits.require(number, limit, f"{name} is {{}}")
    return number
