"""A heat pump's cheapest plan under daily quotas, by `run_cost` and by HiGHS on an expert's model.

python benchmarks/year_plan.py           the figures, in seconds of CPU
python benchmarks/year_plan.py --sheet   the tutorial's prices, as CSV
"""

import multiprocessing
import sys
import time
import tracemalloc

import numpy as np
import pandas as pd
from tables import header, row

import seqbin_py as sb

ON_A_DAY, MOST_STARTS, LEAST_ON, LEAST_OFF, START_COST = 32, 4, 4, 2, 0.05
HIGHS_SECONDS = 60
UNIT = 10_000  # HiGHS gets whole costs, so that a gap under 1 is a proof


def made_up_prices(first_day, days):
    """Euros for a quarter of an hour, with two peaks a day, a dip at noon, seasons and noise."""
    end = pd.Timestamp(first_day) + pd.Timedelta(days=days)
    times = pd.date_range(first_day, end, freq="15min", tz="Europe/Berlin", inclusive="left")
    rng, hour = np.random.default_rng(0), (times.hour + times.minute / 60).to_numpy()
    sun = rng.uniform(0, 0.09, days)[pd.factorize(times.date)[0]]
    euros = 0.21 + 0.04 * np.cos(2 * np.pi * (hour - 7.5) / 12) + rng.normal(0, 0.012, len(times))
    euros += 0.02 * np.cos(2 * np.pi * times.day_of_year.to_numpy() / 365)
    return pd.Series((euros - sun * np.exp(-((hour - 13) ** 2) / 8)).round(4), times, name="euros")


def ours(euros):
    return sb.run_cost(
        prices=pd.DataFrame({"off": 0, "on": euros}),
        ends="open",
        cost={"on": [START_COST]},
        shortest={"on": LEAST_ON, "off": LEAST_OFF},
        counts={"on": ON_A_DAY},
        starts={"on": range(MOST_STARTS + 1)},
        per=euros.index.date,
    ).solution()


def highs(euros):
    """On the turn-on and turn-off inequalities, which are the convex hull of the least lengths.

    Returns whether it proved its total, that total, its bound, and its seconds in the solver.
    """
    import highspy

    m, day, solver = len(euros), pd.factorize(euros.index.date)[0], highspy.Highs()
    on, start = np.arange(m), m + np.arange(m)
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}.items():
        solver.setOptionValue(name, value)
    solver.setOptionValue("time_limit", float(HIGHS_SECONDS))
    costs = np.rint(UNIT * np.r_[euros, np.full(m, START_COST)])
    solver.addCols(2 * m, costs, np.zeros(2 * m), np.ones(2 * m), 0, [], [], [])
    solver.changeColsIntegrality(2 * m, np.arange(2 * m), np.ones(2 * m, np.uint8))

    def require(least, most, plus, minus=()):
        signs = [1.0] * len(plus) + [-1.0] * len(minus)
        solver.addRow(least, most, len(signs), [*plus, *minus], signs)

    require(0, 0, [start[0]], [on[0]])  # the first run is a start, but may be short
    for t in range(1, m):
        require(0, np.inf, [start[t], on[t - 1]], [on[t]])
        require(-np.inf, 0, start[max(1, t - LEAST_ON + 1) : t + 1], [on[t]])
        if t >= LEAST_OFF:
            require(-np.inf, 1, [on[t - LEAST_OFF], *start[t - LEAST_OFF + 1 : t + 1]])
    for k in range(day[-1] + 1):
        require(ON_A_DAY, ON_A_DAY, on[day == k])
        require(0, MOST_STARTS, start[day == k])
    seconds = cpu_seconds(solver.run)
    info, is_proved = solver.getInfo(), solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return is_proved, info.objective_function_value / UNIT, info.mip_dual_bound / UNIT, seconds


def cpu_seconds(function, *arguments):
    started = time.process_time()
    function(*arguments)
    return time.process_time() - started


def main():
    ours(made_up_prices("2026-01-01", 1))  # compiles, or loads from the cache
    header("days", "total", "seconds", "MB", "HiGHS: total", "seconds")
    for days in (7, 365, 3652):
        euros = made_up_prices("2026-01-01", days)
        seconds = min(cpu_seconds(ours, euros) for _ in range(3))
        tracemalloc.start()
        total, _ = ours(euros)
        size = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        theirs = "not run", ""
        if days <= 365:
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                is_proved, found, bound, spent = pool.apply(highs, [euros])
            assert bound - 0.5 / UNIT <= total <= found + 0.5 / UNIT
            assert not is_proved or abs(found - total) < 0.5 / UNIT
            outcome = "proved" if is_proved else f"unproved, over a bound of {bound:.4f}"
            theirs = f"{found:.4f}, {outcome}" if np.isfinite(found) else "no plan", f"{spent:.1f}"
        row(days, f"{total:.4f}", f"{seconds:.3f}", f"{size:.0f}", *theirs)


if __name__ == "__main__":
    if sys.argv[1:] == ["--sheet"]:
        made_up_prices("2026-10-19", 14).to_csv(sys.stdout, index_label="time")
    else:
        main()
