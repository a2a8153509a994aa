"""What "auto" costs the compiler on large models, beside the hand-written sum.

python benchmarks/compile_speed.py
"""

import time

from tables import header, row

import seqbin_py as sb
from seqbin_py.solving.install.installations import select

SHAPES = [
    (1, 5000, 10**6, "!="),
    (200, 28, 4, "<"),
    (200, 100, 20, "!="),
    (200, 100, 20, "<"),
    (200, 5, 64, "<"),
    (200, 5, 40, "<"),
]


def seconds(solver, count, length, values, call):
    instance = sb.instance(
        f"""include "change.mzn";
        array[1..{count}, 1..{length}] of var 1..{values}: x;
        array[1..{count}] of var 0..{length}: n;
        constraint forall(g in 1..{count})({call});""",
        solver=solver,
    )
    started = time.perf_counter()
    with instance.flat():
        return time.perf_counter() - started


if __name__ == "__main__":
    solvers = ["gecode", "chuffed"]
    header(
        "constraints x variables x values",
        *(f"{select(s).installation}: by hand / auto" for s in solvers),
    )
    for *shape, relation in SHAPES:
        calls = [
            f"n[g] = sum(i in 2..{shape[1]})(x[g, i - 1] {relation} x[g, i])",
            f'change(n[g], x[g, ..], "{relation}")',
        ]
        cells = (" / ".join(f"{seconds(s, *shape, call):.1f}" for call in calls) for s in solvers)
        row(" x ".join(f"{number:,}" for number in shape) + f", `{relation}`", *cells)
