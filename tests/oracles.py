"""Slow, plain answers. They import nothing from the package that they check.

An instance is a dict in the instance file's format, with every domain a list. A total is under "n",
and costs are a dict from pairs.
"""

import collections
import functools
import itertools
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
    ends = [instance[name] for name in ("shortest", "longest")]
    shortest, longest = (end[v] if isinstance(end, dict) else end for end in ends)
    return range(shortest, longest + 1)


def counter(instance):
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
