"""What the constraints mean, straight from their definitions."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...constraints import Constraint
from ...errors import InputError
from .quotas import RunsUnderQuotas
from .runs import Runs
from .runs import State as State

START: State = (None, None, 0)
Solution = tuple[int, list[int]]


class Meaning(NamedTuple):
    """The n of one variable alone, what a pair adds to n, and whether a pair may occur.

    `turns` has 1 if the end of a rise counts, and -1 if that of a fall does. A state has the first
    value if that is needed later, the last one that is not idle, and the sign of the last change.
    """

    first: int = 0
    adds: Callable[[int, int], int] = lambda v, w: 0
    allowed: Callable[[int, int], bool] = lambda v, w: True
    ring: bool = False
    idle: int | None = None
    turns: tuple[int, ...] = ()

    def step(self, state: State, i: int, w: int) -> tuple[State, int] | None:
        """The state after x[i] = w, and what that adds to n; None if it may not come."""
        opening, v, memory = state
        if w == self.idle:
            return state, 0
        if v is None:
            return (w if self.ring else None, w, memory), self.first
        if self.turns:
            sign = (w > v) - (w < v) or memory
            return (None, w, sign), sign != memory and memory in self.turns
        return ((opening, w, memory), self.adds(v, w)) if self.allowed(v, w) else None

    def closing(self, state: State) -> int | None:
        """What the end of the sequence adds; None if it may not end."""
        opening, v, _ = state
        return 0 if opening is None or v is None else self.adds(v, opening)

    def pairs(self, x: Sequence[int]) -> list[tuple[int, int, int]]:
        """The positions of each pair in `x`, and what it adds to n. A turn counts where it ends."""
        places = [i for i, value in enumerate(x) if value != self.idle]
        pairs = list(pairwise(places + places[:1] * self.ring))
        if not self.turns:
            return [(i, j, self.adds(x[i], x[j]) + 0) for i, j in pairs]
        moves = [(i, 1 if x[j] > x[i] else -1) for i, j in pairs if x[i] != x[j]]
        ends = {i for (_, old), (i, new) in pairwise(moves) if old != new and old in self.turns}
        return [(i, j, int(i in ends)) for i, j in pairs]

    def count_of(self, x: Sequence[int]) -> int:
        """The n that goes with `x`, or that would if it were allowed."""
        if not (x := [value for value in x if value != self.idle]):
            return 0
        if self.turns:
            return sum(amount for _, _, amount in self.pairs(x))
        return self.first + sum(map(self.adds, x, x[1:] + x[:1] * self.ring))

    def holds(self, n: int, x: Sequence[int]) -> bool:
        """Whether these values satisfy the constraint, its domains aside."""
        return n == self.count_of(x) and all(map(self.allowed, x, x[1:]))


def meaning(constraint: Constraint) -> Meaning | Runs:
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
        case "peak":
            return Meaning(turns=(1,))
        case "valley":
            return Meaning(turns=(-1,))
        case "inflexion":
            return Meaning(turns=(1, -1))
        case "stretches" | "run_lengths" | "run_cost":
            return (RunsUnderQuotas if given.get("counts") or given.get("starts") else Runs)(given)
        case "seq_bin":
            return Meaning(1, lambda v, w: not given["c"](v, w), given["b"])
    raise InputError(f"there is no definition of the constraint {constraint.kind!r}")
