"""Rings: one path for each value of the smallest domain, which starts and ends with that value."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ... import limits
from ...instances.domains.domain import Domain
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ..compaction import kept
from ..pairs.parity_sweeps import supported
from ..pairs.problem import PairProblem
from ..pairs.rule import PairRule, Table, tabulate
from ..problem import Problem, Solution
from ..result import FilterResult, infeasible
from . import greedy_cover

_OVERHEAD = 2000  # of one path, in values
_FEW_PATHS = 16  # are quicker than finding the runs


@dataclass(frozen=True)
class RingProblem(Problem):
    """x is not empty."""

    rule: PairRule

    def filter(self) -> FilterResult:
        counts, keep = self._supported()
        if not len(counts):
            return infeasible(self.x)
        return FilterResult(Domain(counts), kept(self.x, keep), True)

    def least(self) -> Solution | None:
        if not len(counts := self._supported()[0]):
            return None
        least = replace(self, n=Domain(counts[:1]))
        cut = _Cut(least)
        found = next(cut.paths(int(least._supported()[1][cut.start :].argmax()))).least()
        assert found is not None
        turn = len(self.x) - cut.position
        return found[0], found[1][turn:-1] + found[1][:turn]

    def count(self) -> int:
        if self.x.has_empty():
            return 0
        cut = _Cut(self)
        return sum(path.count(repeats=cut.width) for path in cut.paths())

    def _supported(self) -> tuple[Ints, Mask]:
        """The counts that solutions have, and whether each value of x has a solution."""
        x = self.x
        keep, wanted = np.zeros(len(x.values), np.bool_), self.wanted(len(x))
        if x.has_empty():
            return wanted[:0], keep
        cut = _Cut(self)
        if cut.width > _FEW_PATHS and greedy_cover.applies(x, self.rule.c):
            return greedy_cover.supported(x, self.rule.c, wanted)
        reached, middle = np.zeros(len(x) + 1, np.bool_), keep[cut.width :]
        for j, path in enumerate(cut.paths()):
            counts, before = path.counts_before()
            reached[counts], keep[j] = True, len(counts) > 0
            if keep[j] and before is not None and not middle.all():
                middle |= supported(counts, path.x, path.costs, before, by_parity=True)[1:-1]
        return np.flatnonzero(reached), np.roll(keep, cut.start)


class _Cut:
    """The ring, opened at its smallest domain. That has `width` values, from flat index `start`."""

    def __init__(self, problem: RingProblem) -> None:
        x, sizes = problem.x, np.diff(problem.x.offsets)
        self.position = int(sizes.argmin())
        self.start, self.width = int(x.offsets[self.position]), int(sizes[self.position])
        self._problem = problem

    def paths(self, only: int | None = None) -> Iterator[PairProblem]:
        """They share their arrays, so each is good only until the next is made."""
        problem, width = self._problem, self.width
        values = np.roll(problem.x.values, -self.start)
        sizes = np.roll(np.diff(problem.x.offsets), -self.position)
        offsets = np.cumsum(np.concatenate([[0], sizes, [width]]))
        arrays, costs = [np.concatenate([values, values[:width]])], None
        steps = len(values) + _OVERHEAD
        if problem.rule.comparison is None:
            costs, *indices = tabulate(Domains(arrays[0], offsets), problem.rule.on)
            arrays += indices
            steps += int(sizes @ np.roll(sizes, 1)) // 8
        paths = range(width) if only is None else [only]
        what = f"the ring is a path for each of {width:,} values, which is {{}} steps"
        limits.require(len(paths) * steps, limits.STEPS, what)

        parts = [whole[width - 1 : len(values) + 1].copy() for whole in arrays]
        offsets = np.clip(offsets - (width - 1), 0, len(parts[0]))
        table = None if costs is None else Table(costs, *parts[1:])
        path = PairProblem(problem.n, Domains(parts[0].view(), offsets), problem.rule, table)
        for j in paths:
            for part, whole in zip(parts, arrays, strict=True):
                part[0], part[-1] = whole[j], whole[len(values) + j]
            yield path
