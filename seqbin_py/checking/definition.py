"""What the constraints mean, straight from their definitions."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..constraints import Constraint

#: Of a sequence so far: its first value if that is needed later, and its last one that is not idle.
State = tuple[int | None, int | None]
START: State = (None, None)


class Meaning(NamedTuple):
    """The n of one variable alone, what a pair adds to n, and whether a pair may occur."""

    first: int
    adds: Callable[[int, int], int]
    allowed: Callable[[int, int], bool] = lambda v, w: True
    ring: bool = False
    idle: int | None = None

    def step(self, state: State, w: int) -> tuple[State, int] | None:
        """The state after one more value, and what that adds to n; None if it may not come."""
        opening, v = state
        if w == self.idle:
            return state, 0
        if v is None:
            return (w if self.ring else None, w), self.first
        return ((opening, w), self.adds(v, w)) if self.allowed(v, w) else None

    def closing(self, state: State) -> int:
        """What the end of the sequence adds."""
        opening, v = state
        return 0 if opening is None or v is None else self.adds(v, opening)


def meaning(constraint: Constraint) -> Meaning:
    given, idle = constraint.parameters, constraint.parameters.get("idle")
    match constraint.kind:
        case "change":
            return Meaning(0, given["relation"], idle=idle)
        case "circular_change":
            return Meaning(0, given["relation"], ring=True)
        case "change_cost":
            return Meaning(0, given["cost"], idle=idle)
        case "smooth":
            return Meaning(0, lambda v, w: abs(v - w) > given["tolerance"], idle=idle)
        case "increasing_nvalue":
            return Meaning(1, lambda v, w: v != w, lambda v, w: v <= w)
    return Meaning(1, lambda v, w: not given["c"](v, w), given["b"])


def pairs_of(constraint: Constraint, x: Sequence[int]) -> list[tuple[int, int, int]]:
    """The positions of each pair in `x`, and what it adds to n."""
    _, adds, _, ring, idle = meaning(constraint)
    places = [i for i, value in enumerate(x) if value != idle]
    return [(i, j, int(adds(x[i], x[j]))) for i, j in pairwise(places + places[:1] * ring)]


def holds(constraint: Constraint, n: int, x: Sequence[int]) -> bool:
    """Whether these values satisfy the constraint, its domains aside."""
    first, adds, allowed, ring, idle = meaning(constraint)
    if not (x := [value for value in x if value != idle]):
        return n == 0
    following = x[1:] + x[:1] * ring
    return n == first + sum(map(adds, x, following)) and all(map(allowed, x, following))
