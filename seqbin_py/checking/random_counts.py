"""The domain of n for a random instance: tight or full of holes, and leaving few solutions."""

import itertools
import random
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..constraints import Constraint
from .definition import START, Meaning, meaning
from .random_shapes import Shape
from .run_definition import Runs

_MOST_TOTALS = 3000  # in a domain: the search tries each
_OFTEN = 12  # against the other choices: about half of the drills allow most counts


def sequences_by_count(constraint: Constraint, x: list[list[int]]) -> dict[int, int]:
    """For each n that the domains reach, how many sequences have it."""
    rule = meaning(constraint)
    if "cost" in constraint.parameters:
        return _sequences_by_total(rule, x)
    # The numbers for all counts are the digits of one integer, so a counted pair is a shift.
    bits = sum(len(domain).bit_length() for domain in x) + 1
    ways = {START: 1}
    for i, domain in enumerate(x):
        old, ways = ways.items(), defaultdict(int)
        for (state, way), w in itertools.product(old, domain):
            if step := rule.step(state, i, w):
                ways[step[0]] += way << bits * step[1]
    ends = ((way, rule.closing(state)) for state, way in ways.items())
    total = sum(way << bits * closing for way, closing in ends if closing is not None)
    digits = ((k, total >> bits * k & (1 << bits) - 1) for k in range(len(x) + 1))
    return {count: number for count, number in digits if number}


def _sequences_by_total(rule: Meaning | Runs, x: list[list[int]]) -> dict[int, int]:
    ways = {START: Counter([0])}
    for i, domain in enumerate(x):
        old, ways = ways.items(), defaultdict(Counter)
        for (state, totals), w in itertools.product(old, domain):
            if step := rule.step(state, i, w):
                ways[step[0]].update({total + step[1]: way for total, way in totals.items()})
    whole = Counter[int]()
    for state, totals in ways.items():
        if (closing := rule.closing(state)) is not None:
            whole.update({total + closing: way for total, way in totals.items()})
    return dict(sorted(whole.items()))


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
        choices += choices[-1:] * _OFTEN * (shape.name == "drill")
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
    if greatest - least > _MOST_TOTALS:  # bounds that leave room, and rule the vast costs out
        choices += [range(least, least + 100), range(greatest - 100, greatest + 1)] * 3
    if not shape.is_loose:
        choices += [[some], range(some - 2, some + 3), [t + rng.randint(0, 1) for t in totals]]
    if shape.name == "drill":
        choices += [range(least - 1, greatest + 2), range(least, some + 1)] * (_OFTEN // 2)
    n = rng.choice([choice for choice in choices if len(choice) <= _MOST_TOTALS])
    return list(n) if sum(ways.get(k, 0) for k in set(n)) <= shape.most_solutions else None


def _gaps(ways: dict[int, int], step: int) -> list[int]:
    """The counts that are missed, though some are reached on both sides at multiples of `step`."""
    runs = [[k for k in ways if k % step == rest] for rest in range(step)]
    return [k for run in runs if run for k in range(run[0], run[-1], step) if k not in ways]
