"""One solution, read backward off the forward sweep."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..integers import Ints
from .costs import FORBIDDEN, Table, Zones, table_cost, zone_cost
from .count_rows import has
from .exact import counts_before
from .kernels import kernel
from .problem import Problem


def find_solution(problem: Problem) -> tuple[int, list[int]] | None:
    counts, before = counts_before(problem)
    if not len(counts):
        return None
    count = int(counts[0])
    return problem.base + count, [] if before is None else walk_back(problem, before, count)


def walk_back(problem: Problem, before: NDArray[Any], count: int) -> list[int]:
    """A sequence with `count` counted pairs. The idle value has no counts in `before`."""
    x, costs = problem.x, problem.costs
    zones, table = (costs, None) if isinstance(costs, Zones) else (None, costs)
    chosen = np.full(len(x), problem.idle or 0, np.int64)
    _walk_back(x.values, x.offsets, zones, table, before, count, chosen)
    sequence: list[int] = chosen.tolist()
    return sequence


@kernel
def _walk_back(
    values: Ints,
    offsets: Ints,
    zones: Zones | None,
    table: Table | None,
    before: NDArray[Any],
    count: int,
    chosen: Ints,
) -> None:
    """The sets are exact, so each position has a value that leaves a count its prefix can have,
    or else it can be idle.
    """
    following = -1
    for i in range(len(chosen) - 1, -1, -1):
        for j in range(offsets[i], offsets[i + 1]):
            cost = 0
            if following >= 0:
                if zones is not None:
                    cost = zone_cost(zones, values[j], values[following])
                if table is not None:
                    cost = table_cost(table, j, following)
            if cost != FORBIDDEN and has(before, j, count - cost):
                chosen[i], following, count = values[j], j, count - cost
                break
