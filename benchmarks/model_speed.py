"""The default against the best that a specialist would write, on each solver.

    python benchmarks/model_speed.py FOLDER [--rows PATTERN] [--solver S] [--seed S] [--jobs J]

FOLDER has the published instances; docs/benchmarks.md says where they are from. A run is one
whole process, timed from outside. Gecode's column needs a native MiniZinc, and the next one
`seqbin build-solver`. With --default-only, the expert's forms are left out.
"""

import argparse
import json
import math
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import model_rows
import published_rows
from tables import header, row

from seqbin_py.solving.events import Run
from seqbin_py.solving.install.installations import select
from seqbin_py.solving.pool import retire_all

SOLVERS = list(model_rows.Row.solvers)
MINIZINC_HIGHS = "org.minizinc.mip.highs"
SEARCH_SECONDS = 10
GAP = 1e-8  # at which MiniZinc has HiGHS stop


@dataclass(frozen=True)
class Outcome:
    seconds: float
    proved: bool = False
    best: float = math.inf

    @property
    def rank(self):
        return (0, self.seconds) if self.proved else (1, self.best)

    def keeps_up_with(self, other):
        """In 1.5 times its time plus a second, or with as good a value at the limit."""
        if other.proved:
            return self.proved and self.seconds <= 1.5 * other.seconds + 1
        return self.proved or self.best <= other.best * (1 + GAP)

    def __str__(self):
        if self.proved:
            return f"{self.seconds:.1f}"
        return f"({self.best:.0f})" if self.best < math.inf else "-"


def run(text, solver, seconds, flags=()):
    """Its messages, and how long it took."""
    backend = select(MINIZINC_HIGHS if solver == "embedded highs" else solver)
    with tempfile.TemporaryDirectory() as folder:
        (model := Path(folder, "model.mzn")).write_text(text)
        words = [*backend.library_flags(), "--json-stream", "--output-mode", "json", "-i", *flags]
        words += ["--output-objective", "--time-limit", str(int(1000 * seconds)), str(model)]
        retire_all()  # so that each run pays for its start
        started = time.perf_counter()
        output = Run(backend, backend.arguments(words)).output()
    lines = [line for line in output.splitlines() if line.startswith(b"{")]
    messages = [json.loads(line) for line in lines if line.rstrip().endswith(b"}")]
    return messages, time.perf_counter() - started


def measure(case, solver, form, search, seconds, seed):
    flags = ["-f"] * (solver == "chuffed") + ["-r", str(seed)] * bool(seed)
    messages, took = run(
        case.text(solver, form, search), solver, seconds, [*flags, *map(str, case.files)]
    )
    assert not (errors := [each["message"] for each in messages if each["type"] == "error"]), errors
    outcome = judged(case, messages, took)
    print(case.name, solver, form or "library", search, outcome, sep="; ", file=sys.stderr)
    return outcome


def judged(case, messages, took):
    status = next((each["status"] for each in messages if each["type"] == "status"), "")
    found = [each["output"]["json"] for each in messages if each["type"] == "solution"]
    proved = status in ("OPTIMAL_SOLUTION", "UNSATISFIABLE")
    best = found[-1].get("_objective", 0) if found else math.inf
    proved |= bool(found) and "_objective" not in found[-1]
    if found and case.rules:  # a solver may leave slack in a count that is only bounded
        cost = case.rules(found[-1]["shown"]) or 0
        assert cost <= best + 0.5
        assert not proved or best <= cost * (1 + GAP)
        best = cost
    if isinstance(case.known, bool):
        assert not proved or bool(found) == case.known
    else:
        assert status != "UNSATISFIABLE"
        assert case.known is None or (best == case.known if proved else best >= case.known)
    return Outcome(took, proved, best)


def best_of(case, solver, forms, seed):
    """Once one has a proof, the others get only the time in which they could beat it."""
    outcomes, seconds = [], case.mip_seconds if solver in model_rows.RELAXING else SEARCH_SECONDS
    if solver == "cp-sat":
        seconds = case.cp_sat_seconds or max(model_rows.Row.mip_seconds, seconds / 2)
    for search in case.searches(solver):
        for form in forms:
            outcomes.append(outcome := measure(case, solver, form, search, seconds, seed))
            seconds = min(seconds, outcome.seconds + 0.5) if outcome.proved else seconds
    return min(outcomes, key=lambda each: each.rank)


def verdict(expert, ours):
    if not (expert.proved or ours.proved) and expert.best == ours.best == math.inf:
        return "empty"
    return (
        "loss" if not ours.keeps_up_with(expert) else "tie" if expert.keeps_up_with(ours) else "win"
    )


def report(cases, solvers, outcomes):
    header("expert / default", "known", *solvers)
    tally = {solver: [] for solver in solvers}
    for case in cases:
        cells = []
        for solver in solvers:
            if (ours := outcomes.get((case.name, solver, False))) is None:
                cells.append("")
                continue
            expert = outcomes.get((case.name, "gecode" if solver == "seqbin" else solver, True))
            if expert is None:
                cells.append(ours)
                continue
            tally[solver].append(own := verdict(expert, ours))
            cell = f"{expert} / {ours}"
            cells.append({"win": f"**{cell}**", "loss": f"{cell} **loss**"}.get(own, cell))
        known = {None: "", True: "some", False: "none"}.get(case.known, case.known)
        if any(cells):
            row(case.name, known, *cells)
        optima = [o.best for key, o in outcomes.items() if key[0] == case.name and o.proved]
        assert max(optima, default=0) <= min(optima, default=0) * (1 + GAP), (case.name, optima)
    counts = (
        ", ".join(str(own.count(v)) for v in ("win", "tie", "loss")) for own in tally.values()
    )
    row("wins, ties, losses", "", *counts)


def compare_the_two_highs(cases, outcomes):
    pairs = [
        [outcomes.get((case.name, solver, False)) for solver in model_rows.BOTH_HIGHS]
        for case in cases
    ]
    proved = [pair for pair in pairs if all(each and each.proved for each in pair)]
    if proved:
        mean = statistics.geometric_mean(embedded.seconds / own.seconds for own, embedded in proved)
        print(
            f"\nOn {len(proved)} published rows that both prove, pip's is {mean:.2f} times as fast."
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", default="", metavar="PATTERN")
    parser.add_argument("--solver", action="append", choices=SOLVERS)
    parser.add_argument("--seed", type=int, default=101, help="of drawn data; tune below 100")
    parser.add_argument("--solver-seed", type=int, default=0, help="0 is the solver's own")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    parser.add_argument("--default-only", action="store_true")
    args = parser.parse_args()
    published = list(published_rows.rows(args.folder))
    cases = [*published, model_rows.WARD, *model_rows.drawn(args.seed)]
    cases = [case for case in cases if re.search(args.rows, case.name)]
    solvers, sides = args.solver or SOLVERS, {}
    for solver in solvers:
        run("var 0..1: x; solve minimize x;", solver, 60)  # fetches and caches what it needs
        for case in (each for each in cases if solver in each.solvers):
            stock = "gecode" if solver == "seqbin" else solver
            if not (args.default_only or solver == "embedded highs"):
                sides[case.name, stock, True] = case, stock, case.forms(stock), args.solver_seed
            sides[case.name, solver, False] = case, solver, [None], args.solver_seed
    outcomes = {}
    try:
        for jobs, is_parallel in (args.jobs, False), (1, True):  # CP-SAT gets the machine to itself
            keys = [key for key in sides if (key[1] == "cp-sat") == is_parallel]
            with ThreadPoolExecutor(jobs) as pool:
                outcomes |= zip(keys, pool.map(lambda key: best_of(*sides[key]), keys), strict=True)
    finally:  # a run that fails must not take the table along
        report(cases, solvers, outcomes)
        compare_the_two_highs(published, outcomes)
