"""The default against the hand-written sum, on each solver.

    python benchmarks/model_speed.py [--seconds 30] [--seed S] [--solver S] [--encoding E] [ROW]

ROW is a pattern for the rows' names. A run is one process, timed from outside. It needs a native
MiniZinc, `seqbin build-solver` and the benchmark extra.
"""

import argparse
import json
import re
import shlex
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import model_rows
from tables import header, row

from seqbin_py.solving.cache import cached_files
from seqbin_py.solving.installations import select
from seqbin_py.solving.processes import Run

SOLVERS = ["gecode", "chuffed", "highs", "cp-sat", "seqbin"]
BY_HAND = "by hand"


@dataclass
class Outcome:
    seconds: float
    proved: bool = False
    best: int | None = None
    crashed: bool = False

    def keeps_up_with(self, other):
        """In 1.5 times its time plus a second, or with as good a value at the limit."""
        if other.proved:
            return self.proved and self.seconds <= 1.5 * other.seconds + 1
        return other.best is None or (self.best is not None and self.best <= other.best)

    def __str__(self):
        if self.proved:
            return f"{self.seconds:.1f}"
        return f"({self.best})" if self.best is not None else "crash" if self.crashed else "-"


def cp_sat():
    """A configuration with the tags of CP-SAT's own, and all_different as its one global."""
    program = shlex.join([sys.executable, str(Path(__file__).resolve().with_name("cp_sat.py"))])
    solver = {"id": "cp-sat", "name": "CP-SAT", "version": "9", "tags": ["cp", "lcg", "int"]}
    solver |= {"executable": "./run", "mznlib": "lib", "stdFlags": ["-i", "-t"]}
    native = "fzn_all_different_int"
    files = {
        "cp-sat.msc": json.dumps(solver),
        "run": f'#!/bin/sh\nexec {program} "$@"\n',
        f"lib/{native}.mzn": f"predicate {native}(array[int] of var int: x);",
    }
    return str(cached_files("cp-sat", files) / "cp-sat.msc")


def measure(case, solver, encoding, seconds):
    backend = select(cp_sat() if solver == "cp-sat" else solver)
    text = case.text(by_hand=encoding == BY_HAND) + case.data
    text += f'seq_bin_encoding = "{encoding}";' * (encoding not in (BY_HAND, "auto"))
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.mzn")
        model.write_text(text)
        words = [*backend.library_flags(), "--json-stream", "--output-mode", "json", "-i"]
        words += ["--output-objective", "--time-limit", str(int(1000 * seconds)), str(model)]
        words = backend.command(backend.arguments(words + ["-f"] * case.free_search))
        started = time.perf_counter()
        run = Run(backend.installation.executable, words)
        lines = list(run.lines())
    outcome = Outcome(time.perf_counter() - started, crashed=run.code != 0)
    for line in lines:
        if not (line.startswith(b"{") and line.rstrip().endswith(b"}")):
            continue
        message = json.loads(line)
        assert message["type"] != "error", message
        assert message.get("status") != "UNSATISFIABLE", case.name
        outcome.proved |= message.get("status") == "OPTIMAL_SOLUTION"
        if message["type"] == "solution":
            outcome.best = message["output"]["json"].get("_objective")
            outcome.proved |= outcome.best is None  # there is no objective
    print(f"{case.name}; {solver}; {encoding}; {outcome}", file=sys.stderr, flush=True)
    return outcome


def applies(case, solver, encoding):
    if case.free_search:
        return solver == "chuffed"
    if case.counts_first:  # no modeller searches so on a sum, and the others ignore the search
        return encoding != BY_HAND and solver in ("gecode", "chuffed", "seqbin")
    return solver != "seqbin" or encoding != BY_HAND  # by hand it is Gecode


def verdict(by_hand, ours):
    return (
        "loss" if not ours.keeps_up_with(by_hand) else "" if by_hand.keeps_up_with(ours) else "win"
    )


def report(cases, solvers, encodings, outcomes):
    header(" / ".join(encodings), *solvers)
    for case in cases:
        cells = []
        for solver in solvers:
            found = [outcomes.get((case, solver, encoding)) for encoding in encodings]
            cell = " / ".join(str(each) for each in found if each)
            if encodings == [BY_HAND, "auto"] and all(found):
                cell = {"win": f"**{cell}**", "loss": f"{cell} **loss**", "": cell}[verdict(*found)]
            cells.append(cell)
        row(case.name, *cells)
        optima = {o.best for key, o in outcomes.items() if key[0] == case and o.proved}
        assert len(optima) <= 1, f"{case.name}: the solvers prove different optima, {optima}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", metavar="ROW")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=101, help="tune on those below 100")
    parser.add_argument("--solver", action="append", choices=SOLVERS)
    parser.add_argument("--encoding", action="append", help=f"default: '{BY_HAND}' and auto")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    args = parser.parse_args()
    cases = [case for case in model_rows.rows(args.seed) if re.search(args.pattern, case.name)]
    solvers, encodings = args.solver or SOLVERS, args.encoding or [BY_HAND, "auto"]
    runs = [(c, s, e) for s in solvers for c in cases for e in encodings if applies(c, s, e)]
    with ThreadPoolExecutor(args.jobs) as pool:
        outcomes = list(pool.map(lambda run: measure(*run, args.seconds), runs))
    report(cases, solvers, encodings, dict(zip(runs, outcomes, strict=True)))
