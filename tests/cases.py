"""The one table of constraints that the filter, each encoding and each solver are tested on."""

import itertools
import json
import math
import random
from pathlib import Path

import oracles

import seqbin_py as sb

ROOT = Path(__file__).resolve().parent.parent
MODELS = ROOT / "notebooks" / "models"
FAULTS = ROOT / "tests" / "data" / "faults"
KNOWN = [
    json.loads(line) for line in (ROOT / "tests/data/known-answers.jsonl").read_text().splitlines()
]


def pairs(rng, values, density):
    return [list(pair) for pair in itertools.product(values, values) if rng.random() < density]


def _fixed(constraint, **parameters):
    return lambda rng, values: {"constraint": constraint, **parameters}


def _seq_bin(c, b):
    """A number stands for random pairs of that density."""
    return lambda rng, values: {
        "constraint": "seq_bin",
        "c": c if isinstance(c, str) else pairs(rng, values, c),
        "b": b if isinstance(b, str) else pairs(rng, values, b),
    }


def _by_pairs(constraint):
    return lambda rng, values: {"constraint": constraint, "relation": pairs(rng, values, 0.5)}


def _costs(amounts):
    return lambda rng, values: {
        "constraint": "change_cost",
        "cost": {pair: rng.choice(amounts) for pair in itertools.product(values, values)},
    }


def _idle(row):
    return lambda rng, values: row(rng, values) | {"idle": rng.choice(values[:3])}


ENDS = ["closed", "open", "open start", "open end", "ring"]


def _limits(rng, values):
    """For each value, or for all."""
    shortest = {v: rng.choice([0, 1, 1, 2, 2, 3, 9]) for v in values}
    longest = {v: rng.choice([1, 2, 3, 4, 8, 10**6, 10**6]) for v in values}
    return {
        "shortest": rng.choice([shortest, shortest, 1, 2]),
        "longest": rng.choice([longest, longest, 3, 10**6]),
    }


def _run_lengths(ends):
    return lambda rng, values: {"constraint": "run_lengths", "ends": ends} | _limits(rng, values)


def _run_cost(ends):
    def costs(rng):
        """Any, or past some length in even steps."""
        start, step = rng.choices(range(-3, 6), k=rng.randint(1, 5)), rng.randint(-1, 2)
        return start + [start[-1] + step * k for k in range(1, rng.choice([0, 0, 3, 9]))]

    return lambda rng, values: {
        "constraint": "run_cost",
        "ends": ends or rng.choice(ENDS),
        "cost": {v: costs(rng) for v in values if rng.random() < 0.9},
    }


def _plan(rng, values):
    """`with_x` adds its prices."""
    changes = {
        pair: rng.choice([0, 1, 4, -2, math.inf]) for pair in itertools.product(values, values)
    }
    return _run_cost(None)(rng, values) | _limits(rng, values) | {"changes": changes, "prices": {}}


def with_x(instance, x):
    """With these domains, and if it has prices, some for each of their values."""
    if "prices" in instance:
        values = {v for domain in x for v in domain}
        prices = {v: [(v % 7 + 3) * (i + 2) ** 2 % 5 - 1 for i in range(len(x))] for v in values}
        instance = instance | {"prices": prices}
    return instance | {"x": x}


# Each row makes a constraint's parameters. These are the paper's: each pair counts 0 or 1.
PLAIN_ROWS = {
    **{
        f"change {name}": _fixed("change", relation=name)
        for name in ["=", "!=", "<", "<=", ">", ">="]
    },
    "smooth": lambda rng, values: {"constraint": "smooth", "tolerance": rng.randint(1, 3)},
    "increasing_nvalue": _fixed("increasing_nvalue"),
    "seq_bin names": lambda rng, values: {
        "constraint": "seq_bin",
        "c": rng.choice(list(oracles.NAMES)),
        "b": rng.choice(list(oracles.NAMES)),
    },
    "seq_bin < !=": _seq_bin("<", "!="),
    "seq_bin pairs true": _seq_bin(0.5, "true"),
    "seq_bin pairs <=": _seq_bin(0.5, "<="),
    "seq_bin = pairs": _seq_bin("=", 0.75),
    "seq_bin pairs pairs": _seq_bin(0.5, 0.75),
}
STATE_ROWS = {
    **{name: _fixed(name) for name in oracles.TURNS},
    "stretches": _fixed("stretches", shortest=2, longest=3),
    "stretches by value": lambda rng, values: {
        "constraint": "stretches",
        "shortest": {v: rng.choice([0, 1, 1, 2, 3]) for v in values},
        "longest": {v: rng.choice([1, 2, 3, 4, 10**6]) for v in values},
    },
}
RUN_ROWS = {
    **{f"run_lengths {ends}": _run_lengths(ends) for ends in ENDS},
    **{f"run_cost {ends}": _run_cost(ends) for ends in ENDS},
    "run_cost with all rules": _plan,
}
# A new constraint is a new row.
ROWS = {
    **PLAIN_ROWS,
    **STATE_ROWS,
    **RUN_ROWS,
    "change pairs": _by_pairs("change"),
    "ring !=": _fixed("circular_change", relation="!="),
    "ring =": _fixed("circular_change", relation="="),
    "ring <": _fixed("circular_change", relation="<"),
    "ring pairs": _by_pairs("circular_change"),
    "costs": _costs(range(-3, 6)),
    "two costs": _costs([2, 5]),
    **{
        f"idle {row}": _idle(PLAIN_ROWS[row])
        for row in ["change !=", "change =", "change <=", "smooth"]
    },
    "idle pairs": _idle(_by_pairs("change")),
    "idle costs": _idle(_costs(range(-3, 6))),
}
# Only Python has all the rules in one call.
LIBRARY_ROWS = [row for row in ROWS if row != "run_cost with all rules"]
PAPER_IS_GAC = ["change <", "change <=", "change >", "change >=", "increasing_nvalue"]


def random_instance(rng, row, length, values=range(-2, 4), width=3):
    """Domains with holes, and a D(n) with holes that is usually tight."""
    values = list(values)
    instance = ROWS[row](rng, values)
    planted = [rng.choice(values) for _ in range(length)]
    if instance.get("b") in ("<=", "<") or row == "increasing_nvalue":
        planted.sort()
    if "longest" in instance or "ends" in instance:
        planted = [
            v for v in planted for _ in range(rng.choice(oracles.lengths(instance, v)[:3] or [0]))
        ]
        planted = (planted + values[:1] * length)[:length]
    instance["x"] = [sorted({v, *rng.sample(values, rng.randint(0, width - 1))}) for v in planted]
    if "idle" in instance:
        instance["x"] = [sorted({*d, rng.choice([d[0], instance["idle"]])}) for d in instance["x"]]
    instance = with_x(instance, instance["x"])
    count = oracles.count_of(instance, planted)
    count = rng.randint(0, length) if count is None else count
    near = range(count - 3, count + 4)
    instance["n"] = sorted(rng.choice([[count], rng.sample(near, 1), rng.sample(near, 3), near]))
    return instance


def feasible_instance(seed, row, length, *, interval=False, **shape):
    """One with a solution and some choice, so that a test on it cannot pass by default."""
    rng = random.Random(f"{seed} {row}")
    while True:
        instance = random_instance(rng, row, length, **shape)
        if interval:
            instance["n"] = list(range(instance["n"][0], instance["n"][0] + rng.randint(1, 2)))
        kept = oracles.projections_by_count_sets(instance)
        if any(len(domain) > 1 for domain in kept[1:]) and kept[1:] != instance["x"]:
            return instance


def instance_with_quotas(rng, length):
    """Of `run_cost`, with any of its arguments. Most quotas lie about those of some sequence."""
    values = rng.sample(range(-1, 4), rng.randint(2, 3))
    x = [sorted(rng.sample(values, rng.choice([1, 2, 2, len(values)]))) for _ in range(length)]
    instance = with_x(_plan(rng, values), x)
    for key in ("shortest", "longest", "changes", "prices"):
        if rng.random() < 0.55:
            del instance[key]
    for costs in instance["cost"].values():
        if rng.random() < 0.3:
            costs[rng.randrange(len(costs))] = math.inf
    if instance["ends"] != "ring" and rng.random() < 0.5:
        instance["before"] = [v for v in rng.choices(values, k=2) for _ in range(rng.randint(1, 5))]
    if rng.random() < 0.6:
        instance["per"] = sorted(rng.choices("abc", k=length))

    def amount():
        k = rng.randint(0, 2)
        return rng.choice([[k], range(k + 2), range(k, 99), range(k % 2, 9, 2), [0, 2, 3], None])

    present = sorted({v for domain in x for v in domain})
    for name in ("counts", "starts"):
        keys = [*present, *itertools.combinations(present, 2)]
        instance[name] = {
            key: {p: amount() for p in "abc"}
            if "per" in instance and rng.random() < 0.4
            else amount()
            for key in rng.sample(keys, min(len(keys), rng.choice([0, 1, 1, 2])))
        }
    return instance | {"n": range(-999, 999)}


def build(instance):
    arguments = dict(instance)
    if instance["constraint"] == "run_lengths":
        del arguments["constraint"], arguments["n"]
        return sb.run_lengths(**arguments).with_domains(instance["n"])
    return getattr(sb, arguments.pop("constraint"))(arguments.pop("n"), **arguments)


def domains(result):
    return [list(result.n), *map(list, result.x)]
