"""Seeded instances of the shapes on which filters break, each with few solutions.

They are made from the definitions alone, so a fault in the filter cannot hide itself here.
"""

import itertools
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .. import limits
from ..constraints import Constraint, change, increasing_nvalue, seq_bin, smooth
from ..domains import Domain, Domains
from ..errors import InputError, InputTypeError
from ..integers import integer
from ..relations import NAMED, Listed, RelationLike
from .random_counts import counts_for, has_gap, sequences_by_count
from .random_shapes import SHAPES, Shape, random_shape

KINDS = ["change", "smooth", "increasing_nvalue", "seq_bin"]
_COMPARISONS = ["!=", "=", "!=", "<", "<=", ">", ">="]
_NO_N, _NO_X = Domain.of([]), Domains.of([])


def random_constraints(
    count: int,
    seed: int = 0,
    kinds: Iterable[str] | None = None,
    max_length: int | None = None,
    max_values: int | None = None,
    *,
    monotonic: bool = False,
) -> list[Constraint]:
    """`count` constraints, of the `kinds` in turn: short and long, narrow and wide.

    `max_length` bounds the length of x, and `max_values` the size of each of its domains.
    `monotonic` keeps b fit for the paper's method.
    """
    if integer(count, "count") < 0:
        raise InputError(f"count: {count} is negative")
    family = Family.of(seed, kinds, max_length, max_values, monotonic)
    return list(family.first(int(count)))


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
        names = KINDS if kinds is None else [kinds] if isinstance(kinds, str) else list(kinds)
        for name in names or ["nothing"]:
            if name not in KINDS:
                raise InputError(f"unknown constraint {name!r}; use one of {', '.join(KINDS)}")
        return cls(
            integer(seed, "seed"),
            list(dict.fromkeys(names)),
            _bound(max_length, "max_length", 0, limits.RANDOM_LENGTH),
            _bound(max_values, "max_values", 1, limits.RANDOM_VALUES),
            monotonic,
        )

    def first(self, count: int) -> Iterator[Constraint]:
        return map(self._instance, range(count))

    def _instance(self, number: int) -> Constraint:
        rng = random.Random(f"{self.seed} {number}")
        turn, which = divmod(number, len(self.kinds))
        name = SHAPES[turn % len(SHAPES)]
        # A trap is a count that the domains miss, between two that they reach. It takes a search.
        attempts = 60 if name == "trap" and self.kinds[which] != "increasing_nvalue" else 1
        for attempt in range(attempts):
            shape = random_shape(rng, name, self.max_length, self.max_values)
            rule = _rule(rng, self.kinds[which], shape, self.monotonic)
            x = shape.domains(rng, rule)
            ways = sequences_by_count(rule, x)
            # Only relations without a name can leave a gap within one parity, and they seldom do.
            picky = rule.kind == "seq_bin" and attempt < attempts - 15
            if has_gap(ways, step=2 if picky else 1):
                break
        while (n := counts_for(rng, ways, len(x), shape)) is None:
            x = shape.narrowed(rng, x)
            ways = sequences_by_count(rule, x)
        return rule.with_domains(n, x)


def _bound(value: int | None, name: str, least: int, limit: int) -> int | None:
    if value is None:
        return None
    number = integer(value, name)
    if number < least:
        raise InputError(f"{name}: {number} is less than {least}")
    limits.require(number, limit, f"{name} is {{}}")
    return number


def _rule(rng: random.Random, kind: str, shape: Shape, monotonic: bool) -> Constraint:
    """A constraint of that kind, with no domains yet."""
    values, is_trap = shape.values, shape.name == "trap"

    def pairs(density: float) -> RelationLike:
        every = itertools.product(values, values)
        return Listed(frozenset(pair for pair in every if rng.random() < density))

    listable = len(values) <= 50
    if kind == "change":
        listed = listable and rng.random() < 0.1
        return change(_NO_N, _NO_X, pairs(0.5) if listed else rng.choice(_COMPARISONS))
    if kind == "smooth":
        # At a difference that occurs, or next to one, where an error of one shows.
        v, w = sorted(rng.choices(values, k=2))
        distance = w - v if w - v <= 60 * shape.step else rng.randint(0, 3) * shape.step
        return smooth(
            _NO_N, max(0, distance // rng.choice([1, 1, 2]) + rng.choice([-1, 0, 0])), _NO_X
        )
    if kind == "increasing_nvalue":
        return increasing_nvalue(_NO_N, _NO_X)
    c = pairs(0.5) if listable and (is_trap or rng.random() < 0.5) else rng.choice(list(NAMED))
    names = ["<=", ">="] if is_trap else ["true", "true", "<=", ">="]
    if not monotonic and listable and rng.random() < (0.9 if is_trap else 0.45):
        # Under "=", and other b that leave few ways across, sequences can be far apart in count.
        apart = [pairs(0.5), "="]
        b = rng.choice(apart) if is_trap else pairs(rng.choice([0.7, 0.85]))
        return seq_bin(_NO_N, _NO_X, c, b)
    if not is_trap:
        names += ["!=", "!="] * (not monotonic) + ["<", ">"] * (shape.length <= len(values))
    return seq_bin(_NO_N, _NO_X, c, rng.choice(names))
