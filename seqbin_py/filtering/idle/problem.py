"""`change` under a named relation, and `smooth`, where some domain has the idle value."""

from dataclasses import dataclass

from ...instances.domains.domain import Domain
from ..compaction import kept
from ..costs.problem import CostProblem
from ..pairs.rule import Comparison, PairRule
from ..pairs.walk_back import walk_back
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from .carried_sweeps import Sweeps


@dataclass(frozen=True)
class IdleProblem(Problem):
    rule: PairRule
    idle: int

    def filter(self) -> FilterResult:
        if not (sweeps := self._sweeps()):
            return infeasible(self.x)
        return FilterResult(Domain(sweeps.counts), kept(self.x, sweeps.supported()), True)

    def least(self) -> Solution | None:
        if not (sweeps := self._sweeps()):
            return None
        count = int(sweeps.counts[0])
        return count, walk_back(self.x, self._comparison, sweeps.before, count, self.idle)

    def count(self) -> int:
        return CostProblem(self.n, self.x, self.rule, self.idle).count()

    @property
    def _comparison(self) -> Comparison:
        assert self.rule.comparison is not None
        return self.rule.comparison

    def _sweeps(self) -> Sweeps | None:
        """None if there is no solution."""
        if self.x.has_empty():
            return None
        sweeps = Sweeps(self.x, self._comparison, self.idle, self.wanted(len(self.x) - 1))
        return sweeps if len(sweeps.counts) else None
