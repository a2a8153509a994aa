"""Instances as propagate.cpp reads them, and the fixpoints that it prints."""

import math

import oracles

TURN_RULES = {
    "peak": [2, 1, 0, 0, 0, 0, 1],
    "valley": [2, 0, 1, 0, 1, 0, 0],
    "inflexion": [3, 1, 2, 0, 0, 1, 0, 1, 0],
}


def pair_rule(instance):
    _, counted, allowed = oracles.meaning(instance)

    def cost(u, v):
        return int(counted(u, v)) if allowed(u, v) else -1

    if "cost" in instance:
        side = math.isqrt(len(instance["cost"]))
        return [-1, 0, side, *instance["cost"].values()]
    if all(isinstance(instance.get(name, ""), str) for name in "cb"):
        t = instance.get("tolerance", 0)
        return [t, cost(0, t + 1), cost(0, 0), cost(t + 1, 0)]
    span = _span([instance["n"], *instance["x"]])
    return [-1, span[0], len(span), *(cost(u, v) for u in span for v in span)]


def run_rule(instance, m):
    """With no `cost`, each run costs 1."""

    def row(v):
        allowed = oracles.lengths(instance, v)
        costs = instance["cost"].get(v, [0]) if "cost" in instance else [1]
        costs = [*costs[:m], min(costs[m:] or costs[-1:])]
        limits = (min(max(allowed.start, 1), m + 1), min(allowed[-1], m)) if allowed else (1, 0)
        return *limits, *costs, *costs[-1:] * (m + 1 - len(costs))

    by_value = any(isinstance(given, dict) for given in instance.values())
    span = _span(instance["x"]) if by_value else [0]
    rows, ends = [row(v) for v in span], instance["ends"]
    opened = [int(ends in ("open", f"open {side}")) for side in ("start", "end")]
    head = [m, *opened, int(ends == "ring"), span[0], len(rows), m + 1]
    return head + [r[k] for k in (0, 1) for r in rows] + [cost for r in rows for cost in r[2:]]


def _span(domains):
    return range(min(map(min, domains)), max(map(max, domains)) + 1)


def words(instance, uses, prunings):
    def listed(items):
        return [len(items), *items]

    variables = [instance["n"], *instance["x"]]
    uses = uses or range(len(variables))
    if "ends" in instance:
        rule = ["runs", *listed(run_rule(instance, len(uses) - 1)), 0]
    elif instance["constraint"] in TURN_RULES:
        rule = ["turns", *listed(TURN_RULES[instance["constraint"]]), 0]
    else:
        rule = ["pairs", *listed(pair_rule(instance)), oracles.meaning(instance)[0]]
    ends = [
        [d[0], d[-1]] if isinstance(d, range) else [end for v in d for end in (v, v)]
        for d in variables
    ]
    return [
        *rule,
        len(variables),
        *(number for each in ends for number in listed(each)),
        *listed(uses),
        *listed([number for pruning in prunings for number in pruning]),
    ]


def values_of(fixpoint):
    return [[v for lo, hi in runs for v in range(lo, hi + 1)] for runs in fixpoint[1:]]
