"""Turns and run lengths, each as a machine."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from ...instances.domain import Domain
from ...instances.integers import Ints
from ...instances.lengths import Lengths, lengths_for
from ..compaction import kept
from ..counts.polynomials import count_solutions
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from .machines import Machine, run_machine, turn_machine
from .state_sweeps import Sweeps
from .ways import ways_to_end


class _StateProblem(Problem):
    #: Runs are one more than the counted pairs, and their numbers can have any gaps.
    _counts_runs: ClassVar[bool]

    @abstractmethod
    def _machine(self) -> Machine: ...

    def filter(self) -> FilterResult:
        if not len(self.x):
            return FilterResult(Domain(self._counted), self.x, True)
        if not (sweeps := self._sweeps()):
            return infeasible(self.x)
        counts, keep = sweeps.counts, sweeps.supported()
        del sweeps  # before the result is allocated, for the sake of peak memory
        return FilterResult(Domain(counts + self._base), kept(self.x, keep), True)

    def least(self) -> Solution | None:
        if not len(self.x):
            return (0, []) if len(self._counted) else None
        if not (sweeps := self._sweeps()):
            return None
        count = int(sweeps.counts[0])
        return self._base + count, sweeps.sequence(count)

    def count(self) -> int:
        x, machine = self.x, self._machine()
        sweep = partial(ways_to_end, x, machine)
        return count_solutions(x, self._counted, sweep, 3 * len(x.values), len(machine.after_tie))

    @property
    def _base(self) -> int:
        return int(self._counts_runs and len(self.x) > 0)

    @property
    def _counted(self) -> Ints:
        return self.wanted(len(self.x) - 1, self._base)

    def _sweeps(self) -> Sweeps | None:
        """None if there is no solution."""
        if self.x.has_empty():
            return None
        sweeps = Sweeps(self.x, self._machine(), self._counted, self._counts_runs)
        return sweeps if len(sweeps.counts) else None


@dataclass(frozen=True)
class TurnProblem(_StateProblem):
    peaks: bool
    valleys: bool

    _counts_runs = False

    def _machine(self) -> Machine:
        return turn_machine(self.peaks, self.valleys)


@dataclass(frozen=True)
class RunProblem(_StateProblem):
    shortest: Lengths
    longest: Lengths

    _counts_runs = True
    sequence = "sequence with runs of those lengths"

    def _machine(self) -> Machine:
        shortest, longest = (lengths_for(k, self.x.values) for k in (self.shortest, self.longest))
        return run_machine(shortest, longest, len(self.x))
