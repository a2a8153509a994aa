"""One solution, read backward off the forward sweep."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...instances.domains.domains import Domains
from ...instances.integers import Ints
from ..counts.membership import has
from ..kernels import kernel
from .rule import FORBIDDEN, Comparison, Table, comparison_cost, table_cost


def walk_back(
    x: Domains, costs: Comparison | Table, before: NDArray[Any], count: int, idle: int = 0
) -> list[int]:
    """A sequence with `count` counted pairs. The `idle` value has no counts in `before`."""
    rule, table = (costs, None) if isinstance(costs, Comparison) else (None, costs)
    chosen = np.full(len(x), idle, np.int64)
    _walk_back(x.values, x.offsets, rule, table, before, count, chosen)
    sequence: list[int] = chosen.tolist()
    return sequence


@kernel
def _walk_back(
    values: Ints,
    offsets: Ints,
    rule: Comparison | None,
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
                if rule is not None:
                    cost = comparison_cost(rule, values[j], values[following])
                if table is not None:
                    cost = table_cost(table, j, following)
            if cost != FORBIDDEN and has(before, j, count - cost):
                chosen[i], following, count = values[j], j, count - cost
                break
