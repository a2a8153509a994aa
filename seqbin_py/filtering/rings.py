"""Rings: one path for each value of the smallest domain, which starts and ends with that value."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import limits
from ..domain import Domain
from ..domains import Domains
from ..integers import Ints, Mask
from . import counting, exact, ring_runs, solution, supports
from .costs import Table, tabulate
from .problem import Problem
from .result import FilterResult, emptied

_OVERHEAD = 2000  # of one path, in values
_FEW_PATHS = 16  # are quicker than finding the runs


class _Cut:
    """The ring, opened at its smallest domain. That has `width` values, from flat index `start`."""

    def __init__(self, problem: Problem) -> None:
        x, sizes = problem.x, np.diff(problem.x.offsets)
        self.position = int(sizes.argmin())
        self.start, self.width = int(x.offsets[self.position]), int(sizes[self.position])
        self._problem = problem

    def paths(self, only: int | None = None) -> Iterator[Problem]:
        """They share their arrays, so each is good only until the next is made."""
        problem, width = self._problem, self.width
        values = np.roll(problem.x.values, -self.start)
        sizes = np.roll(np.diff(problem.x.offsets), -self.position)
        offsets = np.cumsum(np.concatenate([[0], sizes, [width]]))
        arrays, costs = [np.concatenate([values, values[:width]])], None
        steps = len(values) + _OVERHEAD
        if problem.zones is None:
            costs, *indices = tabulate(Domains(arrays[0], offsets), problem.price)
            arrays += indices
            steps += int(sizes @ np.roll(sizes, 1)) // 8
        paths = range(width) if only is None else [only]
        what = f"the ring is a path for each of {width:,} values, which is {{}} steps"
        limits.require(len(paths) * steps, limits.STEPS, what)

        parts = [whole[width - 1 : len(values) + 1].copy() for whole in arrays]
        offsets = np.clip(offsets - (width - 1), 0, len(parts[0]))
        path = replace(
            problem,
            x=Domains(parts[0].view(), offsets),
            rule=replace(problem.rule, ring=False),
            table=None if costs is None else Table(costs, *parts[1:]),
        )
        for j in paths:
            for part, whole in zip(parts, arrays, strict=True):
                part[0], part[-1] = whole[j], whole[len(values) + j]
            yield path


def filter_domains(problem: Problem) -> FilterResult:
    x, given = problem.x, (problem.n, problem.x)
    counts, keep = _supported(problem)
    if not len(counts):
        return FilterResult(*emptied(x), True, given)
    return FilterResult(Domain(counts), supports.kept(x, keep), True, given)


def find_solution(problem: Problem) -> tuple[int, list[int]] | None:
    if not len(counts := _supported(problem)[0]):
        return None
    least = replace(problem, n=Domain(counts[:1]))
    cut = _Cut(least)
    found = solution.find_solution(next(cut.paths(int(_supported(least)[1][cut.start :].argmax()))))
    assert found is not None
    turn = len(problem.x) - cut.position
    return found[0], found[1][turn:-1] + found[1][:turn]


def count_solutions(problem: Problem) -> int:
    if problem.x.has_empty():
        return 0
    cut = _Cut(problem)
    return sum(counting.count_solutions(path, repeats=cut.width) for path in cut.paths())


def _supported(problem: Problem) -> tuple[Ints, Mask]:
    """The counts that solutions have, and whether each value of x has a solution."""
    keep, wanted = np.zeros(len(problem.x.values), np.bool_), problem.wanted()
    if problem.x.has_empty():
        return wanted[:0], keep
    cut = _Cut(problem)
    if cut.width > _FEW_PATHS and ring_runs.applies(problem):
        return ring_runs.supported(problem)
    reached, middle = np.zeros(len(problem.x) + 1, np.bool_), keep[cut.width :]
    for j, path in enumerate(cut.paths()):
        counts, before = exact.counts_before(path)
        reached[counts], keep[j] = True, len(counts) > 0
        if keep[j] and before is not None and not middle.all():
            middle |= supports.supported(counts, path.x, path.costs, before, by_parity=True)[1:-1]
    return np.flatnonzero(reached), np.roll(keep, cut.start)
