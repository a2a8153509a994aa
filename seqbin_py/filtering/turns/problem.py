"""The algorithms for turns."""

from dataclasses import dataclass
from functools import partial

from ...instances.domains.domain import Domain
from ...instances.integers import Ints
from ..compaction import kept
from ..counts.polynomials import count_solutions
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from .direction_sweeps import Sweeps
from .directions import turn_rule
from .ways import ways_to_end


@dataclass(frozen=True)
class TurnProblem(Problem):
    peaks: bool
    valleys: bool

    def filter(self) -> FilterResult:
        if not len(self.x):
            return FilterResult(Domain(self._counted), self.x, True)
        if not (sweeps := self._sweeps()):
            return infeasible(self.x)
        counts, keep = sweeps.counts, sweeps.supported()
        del sweeps  # before the result is allocated, for the sake of peak memory
        return FilterResult(Domain(counts), kept(self.x, keep), True)

    def least(self) -> Solution | None:
        if not len(self.x):
            return (0, []) if len(self._counted) else None
        if not (sweeps := self._sweeps()):
            return None
        count = int(sweeps.counts[0])
        return count, sweeps.sequence(count)

    def count(self) -> int:
        x, rule = self.x, turn_rule(self.peaks, self.valleys)
        sweep = partial(ways_to_end, x, rule)
        return count_solutions(x, self._counted, sweep, 3 * len(x.values), rule.directions)

    @property
    def _counted(self) -> Ints:
        return self.wanted(len(self.x) - 1)

    def _sweeps(self) -> Sweeps | None:
        """None if there is no solution."""
        if self.x.has_empty():
            return None
        sweeps = Sweeps(self.x, turn_rule(self.peaks, self.valleys), self._counted)
        return sweeps if len(sweeps.counts) else None
