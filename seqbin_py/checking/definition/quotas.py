"""What the quotas of `run_cost` mean, straight from their definitions."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...instances.domains.domain import Domain
from .runs import Runs, State

Tally = tuple[int, ...]  # a number for each quota


class Quota(NamedTuple):
    """`allowed` has the numbers for each period."""

    of_starts: bool
    values: tuple[int, ...]
    allowed: Sequence[Domain]


@dataclass(frozen=True)
class RunsUnderQuotas(Runs):
    """The first part of a state also has the tally of this period, and on a ring that of the first.

    Whether a ring's first entry is a start shows only at the end, so the first is judged then.
    """

    @cached_property
    def firsts(self) -> list[int]:
        """The first position of each period."""
        return [0, *self.given["per"].ends][:-1] if "per" in self.given else [0]

    @cached_property
    def quotas(self) -> list[Quota]:
        return [
            Quota(
                name == "starts",
                key if isinstance(key, tuple) else (key,),
                allowed if isinstance(allowed, tuple) else [allowed] * len(self.firsts),
            )
            for name in ("counts", "starts")
            for key, allowed in self.given.get(name, {}).items()
        ]

    def tallies(self, x: Sequence[int]) -> list[Tally]:
        """Of each period."""
        tallies = [self._nothing] * len(self.firsts)
        first = [None, *(x if self.ring else self.past)][-1]
        for i, (v, w) in enumerate(zip([first, *x], x, strict=False)):
            period = bisect_right(self.firsts, i) - 1
            tallies[period] = self._plus(tallies[period], w, True, v != w)
        return tallies

    def holds(self, n: int, x: Sequence[int]) -> bool:
        return super().holds(n, x) and all(map(self._meets, self.tallies(x), range(len(x) + 1)))

    def step(self, state: State, i: int, w: int) -> tuple[State, int] | None:
        first, tally, head = state[0] or (None, self._nothing, None)
        if (stepped := super().step((first, *state[1:]), i, w)) is None:
            return None
        (first, _, length), paid = stepped
        period = bisect_right(self.firsts, i) - 1
        if i and i == self.firsts[period]:
            if self.ring and period == 1:
                head = tally
            elif not self._meets(tally, period - 1):
                return None
            tally = self._nothing
        is_start = w != state[1] if i else not self.ring and self.past[-1:] != [w]
        return ((first, self._plus(tally, w, True, is_start), head), w, length), paid

    def closing(self, state: State) -> int | None:
        first, tally, head = state[0] or (None, self._nothing, None)
        unjudged: dict[int, Tally] = {} if head is None else {0: head}
        if self.firsts:
            unjudged[len(self.firsts) - 1] = tally
        if self.ring and first and first[0] != state[1]:
            unjudged[0] = self._plus(unjudged[0], first[0], False, True)
        if all(self._meets(each, k) for k, each in unjudged.items()):
            return super().closing((first, *state[1:]))
        return None

    @property
    def _nothing(self) -> Tally:
        return (0,) * len(self.quotas)

    def _plus(self, tally: Tally, w: int, is_entry: bool, is_start: bool) -> Tally:
        return tuple(
            k + (w in quota.values and (is_start if quota.of_starts else is_entry))
            for k, quota in zip(tally, self.quotas, strict=True)
        )

    def _meets(self, tally: Tally, period: int) -> bool:
        return all(k in quota.allowed[period] for k, quota in zip(tally, self.quotas, strict=True))
