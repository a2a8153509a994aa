"""The domain of n for a random instance: tight or full of holes, and leaving few solutions."""

import random
from collections.abc import Sequence

from .shapes import Shape

_MOST_TOTALS = 3000  # in a domain: the search tries each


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


def totals_for(rng: random.Random, ways: dict[int, int], shape: Shape) -> list[int] | None:
    """As `counts_for`, where the totals can lie anywhere."""
    totals = list(ways) or [0]
    low, high, some = rng.choice(totals[:4]), rng.choice(totals[-4:]), rng.choice(totals)
    least, greatest = totals[0], totals[-1]
    choices: list[Sequence[int]] = [
        [least],
        [greatest],
        range(least - 2, low + rng.randint(0, 1)),
        range(least - 2, low + 2),
        range(high - 1, greatest + 3),
        [least - 1, low + 1, high],
    ]
    if greatest - least > _MOST_TOTALS:  # bounds that leave room, and rule the big-M costs out
        choices += [range(least, least + 100), range(greatest - 100, greatest + 1)] * 3
    if not shape.is_loose:
        choices += [[some], range(some - 2, some + 3), [t + rng.randint(0, 1) for t in totals]]
    n = rng.choice([choice for choice in choices if len(choice) <= _MOST_TOTALS])
    return list(n) if sum(ways.get(k, 0) for k in set(n)) <= shape.most_solutions else None


def any_counts(rng: random.Random, ways: dict[int, int]) -> Sequence[int]:
    """For a check of the library, however many solutions they leave. Half allow every count."""
    reached = list(ways) or [0]
    least, greatest, some = reached[0], reached[-1], rng.choice(reached)
    if greatest - least > _MOST_TOTALS:  # bounds that rule the big-M costs out, or that allow one
        modest = [k for k in reached if abs(k) < _MOST_TOTALS] or [some]
        return rng.choice([range(modest[0] - 1, modest[-1] + 2)] * 3 + [range(some - 9, some + 1)])
    choices: list[Sequence[int]] = [
        [least],
        [greatest],
        range(least - 1, some + 1),
        range(some, greatest + 2),
        [k for k in reached if k == some or rng.random() < 0.5],
    ]
    return rng.choice(choices) if rng.random() < 0.5 else range(least - 1, greatest + 2)


def _gaps(ways: dict[int, int], step: int) -> list[int]:
    """The counts that are missed, though some are reached on both sides at multiples of `step`."""
    runs = [[k for k in ways if k % step == rest] for rest in range(step)]
    return [k for run in runs if run for k in range(run[0], run[-1], step) if k not in ways]
