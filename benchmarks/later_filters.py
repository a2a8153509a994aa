"""The filters for turns, rings, idle slots, costs and runs, against that for `change`.

python benchmarks/later_filters.py
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from tables import header, row
from timing import SHAPES, best_times, random_domains, tightened

import seqbin_py as sb

TURNS = [sb.peak, sb.valley, sb.inflexion]


def turn_times(shape, size):
    x = random_domains(SHAPES[shape](size), size)
    constraints = [sb.change(None, x, "<"), *(kind(None, x) for kind in TURNS)]
    return np.array(best_times(*(tightened(each).filter for each in constraints)))


def turns():
    header("5e6 values: times `change <` (growth from 5e5)", *(kind.__name__ for kind in TURNS))
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for shape in SHAPES:
            small, large = (pool.submit(turn_times, shape, 5 * 10**k).result() for k in (5, 6))
            cells = zip(large[1:] / large[0], large[1:] / small[1:], strict=True)
            row(shape, *(f"{ratio:.1f} ({growth:.1f})" for ratio, growth in cells))


def others():
    """Each is built afresh, since a constraint keeps its tables."""
    rng = np.random.default_rng(0)
    x = sb.Domains.of([rng.choice(100, 50, replace=False) for _ in range(1000)])
    cost = rng.integers(-(10**9), 10**9, (100, 100))
    bound = range(-(10**15), sb.change_cost(None, x, cost).solution()[0] + 10**7)
    year = sb.Domains.from_mask((rng.random((365, 5)) < 0.8) | (np.arange(5) == 0))
    cases = {
        "`circular_change`, `!=`": (tightened(sb.circular_change(None, x, "!=")), "!="),
        "`circular_change`, `<`": (tightened(sb.circular_change(None, x, "<")), "<"),
        "`change`, `!=`, idle": (tightened(sb.change(None, x, "!=", idle=0)), "!="),
        "`change_cost`, bounded above": (sb.change_cost(bound, x, cost), "!="),
        "`stretches` of 2 to 14: 365 variables of 5 values": (
            tightened(sb.stretches(None, year, 2, 14)),
            "!=",
        ),
    }
    header("1,000 variables of 50 values", "ms", "times `change`")
    for name, (constraint, relation) in cases.items():
        plain = tightened(sb.change(None, constraint.x, relation))
        ours, base = best_times(
            *(lambda c=c: c.with_domains().filter() for c in (constraint, plain))
        )
        row(name, f"{1000 * ours:.1f}", f"{ours / base:.0f}")


if __name__ == "__main__":
    turns()
    others()
