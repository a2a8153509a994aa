"""What the race costs a model that Gecode solves within a second, with pip alone.

    python benchmarks/quick_solves.py [--repeats R]

The two sides take turns. A cell is the median of whole processes, or of solves in one process.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time

from make_data import DATA
from tables import header, row

import seqbin_py as sb

EXAMPLES = ["profile_96", "rooms_3x40x12", "rooms_1x200x20"]


def whole(model, data, solver):
    flags = ["--solver", solver] * bool(solver)
    command = [sys.executable, "-m", "seqbin_py", "solve", model, data, *flags]
    return subprocess.run(command, capture_output=True, check=True).stdout


def within(model, data, solver):
    return str(sb.solve(model, data, solver).solution)


def cell(run, name, repeats):
    files = DATA.parent / f"{name.partition('_')[0]}.mzn", DATA / f"{name}.dzn"
    times, answers = {"gecode": [], None: []}, set()
    for _ in range(repeats):
        for solver, own in times.items():
            started = time.perf_counter()
            answers.add(run(*files, solver))
            own.append(time.perf_counter() - started)
    assert len(answers) == 1
    named, default = map(statistics.median, times.values())
    return f"{named:.2f} / {default:.2f} ({default / named - 1:+.0%})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=9)
    repeats = parser.parse_args().repeats
    os.environ["SEQBIN_MINIZINC"] = "embedded"
    header("gecode / default", "a whole process", "in one process")
    for name in EXAMPLES:
        row(name, cell(whole, name, repeats), cell(within, name, repeats))
