"""The fewest rules whose removal gives a solution."""

import itertools
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from .book import Key, Keys
from .oracles import NONE, Finding, Plain

_MOST_CHOICES = 64  # of rigid rules to drop, each of which takes a new copy of the model


class Repair:
    """A solver chooses among the rules that have guards. The rigid ones are tried set by set.

    `note` gets each improvement.
    """

    def __init__(
        self, oracle: Plain, rules: Keys, note: Callable[[Finding], None] = lambda _: None
    ) -> None:
        self._oracle, self._rules, self._note = oracle, rules, note
        self._rigid = sorted(key for key in rules if key[0] not in oracle.guarded)
        self._soft = rules - {*self._rigid}
        self._best, self._end = Finding(None), math.inf

    def fewest(self, conflict: Keys = NONE, seconds: float = math.inf) -> Finding:
        """It does not hold if the declarations alone have no solution.

        After so many seconds it settles for what it has. A `conflict` says where to look first.
        """
        self._end, least = time.monotonic() + seconds, int(bool(conflict))
        if conflict and conflict <= self._soft:
            # A repair takes a rule of the conflict, so one of a single rule is found here.
            least += self._without(NONE, conflict, seconds / 2) and self._count != 1
            sites = {key[0] for key in conflict}
            if self._count > least:
                self._without(NONE, frozenset(k for k in self._soft if k[0] in sites), seconds / 4)
        if self._count <= least:
            return replace(self._best, is_best=True)
        is_proved = self._without(self._in_the_way, self._soft)
        if not (self._best.holds or is_proved):  # any solution at all, whatever it takes
            self._without(self._in_the_way | self._soft, NONE, math.inf)
        if not self._best.holds:
            return Finding(False if is_proved else None)
        for k, dropped in enumerate(self._choices(lambda: self._count - 1)):
            if self._count <= least:
                break
            if k >= _MOST_CHOICES or time.monotonic() >= self._end:
                return replace(self._best, is_best=False)
            is_proved &= dropped == self._in_the_way or self._without(dropped, self._soft)
        return replace(self._best, is_best=is_proved or self._count <= least)

    def cheapest(self, found: Finding, sign: int) -> Finding:
        """Of the solutions that drop no more rules, the one with the best objective."""
        most, best, is_best = len(found.dropped), None, found.is_best
        own = found.dropped - self._soft
        others = (each for each in self._choices(lambda: most) if each != own)
        for k, dropped in enumerate(itertools.chain([own], others)):
            if k >= _MOST_CHOICES:
                is_best = False
                break
            wished = self._soft if most > len(dropped) else NONE
            each = self._oracle.ask(
                self._rules - dropped - wished, math.inf, wished, most - len(dropped), True
            )
            is_best &= each.is_best or each.holds is False
            if each.objective is not None and (not best or sign * each.objective < best[0]):
                best = sign * each.objective, replace(each, dropped=each.dropped | dropped)
        return replace(best[1] if best else found, is_best=is_best)

    @property
    def _count(self) -> float:
        return len(self._best.dropped) if self._best.holds else math.inf

    def _without(self, dropped: Keys, wished: Keys, seconds: float | None = None) -> bool:
        """Looks for a better repair, and returns whether the search was complete."""
        most = len(self._best.dropped) - len(dropped) - 1 if self._best.holds else None
        if most is not None and most < 0:
            return True
        seconds = max(0, self._end - time.monotonic()) if seconds is None else seconds
        found = self._oracle.ask(self._rules - dropped - wished, seconds, wished, most)
        if found.holds:
            self._best = replace(found, dropped=found.dropped | dropped)
            self._note(self._best)
        return found.holds is False or found.is_best

    def _choices(self, most: Callable[[], float]) -> Iterator[Keys]:
        """The sets of rigid rules that a repair of at most that size may drop."""
        if self._rigid:
            forced, others = self._unavoidable
            free = [key for key in self._rigid if key not in forced]
            for size in range(len(free) + 1):
                for each in itertools.combinations(free, size):
                    if len(forced) + size + others > most():
                        return
                    yield forced | {*each}

    @cached_property
    def _unavoidable(self) -> tuple[Keys, int]:
        """The rigid rules that fail by themselves, and how many of the others must go too."""
        ask = self._oracle.ask
        forced = frozenset(key for key in self._in_the_way if ask(frozenset([key])).holds is False)
        if not self._best.dropped & self._soft:
            return forced, 0
        found = ask(NONE, max(0, self._end - time.monotonic()), self._soft)
        return forced, len(found.dropped) * found.is_best

    @cached_property
    def _in_the_way(self) -> Keys:
        """Rigid rules, none of which can hold beside the other rigid ones."""

        def among(kept: Keys, others: list[Key]) -> Keys:
            if not others or self._oracle.ask(kept | {*others}).holds:
                return NONE
            if len(others) == 1:
                return frozenset(others)
            first, second = others[: len(others) // 2], others[len(others) // 2 :]
            dropped = among(kept, first)
            return dropped | among(kept | {*first} - dropped, second)

        return among(NONE, self._rigid)
