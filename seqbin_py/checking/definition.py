"""What the constraints mean, straight from their definitions."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ..constraints import Constraint

Test = Callable[[int, int], bool]


def meaning(constraint: Constraint) -> tuple[int, Test, Test]:
    """The n of one variable alone, whether a pair adds one to n, and whether a pair may occur."""
    given = constraint.parameters
    if constraint.kind == "change":
        return 0, given["relation"], lambda v, w: True
    if constraint.kind == "smooth":
        return 0, lambda v, w: abs(v - w) > given["tolerance"], lambda v, w: True
    if constraint.kind == "increasing_nvalue":
        return 1, lambda v, w: v != w, lambda v, w: v <= w
    return 1, lambda v, w: not given["c"](v, w), given["b"]


def counted_pairs(constraint: Constraint, x: Sequence[int]) -> list[bool]:
    """For each consecutive pair of `x`, whether it adds one to n."""
    counted = meaning(constraint)[1]
    return [counted(v, w) for v, w in pairwise(x)]


def holds(constraint: Constraint, n: int, x: Sequence[int]) -> bool:
    """Whether these values satisfy the constraint, its domains aside."""
    if not x:
        return n == 0
    first, counted, allowed = meaning(constraint)
    return n == first + sum(map(counted, x, x[1:])) and all(map(allowed, x, x[1:]))
