"""Cross-checks a second, many to a run against one to a run; or a campaign on a Dask cluster.

python benchmarks/campaigns.py
python benchmarks/campaigns.py --dask COUNT --seed S [--solver S] [--scheduler ADDRESS]
"""

import argparse
import os
import time
from collections import Counter

from tables import header, row

import seqbin_py as sb

SOLVERS = [("system", "gecode"), ("embedded", "gecode"), ("embedded", "chuffed")]
SIZES = {"at most 7 variables of 3 values": (1500, 7, 3), "the default mix": (384, None, None)}


def rate(constraints, solver, *, together):
    started = time.perf_counter()
    if together:
        reports = sb.cross_check_all(constraints, solver)
    else:
        reports = [sb.cross_check(constraint, solver) for constraint in constraints]
    assert all(reports)
    return len(constraints) / (time.perf_counter() - started)


def rates():
    for constraint in sb.random_constraints(64):  # loads the kernels
        constraint.filter()
    header("checks a second", *SIZES, "small, one call each")
    for installation, solver in SOLVERS:
        os.environ["SEQBIN_MINIZINC"] = installation
        cells = [f"{solver}, {installation}"]
        for count, length, values in SIZES.values():
            constraints = sb.random_constraints(count, 1, None, length, values)
            cells.append(f"{rate(constraints, solver, together=True):.0f}")
        alone = rate(sb.random_constraints(8, 1, None, 7, 3), solver, together=False)
        row(*cells, f"{alone:.1f}")


def on_dask(args):
    from distributed import Client

    local = {"n_workers": args.workers, "threads_per_worker": 1, "dashboard_address": None}
    with Client(args.scheduler) if args.scheduler else Client(**local) as client:
        constraints = sb.random_constraints(args.dask, args.seed)
        reports = sb.cross_check_all(constraints, args.solver, executor=client.get_executor())
    print(reports[0].solver, dict(Counter(report.status for report in reports)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dask", type=int, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--solver", default="gecode")
    parser.add_argument("--workers", type=int, default=2, help="of the local cluster")
    parser.add_argument("--scheduler", help="default: a local cluster")
    args = parser.parse_args()
    on_dask(args) if args.dask else rates()
