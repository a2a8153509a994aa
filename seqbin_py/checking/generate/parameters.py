"""The parameters of a random instance."""

import itertools
import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...instances.domains.domain import ANY, Domain
from ...instances.parameters.quotas import ByPeriod, Periods, Quotas
from ...instances.parameters.relations import NAMED, Listed, RelationLike
from ...instances.parameters.run_costs import ByValue
from ...instances.parameters.scalars import ENDS
from ..definition.quotas import RunsUnderQuotas
from .shapes import Shape

_COMPARISONS = ["!=", "=", "!=", "<", "<=", ">", ">="]
BIG_M = 150_000
_MOST_LISTED = 50  # values, for a relation as pairs


@dataclass(frozen=True)
class Draws:
    """A method for each parameter. The constraint `is_plain` if it has none that are optional.

    Those that come after x are drawn about a `plan` that the others, which are `given`, allow.
    """

    rng: random.Random
    shape: Shape
    monotonic: bool
    is_plain: bool
    plan: Sequence[int] = ()
    given: Mapping[str, Any] = field(default_factory=dict)

    def _pairs(self, density: float) -> RelationLike:
        every = itertools.product(self.shape.values, self.shape.values)
        return Listed(frozenset(pair for pair in every if self.rng.random() < density))

    def relation(self) -> RelationLike:
        """By name, as any pairs, or as the pairs of a name, which the library recognises."""
        name = self.rng.choice(_COMPARISONS)
        if len(self.shape.values) > _MOST_LISTED or self.rng.random() > (
            0.4 if self.shape.is_for_the_library else 0.1
        ):
            return name
        every = itertools.product(self.shape.values, self.shape.values)
        spelt = Listed(frozenset(pair for pair in every if NAMED[name](*pair)))
        return self.rng.choice([spelt, self._pairs(0.5)])

    def tolerance(self) -> int:
        """At a difference that occurs, or next to one, where an error of one shows."""
        v, w = sorted(self.rng.choices(self.shape.values, k=2))
        distance = (
            w - v if w - v <= 60 * self.shape.step else self.rng.randint(0, 3) * self.shape.step
        )
        return max(0, distance // self.rng.choice([1, 1, 2]) + self.rng.choice([-1, 0, 0]))

    def c(self) -> RelationLike:
        listed = len(self.shape.values) <= _MOST_LISTED and (
            self.shape.name == "trap" or self.rng.random() < 0.5
        )
        return self._pairs(0.5) if listed else self.rng.choice(list(NAMED))

    def b(self) -> RelationLike:
        values, is_trap = self.shape.values, self.shape.name == "trap"
        if (
            not self.monotonic
            and len(values) <= _MOST_LISTED
            and self.rng.random() < (0.9 if is_trap else 0.45)
        ):
            # Under "=", and other b with few ways across, sequences can be far apart in count.
            apart = [self._pairs(0.5), "="]
            return self.rng.choice(apart) if is_trap else self._pairs(self.rng.choice([0.7, 0.85]))
        names = ["<=", ">="] if is_trap else ["true", "true", "<=", ">="]
        if not is_trap:
            names += ["!=", "!="] * (not self.monotonic) + ["<", ">"] * (
                self.shape.length <= len(values)
            )
        return self.rng.choice(names)

    def longest(self) -> int | dict[int, int]:
        """Most are short enough to bind."""
        binding = (k for k in (1, 2, 2, 3, 3, 4, 4, 5, 7) if k < self.shape.length)
        return self._lengths([*binding, self.shape.length, 10**9])

    def shortest(self) -> int | dict[int, int]:
        return self._lengths([1, 1, 1, 2, 2, 3][: 2 + self.shape.length // 2])

    def ends(self) -> str:
        return self.rng.choice([*ENDS, "ring"])

    def idle(self) -> int:
        return self.rng.choice([self.shape.values[0], self.rng.choice(self.shape.values)])

    def prices(self) -> ByValue:
        return ByValue(
            {
                v: tuple(self.rng.choices(range(-1, 3), k=self.shape.length))
                for v in self.shape.values
            }
        )

    def before(self) -> list[int]:
        """Its run may go on into the plan, and may be too long or too short already."""
        v = self.rng.choice([*self.plan[:1], self.rng.choice(self.shape.values)])
        return [] if self.given["ends"] == "ring" else [v] * self.rng.choice([1, 1, 2, 3, 8])

    def per(self) -> Periods:
        length = self.shape.length
        return Periods.of(
            sorted(self.rng.choices(range(self.rng.randint(1, 4) + length // 8), k=length))
        )

    def quotas(self, name: str) -> Quotas:
        """Exact, bounded on one side or full of holes; the same in each period, or not."""
        rng, values, quotas = self.rng, sorted({*self.plan, self.shape.values[0]}), Quotas()

        def about(least: int, most: int) -> Domain:
            choices = [range(least, most + 1), range(most + 1), range(least, 10**9)]
            return Domain.of(rng.choice([*choices, [least, most, most + 2], range(most + 2)]))

        for _ in range(rng.choice([1, 1, 2])):
            group = tuple(sorted(rng.sample(values, min(len(values), rng.choice([1, 1, 2])))))
            rule = RunsUnderQuotas({**self.given, "counts": {}, name: {group: ANY}})
            found = [tally[0] for tally in rule.tallies(self.plan)]
            alike = about(min(found, default=0), max(found, default=0))
            own = ByPeriod(about(k, k) for k in found) if rng.random() < 0.5 else alike
            quotas[group[0] if len(group) == 1 else group] = own
        return quotas

    def _lengths(self, choices: list[int]) -> int | dict[int, int]:
        if self.rng.random() < 0.3:
            return self.rng.choice(choices)
        return {v: self.rng.choice(choices) for v in self.shape.values}

    def _amounts(self, may_have_big_m: bool) -> Sequence[int]:
        """Of either sign, with or without a common divisor; large only where totals stay few."""
        if self.shape.amounts:
            return self.shape.amounts
        choices: list[Sequence[int]] = [range(3), range(-1, 3), [0, 2], [-3, 3, 6], [1, 4], [-2, 1]]
        if self.shape.length <= 8:
            choices += [range(10), range(-9, 10), range(0, 70, 7), range(-100, 200), [0, 1, 64, 65]]
        if self.shape.length <= 5 and may_have_big_m:  # one that stands for "not allowed"
            choices += [[0, 1, 2, BIG_M], [0, 1, 2, BIG_M], [-BIG_M, -1, 0, 1]]
        return self.rng.choice(choices)

    def cost(self) -> dict[tuple[int, int], int]:
        amounts, free_ties = self._amounts(may_have_big_m=True), self.rng.random() < 0.5
        every = itertools.product(self.shape.values, repeat=2)
        return {(v, w): 0 if free_ties and v == w else self.rng.choice(amounts) for v, w in every}

    def costs_by_length(self) -> ByValue:
        """Some rows end in even steps, some pass the length of x, and some values have none."""
        amounts = self._amounts(self.is_plain)

        def row() -> tuple[float, ...]:
            costs: list[float] = [*finite_row()]
            if not self.is_plain and len(costs) > 1 and self.rng.random() < 0.2:
                costs[self.rng.randrange(len(costs))] = math.inf
            return tuple(costs)

        def finite_row() -> tuple[int, ...]:
            start, step = (
                self.rng.choices(amounts, k=self.rng.randint(1, 4)),
                self.rng.randint(-1, 2),
            )
            step *= not self.shape.amounts
            return (
                *start,
                *(start[-1] + step * k for k in range(1, self.rng.choice([0, 0, 3, 6]))),
            )

        if self.rng.random() < 0.2:
            return ByValue(dict.fromkeys(self.shape.values, row()))
        return ByValue({v: row() for v in self.shape.values if self.rng.random() < 0.9})

    def changes(self) -> dict[tuple[int, int], float]:
        choices: list[list[float]] = [[0, 1, 2], [0, 0, math.inf], [-2, 0, 3, 3, math.inf]]
        amounts = self.rng.choice(choices)
        return {
            (v, w): self.rng.choice(amounts) for v in self.shape.values for w in self.shape.values
        }
