"""A heat pump's cheapest plan, by `run_cost` and by HiGHS on start and stop inequalities.

python benchmarks/year_plan.py
"""

import time
import tracemalloc

import numpy as np
from scipy import optimize, sparse
from tables import header, row
from timing import best_times

import seqbin_py as sb

YEAR, SHORTEST, LONGEST = 8760, 2, 168


def prices_for(hours):
    """Of off, low and high: the power bought, less the heat's worth, which follows the year."""
    rng, t = np.random.default_rng(0), np.arange(hours)
    power = 100 + 30 * np.sin(2 * np.pi * t / 24) + rng.normal(0, 15, hours)
    heat = 110 + 80 * np.cos(2 * np.pi * t / YEAR)
    return np.rint(np.outer(power, [0, 1, 2.4]) - np.outer(heat, [0, 1, 2])).astype(int)


def ours(prices):
    x = sb.Domains.from_mask(np.ones(prices.shape, bool))
    limits = {"shortest": SHORTEST, "longest": LONGEST}
    return sb.run_cost(None, x, None, "open", **limits, prices=prices).solution()[0]


def highs(prices, *, running_totals):
    """The variables are `on` for each value and hour, then its starts or their running totals."""
    hours, values = prices.shape
    same, before = sparse.eye(hours), sparse.eye(hours, k=-1)

    def starts_in_last(length):
        if running_totals:
            return same - sparse.eye(hours, k=-length)
        return sparse.diags([1.0] * length, range(0, -length, -1), (hours, hours))

    # Each is on * a + starts * b <= c, from the hour that is given. No run starts at hour 0.
    rules = [
        (same - before, -starts_in_last(1), 0, 1),
        (before, starts_in_last(1), 1, 1),
        (0 * same, -starts_in_last(1), 0, 1),
        (-same, starts_in_last(SHORTEST), 0, 0),
        (same, -starts_in_last(LONGEST), 0, LONGEST),
    ]
    each = sparse.eye(values)
    constraints = [
        optimize.LinearConstraint(
            sparse.hstack([sparse.kron(each, part.tocsr()[first:]) for part in (a, b)]), ub=c
        )
        for a, b, c, first in rules
    ]
    one_value = sparse.hstack([same] * values + [0 * same] * values)
    constraints.append(optimize.LinearConstraint(one_value, 1, 1))
    most = np.full((2 * values, hours), np.inf if running_totals else 1.0)
    most[:values], most[values:, 0] = 1, 0
    started = time.perf_counter()
    found = optimize.milp(
        np.concatenate([prices.T.ravel(), np.zeros(prices.size)]),
        constraints=constraints,
        integrality=np.repeat([1, 0], prices.size),
        bounds=optimize.Bounds(0, most.ravel()),
        options={"time_limit": 120, "mip_rel_gap": 0},
    )
    return found, time.perf_counter() - started


if __name__ == "__main__":
    header("years", "seconds", "MB")
    for years in (1, 2, 5, 10):
        prices = prices_for(years * YEAR)
        (seconds,) = best_times(lambda prices=prices: ours(prices))
        tracemalloc.start()
        ours(prices)
        row(years, f"{seconds:.3f}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f}")
        tracemalloc.stop()
    header("HiGHS, one year", "seconds", "times ours")
    prices = prices_for(YEAR)
    least = ours(prices)
    for name, running_totals in [("running totals of starts", True), ("windows of starts", False)]:
        found, seconds = highs(prices, running_totals=running_totals)
        if found.x is not None:
            assert found.mip_dual_bound - 0.5 <= least <= found.fun + 0.5
        left = "no plan" if found.x is None else f"{found.fun - least:,.0f} too dear"
        ratio = seconds / best_times(lambda: ours(prices))[0]
        row(name, f"{seconds:.1f}" + f", unproved: {left}" * (not found.success), f"{ratio:,.0f}")
