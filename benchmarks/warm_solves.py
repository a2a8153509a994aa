"""What `sb.solve` costs on a tiny model, here and in another checkout, with pip alone.

python benchmarks/warm_solves.py CHECKOUT   the first solve of a process, and later ones
python benchmarks/warm_solves.py            500 solves from four threads, and their memory
"""

import json
import os
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import psutil
from tables import header, row

import seqbin_py as sb

SOLVERS = ["gecode", "highs", "cp-sat"]
TABLE = "enum A; enum B; array[A, B] of int: c; var A: x; solve maximize sum(b in B)(c[x, b]);"
PROCESSES, SOLVES = 3, 4


def plain(k, solver):
    assert sb.solve("int: k; var 0..k: x; solve maximize x;", {"k": k}, solver)["x"] == k


def labelled(k, solver):
    table = pd.DataFrame([[k, 0], [1, k - 2 * (k % 2)]], ["q", "p"], ["s", "r"])
    result = sb.solve(TABLE, {"A": ["p", "q"], "B": ["r", "s"], "c": table}, solver)
    assert result["x"] == "pq"[k % 2]


def timed(solve, solver):
    for k in range(1, SOLVES + 1):
        started = time.perf_counter()
        solve(k, solver)
        yield time.perf_counter() - started


def compare(checkouts):
    """The two take turns. Their first process fills the caches, and does not count."""
    header("solver", "data", "first: other / this", "later: other / this", "ratio")
    for solver in SOLVERS:
        for solve in plain, labelled:
            times = {checkout: [] for checkout in checkouts}
            for checkout in checkouts * (PROCESSES + (solve is plain)):
                command = [sys.executable, __file__, solve.__name__, solver]
                found = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": checkout})
                times[checkout].append(json.loads(found))
            own = [each[-PROCESSES:] for each in times.values()]
            first = [statistics.median(run[0] for run in runs) for runs in own]
            later = [statistics.median(t for run in runs for t in run[1:]) for runs in own]
            pairs = ("{:.2f} / {:.2f}".format(*each) for each in (first, later))
            row(solver, solve.__name__, *pairs, f"{later[1] / later[0]:.2f}")


def soak():
    header("solves", "processes", "MB here", "MB in the workers")
    with ThreadPoolExecutor(4) as threads:
        for start in range(0, 500, 100):
            steps = range(start + 1, start + 101)
            list(threads.map(lambda k: [plain, labelled][k // 6 % 2](k, SOLVERS[k % 3]), steps))
            here, workers = psutil.Process(), psutil.Process().children(recursive=True)
            sizes = (sum(p.memory_info().rss for p in each) >> 20 for each in ([here], workers))
            row(steps[-1], len(workers), *sizes)


if __name__ == "__main__":
    os.environ["SEQBIN_MINIZINC"] = "embedded"
    if len(sys.argv) == 3:
        print(list(timed(globals()[sys.argv[1]], sys.argv[2])))
    elif len(sys.argv) == 2:
        compare([os.path.abspath(sys.argv[1]), str(Path(__file__).resolve().parents[1])])
    else:
        soak()
