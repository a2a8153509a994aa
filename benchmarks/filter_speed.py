"""filter() against numpy.cumsum over as many int64, and against `regular` in Gecode and Choco.

python benchmarks/filter_speed.py
"""

import itertools
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pychoco
from pychoco.objects.automaton.finite_automaton import FiniteAutomaton
from tables import header, row
from timing import SHAPES, best_times, random_domains, tightened, window_for

import seqbin_py as sb

SIZES = [10**3, 10**4, 10**5, 5 * 10**5, 10**6, 5 * 10**6, 10**7]
CONSTRAINTS = {
    "change !=": lambda n, x, window: sb.change(n, x, "!="),
    "change <": lambda n, x, window: sb.change(n, x, "<"),
    "increasing_nvalue": lambda n, x, window: sb.increasing_nvalue(n, x),
    "smooth, tolerance 1": lambda n, x, window: sb.smooth(n, 1, x),
    "smooth, window / 4": lambda n, x, window: sb.smooth(n, window // 4, x),
}


def peak_bytes(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(name, shape, spacing, size):
    length = SHAPES[shape](size)
    x, window = random_domains(length, size, spacing), window_for(length, size) * spacing
    constraint = tightened(CONSTRAINTS[name](None, x, window))
    values = constraint.x.values
    filters = [partial(constraint.filter, method) for method in ("exact", "paper")]
    in_place = partial(np.cumsum, values, out=np.zeros_like(values))
    seconds = np.array(best_times(*filters, partial(np.cumsum, values), in_place))
    return seconds / len(values), [peak_bytes(each) / len(values) for each in filters]


def both(figures):
    return " / ".join(f"{figure:.0f}" for figure in figures)


def scaling():
    """Each cell has a process of its own: what earlier ones left in the allocator would count."""
    cases = [(name, shape, 1) for name, shape in itertools.product(CONSTRAINTS, SHAPES)]
    cases += [(name, "long (10 each)", 10**6) for name in ["change !=", "smooth, window / 4"]]
    sizes = [f"{size:.0e}".replace("e+0", "e") for size in SIZES]
    header("constraint", "shape", *sizes, "ns (cumsum)", "in place", "bytes", "growth")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name, shape, spacing in cases:
            cells = {
                size: pool.submit(measure, name, shape, spacing, size).result() for size in SIZES
            }
            pace = {size: seconds for size, (seconds, _) in cells.items()}
            *ours, cumsum, in_place = pace[5 * 10**6]
            growth = [10 * pace[10 * size][:2] / pace[size][:2] for size in (5 * 10**5, 10**6)]
            row(
                name,
                shape + (", far apart" if spacing > 1 else ""),
                *(both(seconds[:2] / seconds[2]) for seconds in pace.values()),
                f"{ours[0] * 1e9:.0f} ({cumsum * 1e9:.1f})",
                both(ours / in_place),
                both(cells[5 * 10**6][1]),
                f"{np.max(growth):.1f}",
            )


def arbitrary_relations():
    rng = np.random.default_rng(0)
    x = [rng.choice(100, 50, replace=False) for _ in range(1000)]
    table = rng.random((2, 100, 100)) < [[[0.05]], [[0.7]]]
    c, b = (np.argwhere(each).tolist() for each in table)
    header("1,000 variables of 50 values", "ms, building included", "times cumsum")
    for name, relations in {
        "c as pairs, b true": (c, "true"),
        "c and b as pairs, b not monotonic": (c, b),
        "c and b as callables, b not monotonic": (
            lambda v, w: v % 7 == w % 5,
            lambda v, w: (v + w) % 3 > 0,
        ),
    }.items():
        counts = sb.seq_bin(range(1001), x, *relations).filter().n
        n = [counts[0], counts[-1]]
        cumsum, ours = best_times(
            partial(np.cumsum, np.concatenate(x)),
            lambda n=n, relations=relations: sb.seq_bin(n, x, *relations).filter(),
        )
        row(name, f"{1000 * ours:.0f}", f"{ours / cumsum:,.0f}")


def choco(constraint):
    """Seconds to post and propagate, with the automaton of mzn_lib's `regular` already built."""
    values, most = np.unique(constraint.x.values).tolist(), constraint.n[-1]
    automaton = FiniteAutomaton()
    start, accept = automaton.add_state(), automaton.add_state()
    state = {key: automaton.add_state() for key in itertools.product(range(most + 1), values)}
    automaton.set_initial_state(start)
    automaton.set_final(accept)
    for v in values:
        automaton.add_transition(start, state[0, v], v)
    for (k, v), source in state.items():
        automaton.add_transition(source, accept, values[-1] + 1 + k)
        for w in values:
            if k + (v != w) <= most:
                automaton.add_transition(source, state[k + (v != w), w], w)
    model = pychoco.Model()
    x = [model.intvar(list(domain)) for domain in constraint.x]
    n = model.intvar([values[-1] + 1 + k for k in constraint.n])
    started = time.perf_counter()
    model.regular([*x, n], automaton).post()
    model.get_solver()._propagate()
    seconds = time.perf_counter() - started
    assert constraint.filter().x == [sorted(y.get_domain_values()) for y in x]
    return seconds


def gecode(constraint):
    """Seconds to post and propagate up to the first node, and seconds in MiniZinc's compiler."""
    model = """include "change.mzn"; set of int: counts; array[int] of set of int: open;
    var counts: n; array[index_set(open)] of var array_union(open): x;
    constraint forall(i in index_set(x))(x[i] in open[i]);
    constraint change(n, x, "!=", "regular");"""
    data = {"counts": set(constraint.n), "open": [set(domain) for domain in constraint.x]}
    figures = sb.solve(model, data, "gecode", **{"fzn-flags": "-node 1"}).statistics
    solving = figures["initTime"] + figures["solveTime"]
    return solving.total_seconds(), figures["flatTime"].total_seconds()


def alternatives():
    header(
        "change != over 20 values",
        "filter, ms",
        "Gecode regular",
        "with compiling",
        "Choco regular",
    )
    for length in [100, 300, 1000]:
        mask = np.random.default_rng(0).random((length, 20)) < 0.5
        loose = sb.change(range(length), sb.Domains.from_mask(mask), "!=")
        constraint = loose.with_domains(loose.filter().n[:3])
        (ours,) = best_times(constraint.filter)
        solving, compiling = gecode(constraint)
        theirs = [solving, solving + compiling, choco(constraint)]
        row(
            f"{length:,} variables",
            f"{1000 * ours:.3f}",
            *(f"{t:.2f} s, {t / ours:,.0f} times" for t in theirs),
        )


if __name__ == "__main__":
    scaling()
    arbitrary_relations()
    alternatives()
