"""Assignments on which a call is tried, in a context where not all its solutions can be listed."""

import random
from typing import NamedTuple

from ..constraints import Constraint
from .definition import meaning
from .resting import resting_assignment

CONTEXTS = ("root", "reified", "negated", "implied")
_SEQUENCES = 6


class Trial(NamedTuple):
    n: int
    x: list[int]
    holds: bool

    def truths(self, context: str) -> set[bool]:
        """The values of r that go with it in `r <-> call`, `not r /\\ not call` or `r -> call`."""
        if context == "negated":
            return set() if self.holds else {False}
        return {self.holds, False} if context == "implied" else {self.holds}


def trials_of(constraint: Constraint, rng: random.Random) -> list[Trial]:
    """The first is no solution. No domain of x may be empty.

    They are the sequences with the extreme counts, random ones, and ones a value away from those;
    each with its own count, and some with one next to it.
    """
    rule, domains = meaning(constraint), [list(domain) for domain in constraint.x]
    extremes = (resting_assignment(constraint, greatest) for greatest in (False, True))
    sequences = [found[1:] for found in extremes if found]
    for _ in range(_SEQUENCES - len(sequences)):
        x = [rng.choice(domain) for domain in domains]
        if sequences and x and rng.random() < 0.5:
            i, near = rng.choice([0, len(x) - 1, rng.randrange(len(x))]), rng.choice(sequences)
            x = [*near[:i], rng.choice([v for v in domains[i] if v != near[i]] or [x[i]])]
            x += near[i + 1 :]
        sequences.append(x)
    rows = []
    for k, x in enumerate(map(list, dict.fromkeys(map(tuple, sequences)))):
        count = rule.count_of(x)
        rows += [(count + error, x) for error in [(1, -1, 0), (-1, 0), (1, 0), (0,)][min(k, 3)]]
    return [Trial(n, x, rule.holds(n, x)) for n, x in rows]
