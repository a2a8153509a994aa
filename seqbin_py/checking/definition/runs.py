"""What the constraints on runs mean, straight from their definitions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

from ... import limits
from ...instances.parameters.pair_costs import BANNED

#: Of a sequence so far: None while its first run lasts, and after that the first run if it is
#: needed later; its last value; and the length of its last run.
State = tuple[Any, int | None, int]


@dataclass(frozen=True)
class Runs:
    """As `definition.Meaning`, from a constraint's parameters. With no cost, each run costs 1."""

    given: Mapping[str, Any]
    idle = None

    @property
    def ring(self) -> bool:
        return self.given.get("ends") == "ring"

    def is_open(self, side: str) -> bool:
        is_known = side == "start" and self.before is not None
        return self.given.get("ends") in ("open", f"open {side}") and not is_known

    @cached_property
    def before(self) -> tuple[int, int, int] | None:
        """The run before x: its value, the length at which it is taken, and its cost so far."""
        if not (entries := self.given.get("before")):
            return None
        v = entries[-1]
        length = next((k for k in range(len(entries), 0, -1) if self.fits(v, k, True)), 1)
        return v, length, self.cost(v, length, self._amount(v, length, False) == math.inf)

    @property
    def past(self) -> list[int]:
        """The entries of that run."""
        return [self.before[0]] * self.before[1] if self.before else []

    def lengths(self, v: int) -> range:
        ends = self.given["shortest"], self.given["longest"]
        shortest, longest = (end if isinstance(end, int) else end.get(v) for end in ends)
        return range(max(1, shortest or 1), (BANNED if longest is None else longest) + 1)

    def costs(self, v: int) -> Sequence[int]:
        costs: Sequence[int] = self.given["cost"].get(v, [0]) if "cost" in self.given else [1]
        return costs

    def allowed(self, v: int, w: int) -> bool:
        return v == w or "changes" not in self.given or self.given["changes"](v, w) != BANNED

    def change(self, v: int, w: int) -> int:
        is_paid = v != w and "changes" in self.given and self.allowed(v, w)
        cost: int = self.given["changes"](v, w) if is_paid else 0
        return cost

    def price(self, i: int, v: int) -> int:
        price: int = self.given["prices"][v][i] if "prices" in self.given else 0
        return price

    def fits(self, v: int, length: int, is_open: bool) -> bool:
        """An open run fits if a closed one of some length from its own upward does."""
        lengths, costs = self.lengths(v), self.costs(v)
        if not is_open:
            return length in lengths and costs[min(length, len(costs)) - 1] != math.inf
        first = max(length, lengths.start)
        return any(self.fits(v, k, False) for k in range(first, max(first, len(costs)) + 1))

    def cost(self, v: int, length: int, is_open: bool) -> int:
        """0 if that is forbidden."""
        cost = self._amount(v, length, is_open)
        return 0 if cost == math.inf else cost

    def _amount(self, v: int, length: int, is_open: bool) -> int:
        costs = self.costs(v)
        own = min(length, len(costs)) - 1
        return min(costs[own:]) if is_open else costs[own]

    def runs(self, x: Sequence[int]) -> list[tuple[int, int, bool]]:
        """The value and the length of each, and whether it may go on outside x."""
        runs = [(v, len(list(run))) for v, run in groupby([*self.past, *x])]
        if self.ring and len(runs) > 1 and x[0] == x[-1]:
            runs = [*runs[1:-1], (x[0], runs[0][1] + runs[-1][1])]
        opened = [0] * self.is_open("start") + [len(runs) - 1] * self.is_open("end")
        return [(v, length, k in opened) for k, (v, length) in enumerate(runs)]

    def pairs(self, x: Sequence[int]) -> list[tuple[int, int, int]]:
        """The positions of each pair in `x`, and 1 if a run ends between them."""
        places = [*range(len(x)), *range(len(x))[: self.ring]]
        return [(i, j, int(x[i] != x[j])) for i, j in pairwise(places)]

    def count_of(self, x: Sequence[int]) -> int:
        total = sum(self.cost(*run) for run in self.runs(x)) - self._start[1]
        total += sum(self.change(v, w) for v, w in self._neighbours(x))
        return total + sum(self.price(i, v) for i, v in enumerate(x))

    def holds(self, n: int, x: Sequence[int]) -> bool:
        return (
            all(self.fits(*run) for run in self.runs(x))
            and all(self.allowed(v, w) for v, w in self._neighbours(x))
            and n == self.count_of(x)
        )

    def step(self, state: State, i: int, w: int) -> tuple[State, int] | None:
        """A run is paid for when it ends, and the first run of a ring when x does."""
        (first, v, length), refund = self._start if state[1] is None else (state, 0)
        paid: int | None = 0
        if v is not None and v != w:
            if not (first is None and self.ring):
                paid = self._ended(v, length, first is None and self.is_open("start"))
            if paid is None or not self.allowed(v, w):
                return None
            first, length = (first or (v, length)) if self.ring else (), 0
            paid += self.change(v, w)
        lengths = self.lengths(w)
        if not lengths or length + 1 >= lengths.stop:
            return None
        # With no greatest length, long runs are all alike.
        if lengths.stop <= limits.VALUES or length < max(lengths.start, len(self.costs(w))):
            length += 1
        return (first, w, length), (paid or 0) - refund + self.price(i, w)

    def closing(self, state: State) -> int | None:
        (first, v, length), refund = self._start if state[1] is None else (state, 0)
        if v is None:
            return 0
        if not first:
            is_open = self.is_open("end") or (first is None and self.is_open("start"))
            return None if (paid := self._ended(v, length, is_open)) is None else paid - refund
        if first[0] == v:
            return self._ended(v, length + first[1], False)
        last, head = self._ended(v, length, False), self._ended(first[0], first[1], False)
        if last is None or head is None or not self.allowed(v, first[0]):
            return None
        return last + head + self.change(v, first[0])

    @cached_property
    def _start(self) -> tuple[State, int]:
        """The state before x, and what its run has cost already."""
        v, length, paid = self.before or (None, 0, 0)
        return (None, v, length), paid

    def _neighbours(self, x: Sequence[int]) -> list[tuple[int, int]]:
        return list(pairwise([*self.past[-1:], *x, *x[: self.ring]]))

    def _ended(self, v: int, length: int, is_open: bool) -> int | None:
        return self.cost(v, length, is_open) if self.fits(v, length, is_open) else None
