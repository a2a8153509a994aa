"""Sequences on which a call is tried, where there are too many to try them all."""

import random

from ...constraints import Constraint
from ...errors import LimitError
from ..definition.sweep import extreme_assignment, sequence, totals

_SEQUENCES = 10
_QUICK_STEPS = 20_000
_WIDE = 12  # values in a domain


def sequences_to_try(constraint: Constraint, rng: random.Random) -> list[list[int]]:
    """Solutions with the extreme n and others, allowed sequences whose n is ruled out, and
    sequences that are a value away from those. No domain of x may be empty.
    """
    domains = [list(domain) for domain in constraint.x]
    try:
        found = totals(constraint, _thinned(domains, rng), _QUICK_STEPS)
        inside = [sequence(path) for n, (_, path) in found.items() if n in constraint.n]
        outside = [sequence(path) for n, (_, path) in found.items() if n not in constraint.n]
        chosen = [*inside[:1], *inside[-1:], *_some(inside, rng), *_some(outside, rng)]
    except LimitError:
        extremes = (extreme_assignment(constraint, greatest) for greatest in (False, True))
        chosen = [each[1] for each in extremes if each]
    distinct = dict.fromkeys(map(tuple, chosen))
    for _ in range(3 * _SEQUENCES):
        x = [rng.choice(domain) for domain in domains]
        if distinct and x and rng.random() < 0.7:
            i = rng.choice([0, len(x) - 1, *rng.choices(range(len(x)), k=2)])
            near = rng.choice(list(distinct))
            x = [*near[:i], x[i], *near[i + 1 :]]
        if len(distinct) < _SEQUENCES:
            distinct[tuple(x)] = None
    return list(map(list, distinct))


def _thinned(domains: list[list[int]], rng: random.Random) -> list[list[int]]:
    """In a random order. A wide domain keeps a few values, and those of the narrow ones first."""
    narrow = {v for domain in domains if len(domain) <= _WIDE for v in domain}
    rank = {v: rng.random() - (v in narrow) for v in sorted({v for d in domains for v in d})}
    kept = (sorted(domain, key=rank.__getitem__)[:_WIDE] for domain in domains)
    return [rng.sample(domain, len(domain)) for domain in kept]


def _some(sequences: list[list[int]], rng: random.Random) -> list[list[int]]:
    return rng.sample(sequences, min(2, len(sequences)))
