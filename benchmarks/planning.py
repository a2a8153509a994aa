"""Seconds that `explain`, `audit` and `fewest_changes` take on a ward, with pip alone.

    python benchmarks/planning.py [DATA ...] [--times K]

Each DATA is other data for models/ward.mzn, with no roster. With --times, the ward has K copies of
each nurse, and K times the cover. The memory is the peak of all the processes together.
"""

import argparse
import json
import os
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
from model_rows import OWN
from tables import header, row

import seqbin_py as sb
from seqbin_py.solving.pool import retire_all

MODEL = OWN / "ward.mzn"


def timed(name, call, outcome):
    """From cold workers."""
    retire_all()
    peak, done = [0], threading.Event()

    def watch():
        while not done.wait(0.25):
            with suppress(psutil.Error):
                family = [psutil.Process(), *psutil.Process().children(recursive=True)]
                peak.append(sum(each.memory_info().rss for each in family))

    threading.Thread(target=watch, daemon=True).start()
    started, found = time.perf_counter(), call()
    done.set()
    row(name, f"{time.perf_counter() - started:.1f}", max(peak) // 2**20, outcome(found))
    return found


def enlarged(data, times):
    data = data | {"Nurse": [f"{name}{'.' * k}" for k in range(times) for name in data["Nurse"]]}
    data |= {key: data[key] * times for key in ("leave", "before", "nights", "target")}
    return data | {"cover": [[need * times for need in shift] for shift in data["cover"]]}


def explained(why):
    verdict = {True: "satisfiable", None: "no verdict"}.get(why.satisfiable)
    minimal = "minimal" if why.minimal else "not minimal"
    return verdict or f"{len(why.conflict)} rules, {minimal}; {len(why.repair)} to drop"


def compiled(data):
    with sb.instance(MODEL, data, "cp-sat").flat():
        return ""


def replan(data):
    best = sb.solve(MODEL, data)
    old = best.table("x")
    timed("compiling", lambda: compiled(data), str)
    timed("audit", lambda: sb.audit(MODEL, data, {"x": old}), lambda report: report.total)
    nurse = max(range(len(old)), key=lambda n: (old.iloc[n, 14:17] != "Off").sum())
    data["leave"][nurse][14:17] = [True] * 3
    options = {"start": {"x": old}, "fixed": {"x": old.iloc[:, :7]}, "fewest_changes": True}
    new = timed(
        "fewest changes",
        lambda: sb.solve(MODEL, data, **options),
        lambda new: f"{new.status.name}: {len(new.changes)} changes, objective {new.objective}",
    )
    own = MODEL.read_text().replace("solve minimize", "var int: cost =")
    own += """array[Nurse, Day] of Shift: old;
    constraint forall(n in Nurse, d in 1..7)(x[n, to_enum(Day, d)] = old[n, to_enum(Day, d)]);
    solve minimize 10000 * sum(n in Nurse, d in Day)(x[n, d] != old[n, d]) + cost;"""
    expert = timed(
        "the same, as one weighted objective on cp-sat",
        lambda: sb.solve(own, data | {"old": old}, "cp-sat"),
        lambda r: "{}: {} changes, objective {}".format(r.status.name, *divmod(r.objective, 10000)),
    )
    assert divmod(expert.objective, 10000) == (len(new.changes), new.objective)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="*", type=Path)
    parser.add_argument("--times", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=90)
    args = parser.parse_args()
    os.environ["SEQBIN_MINIZINC"] = "embedded"
    header("call", "seconds", "MB", "outcome")
    for file in args.data:
        data = enlarged(json.loads(file.read_text()), args.times)
        timed(file.stem, lambda d=data: sb.explain(MODEL, d, time_limit=args.seconds), explained)
    if args.times == 1:
        replan(json.loads(MODEL.with_suffix(".json").read_text()))
