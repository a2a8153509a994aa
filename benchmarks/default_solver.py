"""`seqbin solve` with no solver named, against the best solver that one could have named.

    python benchmarks/default_solver.py FOLDER [--rows PATTERN] [--seconds S] [--solver S ...]

The rows are those of model_speed.py. A run is one whole process with pip alone, and has the machine
to itself. Once a solver has a proof, the others get only the time in which they could beat it.
"""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import model_rows
import published_rows
from model_speed import judged
from tables import header, row

DEFAULT = "default"
NAMED = ["cp-sat", "highs", "gecode", "chuffed"]


def measure(case, solver, seconds):
    """The outcome, and the last statistics of each name."""
    text = case.text(solver, None, "own") if solver in model_rows.RELAXING else case.example()
    if solver == DEFAULT:  # with this annotation, a run with no solver named stays on Gecode
        text = re.sub(r"solve ::[^;]*satisfy", "solve satisfy", text)
    flags = ["--solver", solver] * (solver != DEFAULT) + ["-f"] * (solver == "chuffed")
    flags += ["--json-stream", "--output-mode", "json", "--output-objective", "--statistics"]
    with tempfile.TemporaryDirectory() as folder:
        (model := Path(folder, "model.mzn")).write_text(text)
        command = [sys.executable, "-m", "seqbin_py", "solve", model, *case.files, *flags]
        started = time.perf_counter()
        done = subprocess.run(
            [*command, "--time-limit", str(int(1000 * seconds))],
            env=os.environ | {"SEQBIN_MINIZINC": "embedded"},
            capture_output=True,
        )
        took = time.perf_counter() - started
    messages = [json.loads(line) for line in done.stdout.splitlines() if line.startswith(b'{"')]
    figures = {k: v for each in messages for k, v in each.get("statistics", {}).items()}
    outcome = judged(case, messages, took)
    print(case.name, solver, outcome, figures.get("objectiveBound"), sep="; ", file=sys.stderr)
    return outcome, figures


def best_named(case, solvers, seconds):
    outcomes = {}
    is_linear = re.match("work|lot|nurses|unit", case.name)  # the order only saves time
    for solver in sorted(solvers, key=lambda each: each != "highs") if is_linear else solvers:
        if solver in case.solvers:
            outcomes[solver] = outcome = measure(case, solver, seconds)[0]
            seconds = min(seconds, outcome.seconds) if outcome.proved else seconds
    return min(outcomes.items(), key=lambda each: each[1].rank)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", default="", metavar="PATTERN")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--solver", action="append", choices=NAMED, help="to compare with")
    parser.add_argument("--seed", type=int, default=101, help="of drawn data; tune below 100")
    args = parser.parse_args()
    cases = [*published_rows.rows(args.folder), model_rows.WARD, *model_rows.drawn(args.seed)]
    for solver in NAMED:  # fetches and caches what it needs
        measure(next(model_rows.drawn(args.seed)), solver, 1)
    header("row", "best named", "its time", "default", "its solver", "ratio")
    ratios, late = [], []
    for case in (each for each in cases if re.search(args.rows, each.name)):
        name, best = best_named(case, args.solver or NAMED, args.seconds)
        own, figures = measure(
            case, DEFAULT, 2 * best.seconds + 10 if best.proved else args.seconds
        )
        ratio = own.seconds / best.seconds if best.proved else math.nan
        if best.proved:
            ratios.append(ratio)
            late += [case.name] * (not own.proved or own.seconds > 2 * best.seconds + 3)
        row(case.name, name, best, own, figures.get("solver", "gecode"), f"{ratio:.2f}")
    if ratios:
        print(f"\nThe geometric mean of {len(ratios)} is {statistics.geometric_mean(ratios):.2f}.")
        print(f"Later than twice the best time plus 3 s: {'; '.join(late) or 'none'}.")
