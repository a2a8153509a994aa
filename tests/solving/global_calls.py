"""Random calls of MiniZinc's globals, each with its meaning in plain Python.

Arguments are drawn from a few variables and constants, so they repeat. A call's second part takes
the values of its arguments: an array is a dict from index to value.
"""

import itertools
import operator
import random
from collections import Counter

from random_models import Term, as_set

GLOBALS = {}
OPERATORS = {"div": "({} div {} = {})", "mod": "({} mod {} = {})", "element": "({}[{}] = {})"}


def pairs(items):
    return itertools.combinations(items, 2)


def vals(array):
    return list(array.values())


def shown(value):
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value))}]"
    return as_set(sorted(value)) if isinstance(value, set) else str(value).lower()


class Call:
    """One call on variables of its own, as model_runs.py takes a model."""

    includes, level, objective = ("globals.mzn",), 1, None

    def __init__(self, name, seed):
        self.seed, self.rng = f"{name} {seed}", random.Random(f"{name} {seed}")
        self.global_name, self.suffix = name, f"{list(GLOBALS).index(name)}_{seed}"
        build, reifiable = GLOBALS[name]
        for _ in range(12):  # one with no solution needs a run of its own, so keep few
            self.domains, self.lines = {}, []
            *arguments, meaning = build(self)
            terms = [a if isinstance(a, Term) else self.constant(a) for a in arguments]
            texts = [term.text for term in terms]
            text = f"{name.split()[0]}({', '.join(texts)})"
            if name.split()[0] in OPERATORS:
                text = OPERATORS[name.split()[0]].format(*texts)
            elif seed % 4 == 2:
                text += " :: domain"  # for which solvers have other propagators
            truth = self.variable(0, 1) if reifiable and seed % 4 == 3 else None
            self.lines.append(f"constraint {f'{truth.text} = 1 <-> ' if truth else ''}{text};")
            self.variable(0, 0)  # so that there is one
            self.solutions = []
            for values in itertools.product(*self.domains.values()):
                given = dict(zip(self.domains, values, strict=True))
                holds = bool(meaning(*(term.value(given) for term in terms)))
                if holds == (truth.value(given) if truth else True):
                    self.solutions.append(list(values))
            if self.solutions or self.rng.random() < 0.02:
                break

    def items(self):
        return self.lines

    def constant(self, value):
        return Term(shown(value), lambda _: value)

    def variable(self, lo, hi):
        name, values = f"v{len(self.domains)}_{self.suffix}", range(lo, hi + 1)
        self.domains[name] = sorted(
            self.rng.sample(values, min(len(values), self.rng.randint(2, 4)))
        )
        self.lines.append(f"var {as_set(self.domains[name])}: {name};")
        return Term(name, lambda given: given[name])

    def int(self, lo=-2, hi=3):
        """A constant, a new variable, an old one, or one that a later constraint makes the same."""
        rng, draw = self.rng, self.rng.random()
        old = [name for name, values in self.domains.items() if lo <= values[0] <= values[-1] <= hi]
        full = sum(len(values).bit_length() for values in self.domains.values()) > 12
        if old and (draw < 0.2 or (full and draw < 0.6)):
            name = rng.choice(old)
            text = name
            if rng.random() < 0.4:
                text = f"w{len(self.lines)}_{self.suffix}"
                self.lines.append(f"var {lo}..{hi}: {text}; var 0..1: z{text};")
                # Only the optimiser finds that they are one, after the call has been compiled.
                self.lines.append(f"constraint {text} = {name} + z{text} /\\ 2 * z{text} + 1 < 3;")
            return Term(text, lambda given: given[name])
        return self.constant(rng.randint(lo, hi)) if full or draw > 0.8 else self.variable(lo, hi)

    def bool(self):
        bit = self.int(0, 1)
        return Term(f"({bit.text} = 1)", lambda given: bit.value(given) == 1)

    def set(self, lo=0, hi=3):
        options = [self.values(lo, hi) for _ in range(4)]
        options[0].add(hi)
        k = self.int(0, 3)
        return Term(f"{shown(options)}[{k.text} + 1]", lambda given: options[k.value(given)])

    def values(self, lo=-2, hi=3):
        return {v for v in range(lo, hi + 1) if self.rng.random() < 0.5}

    def indices(self, least=0, most=4, first=None):
        first = self.rng.choice([1, 1, 0, -2, 3]) if first is None else first
        length = self.rng.choice([least, *range(least, most + 1), most, most])
        return range(first, first + length) if length else range(1, 1)

    def array(self, item, indices=None):
        """`item` makes a term, or is the bounds of an integer one."""
        indices = self.indices() if indices is None else indices
        terms = {i: self.int(*item) if isinstance(item, tuple) else item() for i in indices}
        items = ", ".join(term.text for term in terms.values())
        text = f"array1d({indices.start}..{indices.stop - 1}, [{items}])"
        return Term(text, lambda given: {i: term.value(given) for i, term in terms.items()})

    def numbers(self, lo, hi, indices):
        return self.array(lambda: self.constant(self.rng.randint(lo, hi)), indices)

    def sizes(self, lo, hi, indices):
        """All constants, or not: solvers take those apart."""
        return (
            self.numbers(lo, hi, indices)
            if self.rng.random() < 0.5
            else self.array((lo, hi), indices)
        )

    def grid(self, rows, columns, cell):
        cells = [[cell() for _ in columns] for _ in range(rows)]
        flat = shown([value for row in cells for value in row])
        return Term(
            f"array2d(1..{rows}, {columns.start}..{columns.stop - 1}, {flat})", lambda _: cells
        )


def define(name, build=None, *, reifiable=True):
    """`build` gives a Call's arguments and then their meaning."""

    def register(build):
        GLOBALS[name] = build, reifiable
        return build

    return register(build) if build else register


INT = (-2, 3)
ORDERS = {"eq": "eq", "geq": "ge", "gt": "gt", "leq": "le", "lt": "lt"}

define("all_different", lambda c: (c.array(INT), lambda x: len({*vals(x)}) == len(x)))
define("all_equal", lambda c: (c.array(INT), lambda x: len({*vals(x)}) <= 1))
define("nvalue", lambda c: (c.int(), c.array(INT), lambda n, x: n == len({*vals(x)})))
define(
    "among",
    lambda c: (
        c.int(),
        c.array(INT),
        c.values(),
        lambda n, x, s: n == sum(v in s for v in vals(x)),
    ),
)
define("member", lambda c: (c.array(INT, c.indices(1)), c.int(), lambda x, y: y in vals(x)))
define(
    "member bool", lambda c: (c.array(c.bool, c.indices(1)), c.bool(), lambda x, y: y in vals(x))
)
define(
    "sort",
    lambda c: (
        c.array(INT, i := c.indices(1, 3)),
        c.array(INT, i),
        lambda x, y: sorted(vals(x)) == vals(y),
    ),
    reifiable=False,
)
define("disjoint", lambda c: (c.set(), c.set(), lambda s, t: not s & t))
define(
    "div",
    lambda c: (c.int(-7, 7), c.int(-3, 3), c.int(-4, 4), lambda a, b, q: b and q == int(a / b)),
)
define(
    "mod",
    lambda c: (
        c.int(-7, 7),
        c.int(-3, 3),
        c.int(-2, 2),
        lambda a, b, r: b and r == a - b * int(a / b),
    ),
)
define(
    "int_times",
    lambda c: (c.int(-3, 3), c.int(-3, 3), c.int(-4, 4), lambda a, b, p: p == a * b),
    reifiable=False,
)
define("int_abs", lambda c: (c.int(-3, 3), c.int(), lambda a, b: b == abs(a)), reifiable=False)
define(
    "maximum",
    lambda c: (c.int(), c.array(INT, c.indices(1)), lambda m, x: m == max(vals(x))),
    reifiable=False,
)
define(
    "minimum",
    lambda c: (c.int(), c.array(INT, c.indices(1)), lambda m, x: m == min(vals(x))),
    reifiable=False,
)
define(
    "element",
    lambda c: (
        c.sizes(-3, 2, i := c.indices(1)),
        c.int(i[0] - 1, i[-1] + 1),
        c.int(),
        lambda x, k, y: x.get(k) == y,
    ),
)
define(
    "element bool",
    lambda c: (
        c.array(c.bool, i := c.indices(1)),
        c.int(i[0], i[-1]),
        c.bool(),
        lambda x, k, y: x[k] == y,
    ),
)
define("xorall", lambda c: (c.array(c.bool), lambda x: sum(vals(x)) % 2))

for word, order in ORDERS.items():
    compare = getattr(operator, order)
    define(
        f"count_{word}",
        lambda c, compare=compare: (
            c.array(INT),
            c.int(),
            c.int(),
            lambda x, y, n: compare(n, vals(x).count(y)),
        ),
    )

for word, compare in {
    "at_least": operator.ge,
    "at_most": operator.le,
    "exactly": operator.eq,
}.items():
    define(
        f"{word} set",
        lambda c, compare=compare: (
            c.rng.randint(0, 2),
            c.array(lambda: c.set(0, 1), c.indices(1)),
            {1},
            lambda n, x, v: compare(vals(x).count(v), n),
        ),
        reifiable=False,
    )
    define(
        word,
        lambda c, compare=compare: (
            c.rng.randint(0, 2),
            c.array(INT, c.indices(1)),
            1,
            lambda n, x, v: compare(vals(x).count(v), n),
        ),
        reifiable=False,
    )

for kind, item in {"int": lambda c: INT, "bool": lambda c: c.bool}.items():
    for word, compare in {"lex_less": operator.lt, "lex_lesseq": operator.le}.items():
        define(
            f"{word} {kind}",
            lambda c, item=item, compare=compare: (
                c.array(item(c), c.indices(1, 3)),
                c.array(item(c), c.indices(1, 3)),
                lambda x, y: compare(vals(x), vals(y)),
            ),
        )
    for word, falls in {"increasing": False, "decreasing": True}.items():
        define(
            f"{word} {kind}",
            lambda c, item=item, falls=falls: (
                c.array(item(c), c.indices(1)),
                lambda x: vals(x) == sorted(vals(x), reverse=falls),
            ),
        )
    for word, best in {"maximum_arg": max, "minimum_arg": min}.items():
        define(
            f"{word} {kind}",
            lambda c, item=item, best=best: (
                c.array(item(c), i := c.indices(1)),
                c.int(i[0] - 1, i[-1] + 1),
                lambda x, k: k == best(x, key=x.get),
            ),
            reifiable=False,
        )

define(
    "table",
    lambda c: (
        c.array((-2, 1), i := c.indices(1)),
        c.grid(c.rng.randint(1, 19), i, lambda: c.rng.randint(-2, 1)),
        lambda x, rows: vals(x) in rows,
    ),
)
define(
    "table bool",
    lambda c: (
        c.array(c.bool, i := c.indices(1)),
        c.grid(c.rng.randint(1, 6), i, lambda: c.rng.random() < 0.5),
        lambda x, rows: vals(x) in rows,
    ),
    reifiable=False,
)


def precedes(s, t, x):
    return t not in x or s in x[: x.index(t)]


define(
    "value_precede",
    lambda c: (
        *c.rng.sample(range(-1, 3), 2),
        c.array(INT, c.indices(1)),
        lambda s, t, x: precedes(s, t, vals(x)),
    ),
    reifiable=False,
)
define(
    "value_precede set",
    lambda c: (
        1,
        2,
        c.array(c.set, c.indices(1)),
        lambda s, t, x: precedes({s}, {t}, [each & {s, t} for each in vals(x)]),
    ),
    reifiable=False,
)
define(
    "seq_precede_chain",
    lambda c: (
        c.array((-1, 3), c.indices(1)),
        lambda x: all(precedes(v - 1, v, vals(x)) for v in (2, 3)),
    ),
    reifiable=False,
)


def cardinality(closed, low_up):
    def build(c):
        places = c.indices(1, 3)
        values = iter(c.rng.sample(range(-1, 3), 3) if c.rng.random() < 0.8 else [0, 0, 1])
        # MiniZinc's own predicate refuses an empty x here, unless there is a solution.
        x = c.array((-1, 2), c.indices(1, 3)) if closed and low_up else c.array((-1, 2))
        cover = c.array(lambda: c.constant(next(values)), places)
        counts = (
            [c.numbers(-1, 1, places), c.numbers(0, 5, places)]
            if low_up
            else [c.array((-1, 3), places)]
        )

        def holds(x, cover, *counts):
            found = Counter(vals(x))
            within = all(counts[0][i] <= found[v] <= counts[-1][i] for i, v in cover.items())
            # The decomposition also says that the counts add up to no more than there is.
            fits = low_up or sum(vals(counts[0])) <= len(x)
            return within and fits and not (closed and set(found) - set(vals(cover)))

        return x, cover, *counts, holds

    return build


define("global_cardinality", cardinality(False, False))
define("global_cardinality low up", cardinality(False, True))
define("global_cardinality_closed", cardinality(True, False))
define("global_cardinality_closed low up", cardinality(True, True))
define(
    "distribute",
    lambda c: (
        c.array((0, 3), i := c.indices(1, 2)),
        c.array(INT, i),
        c.array(INT),
        lambda n, v, x: all(n[i] == vals(x).count(v[i]) for i in n),
    ),
)


def loads(bins, weights):
    return {b: sum(weights[i] for i in bins if bins[i] == b) for b in vals(bins)}


def packing(c, bins):
    items = c.indices(1)
    return c.array((bins[0] - 1, bins[-1] + 1), items), c.numbers(0, 3, items)


define(
    "bin_packing",
    lambda c: (
        c.rng.randint(0, 4),
        *packing(c, c.indices(1, 3)),
        lambda most, b, w: max(vals(loads(b, w))) <= most,
    ),
)
define(
    "bin_packing_capa",
    lambda c: (
        c.numbers(0, 5, i := c.indices(1, 3)),
        *packing(c, i),
        lambda most, b, w: all(load <= most.get(k, -1) for k, load in loads(b, w).items()),
    ),
)
define(
    "bin_packing_load",
    lambda c: (
        c.array((0, 3), i := c.indices(1, 2)),
        *packing(c, i),
        lambda load, b, w: dict.fromkeys(load, 0) | loads(b, w) == load,
    ),
)


def use(s, d, r, tasks=None):
    """The greatest use at any time."""
    tasks = s if tasks is None else tasks
    return max(sum(r[i] for i in tasks if s[i] <= t < s[i] + d[i]) for t in range(-3, 7))


def apart(s, d, i, j):
    return s[i] + d[i] <= s[j] or s[j] + d[j] <= s[i]


define(
    "cumulative",
    lambda c: (
        c.array(INT, i := c.indices(1)),
        c.sizes(0, 3, i),
        c.sizes(0, 5, i),
        c.int(0, 5),
        lambda s, d, r, b: use(s, d, r) <= b,
    ),
)
define(
    "cumulative tight",
    lambda c: (
        c.array((0, 3), i := c.indices(3)),
        c.sizes(c.rng.randint(0, 1), 2, i),
        c.numbers(1, 5, i),
        c.int(4, 5),
        lambda s, d, r, b: use(s, d, r) <= b,
    ),
)
define(
    "disjunctive",
    lambda c: (
        c.array(INT, i := c.indices(1)),
        c.sizes(0, 2, i),
        lambda s, d: use(s, d, dict.fromkeys(s, 1)) <= 1,
    ),
)
define(
    "disjunctive_strict",
    lambda c: (
        c.array(INT, i := c.indices(1)),
        c.sizes(0, 2, i),
        lambda s, d: all(apart(s, d, i, j) for i, j in pairs(s)),
    ),
)
define(
    "diffn",
    lambda c: (
        c.array((-1, 2), i := c.indices(0, 3)),
        c.array((-1, 2), i),
        c.sizes(0, 2, i),
        c.sizes(0, 2, i),
        lambda x, y, w, h: all(apart(x, w, i, j) or apart(y, h, i, j) for i, j in pairs(x)),
    ),
)
define(
    "cumulatives",
    lambda c: (
        c.array(INT, i := c.indices(1, 3, 1)),
        c.sizes(0, 2, i),
        c.sizes(0, 3, i),
        c.array((1, 2), i),
        c.numbers(0, 3, range(1, 3)),
        True,
        lambda s, d, r, m, b, _: all(use(s, d, r, [i for i in s if m[i] == k]) <= b[k] for k in b),
    ),
    reifiable=False,
)


def cycle_from(x, start):
    seen = [start]
    while x[seen[-1]] not in seen:
        seen.append(x[seen[-1]])
    return seen


def is_subcircuit(x):
    moved = [i for i in x if x[i] != i]
    return sorted(vals(x)) == list(x) and (not moved or sorted(cycle_from(x, moved[0])) == moved)


def successors(c, indices, onto):
    return c.array((onto.start - c.rng.choice([0, 0, 1]), max(onto.start, onto.stop - 1)), indices)


define(
    "circuit",
    lambda c: (
        successors(c, i := c.indices(2), i),
        lambda x: is_subcircuit(x) and all(x[i] != i for i in x),
    ),
    reifiable=False,
)
define(
    "subcircuit", lambda c: (successors(c, i := c.indices(1), i), is_subcircuit), reifiable=False
)


@define("inverse")
def _(c):
    left = c.indices(0, 3)
    right = c.indices(len(left), len(left) + c.rng.choice([0, 0, 0, 0, 1]))
    return (
        successors(c, left, right),
        successors(c, right, left),
        lambda f, g: {*f.items()} == {(v, k) for k, v in g.items()},
    )


def walk(x, table, state, costs=None):
    """The last state, or 0, and the cost."""
    cost = 0
    for symbol in vals(x):
        if not (state and 1 <= symbol <= 2):
            return 0, 0
        cost += costs[state - 1][symbol - 1] if costs else 0
        state = table[state - 1][symbol - 1]
    return state, cost


def automaton(c):
    table = c.grid(3, range(1, 3), lambda: c.rng.choice([0, 1, 1, 2, 2, 3, 3]))
    x = c.array((c.rng.choice([-2, 0, 1]), c.rng.choice([2, 3])), c.indices(1))
    return x, 3, 2, table, c.rng.randint(1, 3), c.values(1, 3) or {2}


define(
    "regular",
    lambda c: (*automaton(c), lambda x, _, __, table, q, final: walk(x, table, q)[0] in final),
    reifiable=False,
)
define(
    "cost_regular",
    lambda c: (
        *automaton(c),
        c.grid(3, range(1, 3), lambda: c.rng.randint(0, 2)),
        c.int(0, 4),
        lambda x, _, __, table, q, final, costs, total: (
            (end := walk(x, table, q, costs))[0] in final and end[1] == total
        ),
    ),
    reifiable=False,
)


def members(sets):
    return {(k, v) for k, each in sets.items() for v in each}


def subsets(c, indices, of):
    return c.array(lambda: c.set(of[0], of[-1]), indices)


define(
    "int_set_channel",
    lambda c: (
        successors(c, i := c.indices(1, 2), j := c.indices(1, 2)),
        subsets(c, j, i),
        lambda x, y: {(v, k) for k, v in x.items()} == members(y),
    ),
    reifiable=False,
)
define(
    "inverse_set",
    lambda c: (
        subsets(c, i := c.indices(1, 2), j := c.indices(1, 2)),
        subsets(c, j, i),
        lambda f, g: {(v, k) for k, v in members(f)} == members(g),
    ),
    reifiable=False,
)
define(
    "link_set_to_booleans",
    lambda c: (
        c.set((i := c.indices(1, 3))[0], i[-1]),
        c.array(c.bool, i),
        lambda s, b: s == {i for i in b if b[i]},
    ),
    reifiable=False,
)
define(
    "partition_set",
    lambda c: (
        c.array(lambda: c.set(-1, 1), c.indices(1, 3)),
        c.values(-1, 1),
        lambda x, whole: sorted(v for _, v in members(x)) == sorted(whole),
    ),
    reifiable=False,
)
define(
    "range",
    lambda c: (
        c.array((0, 2), i := c.indices(1, 3)),
        c.set(i[0], i[-1]),
        c.set(0, 2),
        lambda x, s, t: t == {x[i] for i in s},
    ),
    reifiable=False,
)
define(
    "roots",
    lambda c: (
        c.array((0, 3), i := c.indices(1, 3)),
        c.set(i[0], i[-1]),
        c.set(c.rng.randint(0, 1), 2),
        lambda x, s, t: s == {i for i in x if x[i] in t},
    ),
    reifiable=False,
)
define(
    "sum_pred",
    lambda c: (
        c.int(1, 3),
        [c.values(1, 3) | {k} for k in (1, 2, 3)],
        c.numbers(-1, 2, range(1, 4)),
        c.int(),
        lambda i, sets, w, s: s == sum(w[k] for k in sets[i - 1]),
    ),
    reifiable=False,
)


def graph(c):
    """Three nodes and three edges, which may be loops or parallel."""
    edges = [c.rng.choice([(1, 2), (2, 3), (1, 3), (3, 1), (2, 1), (2, 2)]) for _ in range(3)]
    three = range(1, 4)
    return (
        [u for u, _ in edges],
        [w for _, w in edges],
        c.array(c.bool, three),
        c.array(c.bool, three),
    )


def chosen(tails, heads, ns, es):
    """The nodes and edges, or None if an edge lacks an end."""
    nodes, edges = {k for k in ns if ns[k]}, [(tails[k - 1], heads[k - 1]) for k in es if es[k]]
    return (nodes, edges) if all(nodes.issuperset(edge) for edge in edges) else None


def reached(start, edges):
    seen = {start}
    for _ in range(3):
        seen |= {w for u, w in edges if u in seen}
    return seen


def is_connected(part):
    return (
        part and part[0] and reached(min(part[0]), part[1] + [e[::-1] for e in part[1]]) == part[0]
    )


def is_tree(part):
    return is_connected(part) and len(part[1]) == len(part[0]) - 1


def is_path(part, s, t):
    out = is_tree(part) and sorted(u for u, _ in part[1])
    return (
        is_tree(part)
        and reached(s, part[1]) == part[0]
        and t in part[0]
        and out == sorted(part[0] - {t})
    )


def weight(w, es):
    return sum(w[k] for k in es if es[k])


def graph_global(name, extra, meaning):
    def build(c):
        tails, heads, ns, es = graph(c)
        arguments = {"w": lambda: c.numbers(0, 2, range(1, 4)), "node": lambda: c.int(1, 3)}
        middle = [arguments[each]() for each in extra]
        total = [c.int(0, 4)] * ("w" in extra)

        def holds(*values):
            *given, nodes, edges = values[4 if extra else 2 : len(values) - len(total)]
            priced = not total or values[-1] == weight(given.pop(0), edges)
            return priced and meaning(chosen(tails, heads, nodes, edges), *given)

        return *[3, 3] * bool(extra), tails, heads, *middle, ns, es, *total, holds

    define(name, build, reifiable=False)


graph_global("connected", [], is_connected)


@define("dag", reifiable=False)
def _(c):
    def holds(tails, heads, ns, es):
        """MiniZinc's decomposition asks an edge for its head only."""
        edges = [(tails[k - 1], heads[k - 1]) for k in es if es[k]]
        return all(ns[w] and u not in reached(w, edges) for u, w in edges)

    return *graph(c), holds


graph_global("tree", ["node"], lambda part, r: is_tree(part) and r in part[0])
graph_global("dtree", ["node"], lambda part, r: is_tree(part) and reached(r, part[1]) == part[0])
graph_global("steiner", ["w"], is_tree)
graph_global("dpath", ["node", "node"], is_path)
graph_global("bounded_dpath", ["w", "node", "node"], is_path)
