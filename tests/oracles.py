"""Slow, plain answers. They import nothing from the package that they check.

An instance is a dict in the instance file's format, with every domain a list.
"""

import itertools
import operator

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
    if kind == "change":
        return 0, as_function(instance["relation"]), NAMES["true"]
    if kind == "smooth":
        return 0, lambda v, w: abs(v - w) > instance["tolerance"], NAMES["true"]
    if kind == "increasing_nvalue":
        return 1, operator.ne, operator.le
    c = as_function(instance["c"])
    return 1, lambda v, w: not c(v, w), as_function(instance["b"])


def count_of(instance, x):
    """The n that goes with x, or None if x is not allowed."""
    first, counted, allowed = meaning(instance)
    pairs = list(itertools.pairwise(x))
    if not all(allowed(*pair) for pair in pairs):
        return None
    return first + sum(counted(*pair) for pair in pairs) if x else 0


def solutions(instance):
    """Every (n, *x), by trying every x."""
    tried = ((count_of(instance, x), *x) for x in itertools.product(*instance["x"]))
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
    first = meaning(instance)[0]
    before, after = count_sets(instance)
    n = {first + k for counts in before[-1].values() for k in counts} & set(instance["n"])
    x = [
        [v for v in sorted(left) if any(k - first - p in right[v] for k in n for p in left[v])]
        for left, right in zip(before, after, strict=True)
    ]
    return [sorted(n), *x]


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
