"""From rules that cannot hold together to a minimal set of them, which is small and lies close."""

import bisect
import math
from collections import Counter, defaultdict
from collections.abc import Callable

from .book import Key, Keys
from .oracles import Plain

_FEW = 3  # rules, for which only leaving out each in turn is worth the time
_MOST_WINDOWS = 3  # that are followed at each width
# A set of rules that takes longer to settle than so many seconds, or so many times what all the
# rules took, is at first taken to have a solution.
_PATIENCE, _TIMES = 3.0, 2


class Narrowing:
    """`conflict` can never hold, whenever the work is cut short. `note` is told of each step."""

    def __init__(
        self, oracle: Plain, conflict: Keys, seconds: float, note: Callable[[Keys], None]
    ) -> None:
        self._oracle, self._note, self.conflict = oracle, note, conflict
        self._patience = max(_PATIENCE, _TIMES * seconds)
        self._solvable: list[Keys] = []
        self._unsettled: set[Keys] = set()

    def run(self) -> bool:
        """Returns whether the conflict is then proved minimal."""
        if len(self.conflict) > _FEW:
            self._by_place()
        self._one_by_one()
        self._patience, self._unsettled = math.inf, set()
        self._one_by_one()
        return not self._unsettled

    def _by_place(self) -> None:
        """Such as one nurse or one day: first an axis whose rules clash alone, if there is one."""
        axes = sorted(self._places(), key=lambda axis: -len({*self._places()[axis].values()}))
        for axis in axes:
            if self._narrows(frozenset(self._places()[axis])):
                self._to_a_window(axis)
                break
        self._by_kind()
        for axis in axes:
            self._to_a_window(axis)

    def _places(self) -> dict[str, dict[Key, tuple[int, int]]]:
        """For each axis, the rules that lie on it, with their first and last place there."""
        found: dict[str, dict[Key, tuple[int, int]]] = defaultdict(dict)
        for key in sorted(self.conflict):
            for axis, place in zip(self._oracle.book.axes[key[0]], key[1:], strict=False):
                ends = place, *found[axis].get(key, ())
                found[axis][key] = min(ends), max(ends)
        return found

    def _to_a_window(self, axis: str) -> None:
        """Halves are tried side by side, so that a narrow conflict is not lost for a wide one."""
        whole, ends = self.conflict, self._places()[axis]
        places = sorted({place for each in ends.values() for place in each})

        def within(window: list[int]) -> Keys:
            is_in = {k: window[0] <= a and b <= window[-1] for k, (a, b) in ends.items() if window}
            return frozenset(key for key in whole if is_in.get(key, key not in ends))

        windows = [places]
        while len(places) > 1:
            halves = [
                h for w in windows for h in (w[: len(w) // 2], w[len(w) // 2 :]) if h and w[1:]
            ]
            windows = [each for each in halves if self._clashes(within(each))][:_MOST_WINDOWS]
            if not windows:
                break
            places = min(windows, key=len)
            self._take(within(places), is_focus=len(windows) == 1)
        for _ in range(2):  # each end in turn
            count = bisect.bisect(
                range(1, len(places)),
                False,
                key=lambda k: self._narrows(within(sorted(places[:k]))),
            )
            places = places[: count + 1][::-1]

    def _by_kind(self) -> None:
        for site, _ in Counter(key[0] for key in sorted(self.conflict)).most_common():
            self._narrows(frozenset(key for key in self.conflict if key[0] != site))

    def _one_by_one(self) -> None:
        """Several at once while that works, so that few rules among many cost few solves."""
        left, count = sorted(self.conflict), max(1, len(self.conflict) // 4)
        while left:
            if self._narrows(self.conflict - {*left[-count:]}):
                left, count = left[:-count], 2 * count
            elif min(count, len(left)) == 1:
                left, count = left[:-1], 1
            else:
                count = min(count, len(left)) // 2

    def _narrows(self, rules: Keys) -> bool:
        if clashes := self._clashes(rules):
            self._take(rules)
        return clashes

    def _take(self, rules: Keys, *, is_focus: bool = True) -> None:
        self.conflict = rules
        self._note(rules)
        if is_focus:
            self._oracle.focus(rules)

    def _clashes(self, rules: Keys) -> bool:
        if rules >= self.conflict:
            return True
        if rules in self._unsettled or any(rules <= each for each in self._solvable):
            return False
        holds = self._oracle.ask(rules, self._patience).holds
        self._solvable += [rules] * bool(holds)
        self._unsettled.update([rules] * (holds is None))
        return holds is False
