"""The reference sweep: one pass over x that says, from the definition, what the solutions are."""

import operator
from collections.abc import Callable, Sequence
from typing import TypeVar

from ... import limits
from ...constraints import Constraint
from ...instances.kinds import KINDS
from .meanings import START, Solution, State, meaning

T = TypeVar("T")
Domains = Sequence[Sequence[int]]
Path = tuple["Path", int] | None  # a sequence, as the others and its last value
#: For each n, the number of sequences that have it, and one of them.
Totals = dict[int, tuple[int, Path]]


def _sweep(
    constraint: Constraint,
    x: Domains,
    start: T,
    extend: Callable[[T, int, int | None], T],
    merge: Callable[[T, T], T],
) -> T | None:
    """Sums up all the allowed sequences; None if there is none.

    `extend` adds an amount to n and, except at the end of x, a value to the sequences.
    """
    rule = meaning(constraint)
    layer: dict[State, T] = {START: start}
    for i, domain in enumerate(x):
        old, layer = layer, {}
        for state, held in old.items():
            for w in domain:
                if step := rule.step(state, i, w):
                    new = extend(held, step[1], w)
                    layer[step[0]] = merge(layer[step[0]], new) if step[0] in layer else new
    whole = None
    for state, held in layer.items():
        if (closing := rule.closing(state)) is not None:
            new = extend(held, closing, None)
            whole = new if whole is None else merge(whole, new)
    return whole


def totals(constraint: Constraint, x: Domains, most_steps: int | None = None) -> Totals:
    """Over these domains of x, whatever that of n."""
    steps, limit = 0, most_steps or limits.REFERENCE_STEPS

    def extend(held: Totals, amount: int, w: int | None) -> Totals:
        nonlocal steps
        if (steps := steps + len(held)) > limit:
            limits.require(steps, limit, "the definition needs {} steps or more")
        if w is None:
            return {n + amount: each for n, each in held.items()}
        return {n + amount: (ways, (path, w)) for n, (ways, path) in held.items()}

    def merge(held: Totals, new: Totals) -> Totals:
        for n, (ways, path) in new.items():
            held[n] = (held[n][0] + ways, held[n][1]) if n in held else (ways, path)
        return held

    start: Totals = {0: (1, None)}
    return dict(sorted((_sweep(constraint, x, start, extend, merge) or {}).items()))


def sequences_by_count(constraint: Constraint, x: Domains) -> dict[int, int]:
    """For each n that the domains reach, how many sequences have it."""
    if "cost" in constraint.parameters:
        return {n: ways for n, (ways, _) in totals(constraint, x, limits.STEPS).items()}
    # The numbers for all counts are the digits of one integer, so a counted pair is a shift.
    bits = sum(len(domain).bit_length() for domain in x) + 1
    packed = _sweep(constraint, x, 1, lambda held, k, _: held << bits * k, operator.add) or 0
    digits = ((k, packed >> bits * k & (1 << bits) - 1) for k in range(len(x) + 1))
    return {count: number for count, number in digits if number}


def number_of_solutions(constraint: Constraint, most_steps: int | None = None) -> int:
    found = totals(constraint, list(map(list, constraint.x)), most_steps)
    return sum(ways for n, (ways, _) in found.items() if n in constraint.n)


def solution_with(constraint: Constraint, k: int, value: int) -> Solution | None:
    """One in which variable k has this value, where n is 0."""
    x = [[v for v in domain if i != k or v == value] for i, domain in enumerate(constraint.x, 1)]
    for n, (_, path) in totals(constraint, x).items():
        if n in constraint.n and (k or n == value):
            return n, sequence(path)
    return None


def extreme_assignment(constraint: Constraint, greatest: bool) -> Solution | None:
    """One with the least or the `greatest` n, which may lie outside its domain.

    None if x's domains allow no sequence. A ring that forbids nothing is cut at one value only.
    """
    x, sign = list(map(list, constraint.x)), -1 if greatest else 1
    if KINDS[constraint.kind].is_ring and x:
        x[0] = x[0][:1]
    start: tuple[int, Path] = 0, None
    best = _sweep(
        constraint,
        x,
        start,
        lambda held, amount, w: (held[0] + amount, held[1] if w is None else (held[1], w)),
        lambda held, new: new if sign * new[0] < sign * held[0] else held,
    )
    return best and (best[0], sequence(best[1]))


def sequence(path: Path) -> list[int]:
    values = []
    while path:
        path, last = path
        values.append(last)
    return values[::-1]
