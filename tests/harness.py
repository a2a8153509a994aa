"""Runs harness.mzn on a real solver, and says what brute force expects of it."""

import collections
import contextlib
import itertools
from pathlib import Path
from typing import NamedTuple

import older_minizincs
import oracles
import pytest

import seqbin_py as sb

STOCK = ["native gecode", "embedded gecode", "chuffed"]
BOTH_VERSIONS = ["native gecode", "chuffed"]
OLDER = [f"gecode {version}" for version in older_minizincs.BUILDS]
ENCODINGS = ["auto", "sum", "cuts", "flow", "dp", "regular"]
CONTEXTS = ["root", "negated", "implied", "reified"]
PIGEONS = (
    "array[1..16] of var 1..15: x; constraint forall(i, j in 1..16 where i < j)(x[i] != x[j]);"
)
# Any plan is a solution, and no solver proves the best one in minutes.
SPLIT = """array[1..60] of var 0..1: x; array[1..6] of var 0..99999: gap;
constraint forall(r in 1..6)(gap[r] >=
  abs(sum(j in 1..60)((j * j * j + 7919 * r) * (j + 13 * r * r) mod 1009 * x[j]) - 15000));
solve minimize sum(gap);
"""


def on(*solvers):
    return pytest.mark.parametrize("solver", solvers, indirect=True)


class Case(NamedTuple):
    """`uses` picks n and then x from the instance's variables, and `order` is the search's."""

    instance: dict
    context: str = "root"
    uses: list | None = None
    order: list | None = None


@contextlib.contextmanager
def session(solver, encoding):
    """Yields check(*cases, **options), which asserts that each case has just its solutions, once
    each, and returns the statistics of the last run.

    Cases share a run. One with no solution has nothing to rest on, and gets a run of its own.
    """
    base = sb.instance(Path(__file__).with_name("harness.mzn"), solver=solver)

    def check(*cases, **options):
        answers = [(case, expected(*case[:3])) for case in cases]
        shared = [(case, rows) for case, rows in answers if rows]
        for batch in [[each] for each in answers if not each[1]] + [shared] * bool(shared):
            with base.branch() as branch:
                for name, value in _data(batch, encoding).items():
                    branch[name] = value
                result = branch.solve(200, all_solutions=True, **{"non-unique": True}, **options)
            assert result.status.name in ("ALL_SOLUTIONS", "UNSATISFIABLE"), batch
            for k, (case, rows) in enumerate(batch, 1):
                width = len(case.instance["x"]) + 2
                listed = [tuple(s.shown[:width]) for s in result.solution if s.which == k]
                assert sorted(listed) == rows, case
        return result.statistics

    yield check


def expected(instance, context="root", uses=None):
    rows = []
    for values in itertools.product(instance["n"], *instance["x"]):
        n, *x = [values[k] for k in uses] if uses else values
        holds = oracles.count_of(instance, x) == n
        truths = {
            "root": [True] * holds,
            "negated": [False] * (not holds),
            "implied": [False] + [True] * holds,
            "reified": [holds],
        }
        rows += [(*values, r) for r in truths[context]]
    return sorted(rows)


def _data(batch, encoding):
    data = collections.defaultdict(list)

    def part(name, items):
        """Appends the items, and returns their indices."""
        data[name] += items
        return set(range(len(data[name]) - len(items) + 1, len(data[name]) + 1))

    for (instance, context, uses, order), rows in batch:
        domains = [instance["n"], *instance["x"]]
        everything, first = range(len(domains)), len(data["domains"]) + 1
        values = [v for k in (uses or everything)[1:] for v in domains[k]] or [0]
        span = range(min(values), max(values) + 1)
        fields = {
            "kind": instance["constraint"],
            "context": context,
            "ends": instance.get("ends", ""),
            "tolerance": instance.get("tolerance", 0),
            "idle": {instance["idle"]} if "idle" in instance else set(),
            "least": span[0],
            "greatest": span[-1],
            "variables": part("domains", [*map(set, domains), {0, 1}]),
            "arguments": part("uses", [first + k for k in uses or everything]),
        }
        data["order"] += [first + k for k in [*(order or everything), len(domains)]]
        data["rest"] += map(int, rows[0] if rows else [])
        c = instance.get("c", instance.get("relation", "true"))
        for name, relation in [("c", c), ("b", instance.get("b", "true"))]:
            holds = oracles.as_function(relation)
            cost = "ends" not in instance and instance.get("cost")
            fields[name] = relation if isinstance(relation, str) else ""
            cells = [cost.get((v, w), 0) if cost else int(holds(v, w)) for v in span for w in span]
            fields[f"{name}_cells"] = part("cells", cells)
        for name in ("shortest", "longest"):
            given = instance.get(name, 0)
            cells = [given.get(v, 1) if isinstance(given, dict) else given for v in span]
            fields[f"{name}_cells"] = part("cells", cells)
        rows = [instance.get("cost", {}).get(v, [0]) if "ends" in instance else [0] for v in span]
        width = max(map(len, rows))
        cells = [row[min(k, len(row) - 1)] for row in rows for k in range(width)]
        fields["run_cells"] = part("cells", cells)
        for name, value in fields.items():
            data[name].append(value)
    return data | {"encoding": encoding}
