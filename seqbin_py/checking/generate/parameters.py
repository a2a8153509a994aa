"""The parameters of a random instance."""

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from ...instances.parameters.relations import NAMED, Listed, RelationLike
from ...instances.parameters.run_costs import ByValue
from ...instances.parameters.scalars import ENDS
from .shapes import Shape

_COMPARISONS = ["!=", "=", "!=", "<", "<=", ">", ">="]
BIG_M = 150_000
_MOST_LISTED = 50  # values, for a relation as pairs


@dataclass(frozen=True)
class Draws:
    """A method for each parameter. The constraint `is_plain` if it has none that are optional."""

    rng: random.Random
    shape: Shape
    monotonic: bool
    is_plain: bool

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

        def row() -> tuple[int, ...]:
            start, step = (
                self.rng.choices(amounts, k=self.rng.randint(1, 4)),
                self.rng.randint(-1, 2),
            )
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
