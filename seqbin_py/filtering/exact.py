"""The exact filter: generalized arc consistency where each consecutive pair adds 0 or 1."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..domain import Domain
from ..domains import Domains
from ..integers import Ints
from . import count_sets, supports
from .costs import Table
from .problem import Problem
from .result import FilterResult, emptied
from .sweeps import sweep


def filter_domains(problem: Problem) -> FilterResult:
    n, x = _filtered(problem)
    return FilterResult(n, x, True, (problem.n, problem.x))


def counts_before(problem: Problem) -> tuple[Ints, NDArray[Any] | None]:
    """The numbers of counted pairs that solutions have, and the counts before each value.

    The second is lanes or bitsets, or None where there was no need to compute it.
    """
    wanted, x = problem.wanted(), problem.x
    if x.has_empty():
        return wanted[:0], None
    if not (len(wanted) and len(x)):
        return wanted, None
    costs = problem.costs
    if isinstance(costs, Table) and costs.forbids():
        sets = count_sets.counts_before(x, costs, int(wanted[-1]))
        return count_sets.reachable(wanted, sets[x.offsets[-2] :]), sets
    before = sweep(x, costs, backward=False, by_parity=True)
    return supports.reachable(wanted, before[x.offsets[-2] :], by_parity=True), before


def _filtered(problem: Problem) -> tuple[Domain, Domains]:
    x = problem.x
    counts, before = counts_before(problem)
    if not len(counts):
        return emptied(x)
    if before is None:
        return Domain(counts), x
    costs = problem.costs
    if isinstance(costs, Table) and before.dtype == np.uint64:  # bitsets, not lanes
        keep = count_sets.supported(counts, x, costs, before)
    else:
        keep = supports.supported(counts, x, costs, before, by_parity=True)
    del before  # before the result is allocated, for the sake of peak memory
    return Domain(counts + problem.base), supports.kept(x, keep)
