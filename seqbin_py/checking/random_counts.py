"""The domain of n for a random instance: tight or full of holes, and leaving few solutions."""

import random

from ..constraints import Constraint
from .definition import meaning
from .random_shapes import Shape


def sequences_by_count(rule: Constraint, x: list[list[int]]) -> dict[int, int]:
    """For each n that the domains reach, how many sequences have it."""
    if not x:
        return {0: 1}
    first, counted, allowed = meaning(rule)
    # The numbers for all counts are the digits of one integer, so a counted pair is a shift.
    bits = sum(len(domain).bit_length() for domain in x) + 1
    ways = dict.fromkeys(x[0], 1)
    for domain in x[1:]:
        ways = {
            w: sum(way << bits * counted(v, w) for v, way in ways.items() if way and allowed(v, w))
            for w in domain
        }
    total = sum(ways.values())
    digits = ((first + k, total >> bits * k & (1 << bits) - 1) for k in range(len(x)))
    return {count: number for count, number in digits if number}


def has_gap(ways: dict[int, int], step: int) -> bool:
    return bool(_gaps(ways, step))


def counts_for(
    rng: random.Random, ways: dict[int, int], length: int, shape: Shape
) -> list[int] | None:
    """None if the kind of domain that was drawn would leave too many solutions."""
    if not ways:
        return list(range(length + 1))
    least, greatest, some = min(ways), max(ways), rng.choice(list(ways))
    missed = _gaps(ways, 2) or _gaps(ways, 1)
    choices = [
        [least],
        [greatest],
        [least, greatest],
        list(range(-2, least + rng.randint(1, 2))),
        list(range(greatest - rng.randint(0, 1), length + 3)),
        rng.choice([[least - 1], [greatest + 1], [least - 1, greatest], [least, greatest + 1]]),
    ]
    if shape.name == "trap" and missed:
        choices = [missed, [rng.choice(missed)], [*missed, least], [*missed, greatest]]
        choices += [[*missed, least, greatest], [*missed, *ways]]
    elif not shape.is_loose:
        choices += [
            [some],
            [some, rng.randint(0, length)],
            [*missed, some],
            [k for k in range(length + 1) if rng.random() < 0.4],
            list(range(some % 2, length + 1, 2)),
            list(range(length + 1)),
        ]
    n = rng.choice(choices)
    return n if sum(ways.get(k, 0) for k in set(n)) <= shape.most_solutions else None


def _gaps(ways: dict[int, int], step: int) -> list[int]:
    """The counts that are missed, though some are reached on both sides at multiples of `step`."""
    runs = [[k for k in ways if k % step == rest] for rest in range(step)]
    return [k for run in runs if run for k in range(run[0], run[-1], step) if k not in ways]
