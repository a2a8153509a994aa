"""Slow, plain answers. They import nothing from the package that they check.

An instance is a dict in the instance file's format, with every domain a list. A total is under "n",
and costs are a dict from pairs; in `run_cost`, `cost` and `prices` are dicts of lists.
"""

import collections
import functools
import itertools
import math
import operator
import re

NAMES = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "true": lambda v, w: True,
}


def as_function(relation):
    if isinstance(relation, str):
        return NAMES[relation]
    if callable(relation):
        return relation
    pairs = {tuple(pair) for pair in relation}
    return lambda v, w: (v, w) in pairs


def meaning(instance):
    """The count of one variable alone, whether a pair adds to it, and whether a pair may occur."""
    kind = instance["constraint"]
    if kind == "stretches":
        return 1, operator.ne, NAMES["true"]
    if kind == "change_cost":
        return 0, lambda v, w: instance["cost"][v, w], NAMES["true"]
    if kind in ("change", "circular_change"):
        return 0, as_function(instance["relation"]), NAMES["true"]
    if kind == "smooth":
        return 0, lambda v, w: abs(v - w) > instance["tolerance"], NAMES["true"]
    if kind == "increasing_nvalue":
        return 1, operator.ne, operator.le
    c = as_function(instance["c"])
    return 1, lambda v, w: not c(v, w), as_function(instance["b"])


def is_ring(instance):
    return instance["constraint"] == "circular_change"


def count_of(instance, x):
    """The n that goes with x, or None if x is not allowed."""
    return counter(instance)(x)


TURNS = {"peak": ["<=*>"], "valley": [">=*<"], "inflexion": ["<=*>", ">=*<"]}


def signs(x):
    return "".join("=<>"[(v < w) - (v > w)] for v, w in itertools.pairwise(x))


def lengths(instance, v):
    ends = instance.get("shortest", 1), instance.get("longest", 10**9)
    shortest, longest = (end[v] if isinstance(end, dict) else end for end in ends)
    return range(shortest, longest + 1)


def runs_total(instance, x):
    """The number of runs, or what they cost; None if one is not allowed, or a quota is missed."""
    ends, before = instance["ends"], list(instance.get("before", []))[-1:]
    runs = [[v, len(list(run))] for v, run in itertools.groupby(x)]
    if ends == "ring" and len(runs) > 1 and runs[0][0] == runs[-1][0]:
        runs[0][1] += runs.pop()[1]
    total = 0
    for v in before:
        given = len(list(next(itertools.groupby(instance["before"][::-1]))[1]))
        fits = [k for k in range(1, given + 30) if run_total(instance, v, k, False) is not None]
        past = min(given, max(fits, default=1))
        runs[:1] = [[v, past + runs[0][1]]] if list(x[:1]) == before else [[v, past], *runs[:1]]
        costs = costs_from(instance, v, past)
        total -= next(cost for cost in (costs[0], min(costs), 0) if cost != math.inf)
    opened = [0] * (ends in ("open", "open start") and not before)
    opened += [len(runs) - 1] * (ends in ("open", "open end"))
    costs = [run_total(instance, v, length, k in opened) for k, (v, length) in enumerate(runs)]
    if None in costs or missed_quotas(instance, x):
        return None
    total += sum(costs)
    if "changes" in instance:
        pairs = itertools.pairwise([*before, *x, *x[: ends == "ring"]])
        total += sum(instance["changes"][v, w] for v, w in pairs if v != w)
    if "prices" in instance:
        total += sum(instance["prices"][v][i] for i, v in enumerate(x))
    return None if total == math.inf else total


def costs_from(instance, v, length):
    costs = instance["cost"].get(v, [0]) if "cost" in instance else [1]
    return costs[length - 1 :] or costs[-1:]


def run_total(instance, v, length, is_open):
    """Of one run; None if it is not allowed."""
    allowed, costs = lengths(instance, v), costs_from(instance, v, length)
    if not is_open:
        return costs[0] if length in allowed and costs[0] != math.inf else None
    first = max(length, allowed.start)
    longer = (run_total(instance, v, k, False) for k in range(first, first + len(costs)))
    return min(costs) if any(cost is not None for cost in longer) else None


def missed_quotas(instance, x):
    """The argument and the positions of each."""
    if "counts" not in instance and "starts" not in instance:
        return []
    past = x if instance["ends"] == "ring" else instance.get("before") or [None]
    previous, per, missed = [*past[-1:], *x], instance.get("per", [None] * len(x)), []
    for name in ("counts", "starts"):
        for key, amount in instance.get(name, {}).items():
            for label in dict.fromkeys(instance.get("per", [None])):
                rows = [i for i in range(len(x)) if per[i] == label]
                own = [i for i in rows if x[i] in (key if isinstance(key, tuple) else [key])]
                found = sum(name == "counts" or x[i] != previous[i] for i in own)
                allowed = amount[label] if isinstance(amount, dict) else amount
                if allowed is not None and found not in allowed:
                    missed.append((name, rows))
    return missed


def counter(instance):
    if "group" in instance:
        rest = {"shortest": 1, "longest": 10**9}
        limits = {name: {True: instance[name], False: free} for name, free in rest.items()}
        return lambda x: runs_total(instance | limits, [v in instance["group"] for v in x])
    if "ends" in instance:
        return functools.partial(runs_total, instance)
    if patterns := TURNS.get(instance["constraint"]):
        return lambda x: sum(len(re.findall(pattern, signs(x))) for pattern in patterns)
    first, counted, allowed = meaning(instance)

    def count(x):
        x = [v for v in x if v != instance.get("idle")]
        pairs = list(itertools.pairwise(x + x[:1] * is_ring(instance)))
        runs = itertools.groupby(x if "longest" in instance else [])
        if any(len(list(run)) not in lengths(instance, v) for v, run in runs):
            return None
        if not all(allowed(*pair) for pair in pairs):
            return None
        return first + sum(counted(*pair) for pair in pairs) if x else 0

    return count


def solutions(instance):
    """Every (n, *x), by trying every x."""
    count = counter(instance)
    tried = ((count(x), *x) for x in itertools.product(*instance["x"]))
    return [solution for solution in tried if solution[0] in instance["n"]]


def projections(instance):
    found = solutions(instance)
    return [sorted({solution[k] for solution in found}) for k in range(len(instance["x"]) + 1)]


def count_sets(instance):
    """For each position and value, the set of counts of the pairs before it, and after it."""
    _, counted, allowed = meaning(instance)

    def run(domains, order):
        layers = [{v: {0} for v in domains[0]}]
        for domain in domains[1:]:
            layer = {v: set() for v in domain}
            for (u, counts), v in itertools.product(layers[-1].items(), domain):
                if allowed(*order(u, v)):
                    step = counted(*order(u, v))
                    layer[v] |= {count + step for count in counts}
            layers.append(layer)
        return layers

    x = instance["x"]
    return run(x, lambda u, v: (u, v)), run(x[::-1], lambda u, v: (v, u))[::-1]


def projections_by_count_sets(instance):
    """As `projections`, for sequences too long to enumerate."""
    if "ends" in instance:
        return _projections_by_runs(instance)
    if is_ring(instance) or {"idle", "longest"} & {*instance} or instance["constraint"] in TURNS:
        return _projections_by_memory(instance)
    first = meaning(instance)[0]
    before, after = count_sets(instance)
    n = {first + k for counts in before[-1].values() for k in counts if first + k in instance["n"]}
    x = [
        [v for v in sorted(left) if any(k - first - p in right[v] for k in n for p in left[v])]
        for left, right in zip(before, after, strict=True)
    ]
    return [sorted(n), *x]


def _projections_by_memory(instance):
    """What follows a prefix depends only on a short sequence that stands for it."""
    has_runs, turns = "longest" in instance, instance["constraint"] in TURNS
    count = functools.cache(counter(instance | {"shortest": 1} if has_runs else instance))
    is_whole = functools.cache(lambda x: count_of(instance, x) is not None) if has_runs else None

    def extend(memory, v):
        """The next memory, and what v adds to the count; or None."""
        longer = memory if v == instance.get("idle") else (*memory, v)
        if count(longer) is None or (has_runs and memory[-1:] != (v,) and not is_whole(memory)):
            return None
        if has_runs:
            following = longer if memory[-1:] == (v,) else (v,)
        elif turns:  # the last value, and a neighbour on the side from which it came
            sign = signs(longer).strip("=")[-1:]
            following = {"<": (v - 1, v), ">": (v + 1, v), "": (v,)}[sign]
        else:
            following = longer[:1] * is_ring(instance) + longer[-1:]
        return following, count(longer) - count(memory)

    def steps(layer, domain):
        for (memory, counts), v in itertools.product(layer.items(), domain):
            if step := extend(memory, v):
                yield memory, counts, v, *step

    layers = [{(): {0}}]
    for domain in instance["x"]:
        layers.append(collections.defaultdict(set))
        for _, counts, _, following, added in steps(layers[-2], domain):
            layers[-1][following] |= {k + added for k in counts}
    wanted = {
        memory: {k for k in counts if k in instance["n"] and (not has_runs or is_whole(memory))}
        for memory, counts in layers.pop().items()
    }
    n, x = sorted(set().union(*wanted.values())), []
    for domain, layer in zip(instance["x"][::-1], layers[::-1], strict=True):
        later, wanted, kept = wanted, collections.defaultdict(set), set()
        for memory, counts, v, following, added in steps(layer, domain):
            if useful := counts & {k - added for k in later[following]}:
                wanted[memory] |= useful
                kept.add(v)
        x.insert(0, sorted(kept))
    return [n, *x]


def _projections_by_runs(instance):
    """A prefix matters only by its first run, its last, and the total of all else."""
    domains, changes = instance["x"], instance.get("changes", collections.Counter())
    bare = {key: value for key, value in instance.items() if key not in ("changes", "prices")}
    alone = functools.cache(lambda v, k, ends: runs_total(bare | {"ends": ends}, [v] * k))
    start, end = (
        "open" if instance["ends"] in ("open", f"open {side}") else "closed"
        for side in ("start", "end")
    )
    is_a_ring = instance["ends"] == "ring"

    def step(state, i, w):
        head, v, k = state
        price = instance["prices"][w][i] if "prices" in instance else 0
        if v in (None, w):
            return ((head, w, k + 1), price) if alone(w, k + 1, "open") is not None else None
        paid = 0 if is_a_ring and not head else alone(v, k, "closed" if head else start)
        if paid is None or changes[v, w] == math.inf:
            return None
        return (head or ((v, k) if is_a_ring else True), w, 1), price + paid + changes[v, w]

    def closing(head, v, k):
        if not head:
            return alone(v, k, instance["ends"])
        if not is_a_ring or head[0] == v:
            return alone(v, k + head[1], "closed") if is_a_ring else alone(v, k, end)
        parts = [alone(v, k, "closed"), alone(*head, "closed"), changes[v, head[0]]]
        return None if None in parts or math.inf in parts else sum(parts)

    layers, arcs = [{(None, None, 0): {0}}], []
    for i, domain in enumerate(domains):
        arcs.append([(s, w, *to) for s in layers[-1] for w in domain if (to := step(s, i, w))])
        layers.append(collections.defaultdict(set))
        for state, _, to, added in arcs[-1]:
            layers[-1][to] |= {k + added for k in layers[-2][state]}
    n, wanted, x = set(), collections.defaultdict(set), []
    for state, totals in layers.pop().items():
        if (last := closing(*state)) is not None:
            wanted[state] = {k for k in totals if k + last in instance["n"]}
            n |= {k + last for k in wanted[state]}
    for layer, steps in zip(layers[::-1], arcs[::-1], strict=True):
        later, wanted, kept = wanted, collections.defaultdict(set), set()
        for state, w, to, added in steps:
            if useful := layer[state] & {k - added for k in later[to]}:
                wanted[state] |= useful
                kept.add(w)
        x.insert(0, sorted(kept))
    return [sorted(n), *x]


def reachable(instance):
    """Every count that the domains of x allow."""
    return projections_by_count_sets(instance | {"n": Everything()})[0]


class Everything:
    def __contains__(self, value):
        return value is not None


def paper_domains(instance):
    """The paper's four phases as its propositions state them, from the true count sets."""
    first = meaning(instance)[0]
    before, after = count_sets(instance)
    totals = [first + k for counts in before[-1].values() for k in counts]
    n = [k for k in sorted(instance["n"]) if totals and min(totals) <= k <= max(totals)]
    x = [
        [
            v
            for v in sorted(p)
            if p[v] and s[v]
            if any(min(p[v]) + min(s[v]) <= k - first <= max(p[v]) + max(s[v]) for k in n)
        ]
        for p, s in zip(before, after, strict=True)
    ]
    return [n, *x] if n and all(x) else [[] for _ in range(len(x) + 1)]
