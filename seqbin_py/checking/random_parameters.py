"""The parameters of a random instance, each drawn by its name."""

import itertools
import math
import random
from collections.abc import Callable, Sequence
from typing import Any

from ..instances.kinds import Kind
from ..instances.parameters.relations import NAMED, Listed, RelationLike
from ..instances.parameters.run_costs import ByValue
from ..instances.parameters.scalars import ENDS
from .random_shapes import Shape

_COMPARISONS = ["!=", "=", "!=", "<", "<=", ">", ">="]
_VAST = 150_000
_MOST_LISTED = 50  # values, for a relation as pairs


def random_parameters(
    rng: random.Random, kind: Kind, idle: bool, shape: Shape, monotonic: bool
) -> dict[str, Any]:
    draw: dict[str, Callable[[], Any]] = {
        "relation": lambda: _relation(rng, shape),
        "tolerance": lambda: _tolerance(rng, shape),
        "c": lambda: _c(rng, shape),
        "b": lambda: _b(rng, shape, monotonic),
        "cost": lambda: _cost(rng, shape),
        "shortest": lambda: _lengths(rng, shape, [1, 1, 1, 2, 2, 3][: 2 + shape.length // 2]),
        "longest": lambda: _lengths(rng, shape, _longest(shape)),
        "idle": lambda: rng.choice([shape.values[0], rng.choice(shape.values)]),
        "ends": lambda: rng.choice([*ENDS, "ring"]),
        "cost by length": lambda: _costs_by_length(rng, shape, may_be_vast=not options),
        "changes": lambda: _changes(rng, shape),
        "prices": lambda: ByValue(
            {v: tuple(rng.choices(range(-1, 3), k=shape.length)) for v in shape.values}
        ),
    }
    options = ["idle"] * idle
    # A drill is for the library, which has no call with these options.
    if not kind.takes_idle and shape.name != "drill" and rng.random() < 0.6:
        options = [name for name in kind.options if rng.random() < 0.6]
    return {name: draw[kind.role(name)]() for name in kind.parameters + options}


def _pairs(rng: random.Random, shape: Shape, density: float) -> RelationLike:
    every = itertools.product(shape.values, shape.values)
    return Listed(frozenset(pair for pair in every if rng.random() < density))


def _relation(rng: random.Random, shape: Shape) -> RelationLike:
    """By name, as any pairs, or as the pairs of a name, which the library recognises."""
    name = rng.choice(_COMPARISONS)
    if len(shape.values) > _MOST_LISTED or rng.random() > (0.4 if shape.name == "drill" else 0.1):
        return name
    every = itertools.product(shape.values, shape.values)
    spelt = Listed(frozenset(pair for pair in every if NAMED[name](*pair)))
    return rng.choice([spelt, _pairs(rng, shape, 0.5)])


def _tolerance(rng: random.Random, shape: Shape) -> int:
    """At a difference that occurs, or next to one, where an error of one shows."""
    v, w = sorted(rng.choices(shape.values, k=2))
    distance = w - v if w - v <= 60 * shape.step else rng.randint(0, 3) * shape.step
    return max(0, distance // rng.choice([1, 1, 2]) + rng.choice([-1, 0, 0]))


def _c(rng: random.Random, shape: Shape) -> RelationLike:
    listed = len(shape.values) <= _MOST_LISTED and (shape.name == "trap" or rng.random() < 0.5)
    return _pairs(rng, shape, 0.5) if listed else rng.choice(list(NAMED))


def _b(rng: random.Random, shape: Shape, monotonic: bool) -> RelationLike:
    values, is_trap = shape.values, shape.name == "trap"
    if not monotonic and len(values) <= _MOST_LISTED and rng.random() < (0.9 if is_trap else 0.45):
        # Under "=", and other b that leave few ways across, sequences can be far apart in count.
        apart = [_pairs(rng, shape, 0.5), "="]
        return rng.choice(apart) if is_trap else _pairs(rng, shape, rng.choice([0.7, 0.85]))
    names = ["<=", ">="] if is_trap else ["true", "true", "<=", ">="]
    if not is_trap:
        names += ["!=", "!="] * (not monotonic) + ["<", ">"] * (shape.length <= len(values))
    return rng.choice(names)


def _longest(shape: Shape) -> list[int]:
    """Most are short enough to bind."""
    return [*(k for k in (1, 2, 2, 3, 3, 4, 4, 5, 7) if k < shape.length), shape.length, 10**9]


def _lengths(rng: random.Random, shape: Shape, choices: list[int]) -> int | dict[int, int]:
    if rng.random() < 0.3:
        return rng.choice(choices)
    return {v: rng.choice(choices) for v in shape.values}


def _amounts(rng: random.Random, shape: Shape, may_be_vast: bool) -> Sequence[int]:
    """Of either sign, with or without a common divisor; large only where the totals stay few."""
    choices: list[Sequence[int]] = [range(3), range(-1, 3), [0, 2], [-3, 3, 6], [1, 4], [-2, 1]]
    if shape.length <= 8:
        choices += [range(10), range(-9, 10), range(0, 70, 7), range(-100, 200), [0, 1, 64, 65]]
    if shape.length <= 5 and may_be_vast:  # one that stands for "not allowed"
        choices += [[0, 1, 2, _VAST], [0, 1, 2, _VAST], [-_VAST, -1, 0, 1]]
    return rng.choice(choices)


def _cost(rng: random.Random, shape: Shape) -> dict[tuple[int, int], int]:
    amounts, free_ties = _amounts(rng, shape, may_be_vast=True), rng.random() < 0.5
    every = itertools.product(shape.values, repeat=2)
    return {(v, w): 0 if free_ties and v == w else rng.choice(amounts) for v, w in every}


def _costs_by_length(rng: random.Random, shape: Shape, *, may_be_vast: bool) -> ByValue:
    """Some rows end in even steps, some pass the length of x, and some values have none."""
    amounts = _amounts(rng, shape, may_be_vast)

    def row() -> tuple[int, ...]:
        start, step = rng.choices(amounts, k=rng.randint(1, 4)), rng.randint(-1, 2)
        return (*start, *(start[-1] + step * k for k in range(1, rng.choice([0, 0, 3, 6]))))

    if rng.random() < 0.2:
        return ByValue(dict.fromkeys(shape.values, row()))
    return ByValue({v: row() for v in shape.values if rng.random() < 0.9})


def _changes(rng: random.Random, shape: Shape) -> dict[tuple[int, int], float]:
    choices: list[list[float]] = [[0, 1, 2], [0, 0, math.inf], [-2, 0, 3, 3, math.inf]]
    amounts = rng.choice(choices)
    return {(v, w): rng.choice(amounts) for v in shape.values for w in shape.values}
