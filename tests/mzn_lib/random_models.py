"""Seeded whole models that call the library as modellers might, solved by brute force too."""

import itertools
import math
import random
from dataclasses import dataclass

import oracles
from cases import ENDS
from harness import ENCODINGS
from model_surroundings import surround

LATER = ["circular_change", "change_cost", "stretches", "run_lengths", "run_cost", *oracles.TURNS]
NO_FUNCTION = ("seq_bin", "increasing_nvalue", "stretches", "run_lengths")
RUNS = ("stretches", "run_lengths", "run_cost", "run_count")
PRICED = ("change_cost", "run_cost")
TOGETHER = 12  # consecutive seeds that share a run, and so an -O level and whether they optimise
MODEST = 10**5  # no total of costs that are not big-M passes this


@dataclass
class Term:
    """An integer expression in MiniZinc, and its value under an assignment of the variables."""

    text: str
    value: object
    small: bool = True  # whether the compiler can tell that it lies in -18..18


def as_set(values):
    dense = len(values) > 1 and values[-1] - values[0] == len(values) - 1
    return f"{values[0]}..{values[-1]}" if dense else "{" + ", ".join(map(str, values)) + "}"


class Model:
    """Its names end in its seed, so that models can stand side by side."""

    includes = ("seq_bin_globals.mzn", *(f"{name}.mzn" for name in LATER))

    def __init__(self, seed, *, is_modest=False, version=(2, 6), is_alone=False):
        """If it `is_modest`, its variables have bounds and small values: Chuffed has lost solutions
        without bounds, and a MIP solver needs both. If it `is_alone`, nothing surrounds its calls.
        """
        self.seed, self.rng, shared = seed, random.Random(seed), random.Random(seed // TOGETHER)
        self.level = shared.choice([0, 0, *[1] * 6, 2, 3, 4, 5])
        optimises = shared.random() < 0.3 and self.level < 4  # shaving the objective takes long
        self.is_modest, self.version = is_modest, version
        self.shaves = self.level > 3  # MiniZinc then tries every value between a variable's bounds
        while True:  # left to chance, half would have no solution
            self.declarations, self.early, self.late = [], [], []
            self.domains, self.tests, self.sides, self.options = {}, [], [], []
            self.objective = self.last_array = None
            self.cells = self.sequence()
            self.sequences, self.tolerances = [self.cells], [1]
            for _ in range(self.rng.choice([0, 0, 1] if optimises else [1, 1, 2])):
                self.call()
            if optimises:
                self.call(in_objective=True)
            for _ in range(self.rng.choice([0, 0, 1, 2])):
                self.side_constraint()
            if math.prod(map(len, self.domains.values())) > 20_000:
                continue
            self.solutions = self.brute_force()
            if self.solutions or self.rng.random() < 0.05:
                break
        if not is_alone:
            surround(self)

    def items(self):
        constraints = [*self.early, *(text for text, _ in self.tests), *self.late]
        return [*self.declarations, *(f"constraint {each};" for each in constraints)]

    def name(self, letter):
        return f"{letter}{len(self.declarations)}_{self.seed}"

    def brute_force(self):
        names, found = list(self.domains), []
        for values in itertools.product(*self.domains.values()):
            given = dict(zip(names, values, strict=True))
            if all(holds(given) for holds in [*self.sides, *(test for _, test in self.tests)]):
                found.append(list(values))
        return found

    def post(self, text, holds):
        """Before the calls, or after them."""
        self.rng.choice([self.early, self.late, self.late]).append(text)
        self.sides.append(holds)

    def side_constraint(self):
        a, b = self.rng.choices(self.cells, k=2)
        k, f, g = self.rng.choice(self.domains[a.text]), a.value, b.value
        sides = [
            (f"{a.text} = {k}", lambda v: f(v) == k),
            (f"{a.text} != {k}", lambda v: f(v) != k),
            (f"{a.text} <= {b.text}", lambda v: f(v) <= g(v)),
        ]
        if self.level < 2 or self.version >= (2, 9):  # or else it cannot print one of the two
            sides.append((f"{a.text} = {b.text}", lambda v: f(v) == g(v)))
        self.post(*self.rng.choice(sides))

    def variable(self, values, *, bounded=False):
        """Declared with its domain, or with a wider one or none and narrowed by a constraint."""
        rng, name = self.rng, self.name("v")
        self.domains[name] = values
        lo, hi, exact = values[0], values[-1], as_set(values)
        hull = f"{lo - rng.randint(0, 5)}..{hi + rng.randint(0, 5)}"
        ways = ["declared", "declared", "narrowed", "narrowed"]
        if not (bounded or self.is_modest):
            ways += ["unbounded", "half bounded"] + ["hidden"] * (not self.shaves)
        way = rng.choice(ways)
        declared = {"declared": exact, "narrowed": hull, "half bounded": f"{lo}..infinity"}
        self.declarations.append(f"var {declared.get(way, 'int')}: {name};")
        if way == "hidden":  # from the compiler, though not from the solver
            self.late.append(f"exists(w in {exact})({name} = w)")
            self.late.append(f"abs({name}) <= {max(-lo, hi) + 1}")
        elif way != "declared":
            rng.choice([self.early, self.late]).append(f"{name} in {exact}")
        small = way in ("declared", "narrowed") and -12 <= lo <= hi <= 10
        return Term(name, lambda given: given[name], small)

    def sequence(self):
        rng = self.rng
        style = rng.choice(["dense", "dense", "holes", "holes", "negative", "wide", "far apart"])
        pool = {
            "dense": range(1, 6),
            "holes": range(0, 9),
            "negative": range(-7, 3),
            "wide": range(-20, 25),
            "far apart": [
                v * (30 if self.is_modest or self.shaves else 10**6) for v in range(-3, 4)
            ],
        }[style]
        sizes = rng.choices([1, 2, 2, 3, 3, 4], k=rng.randint(2, 3 if style == "wide" else 4))
        if style == "wide":
            sizes[rng.randrange(len(sizes))] = rng.randint(33, 38)
        terms = []
        for size in sizes:
            start = rng.randint(0, len(pool) - size)
            as_range = style == "dense" or rng.random() < 0.4
            values = list(pool[start : start + size] if as_range else rng.sample(pool, size))
            terms.append(self.variable(sorted(values)))
        self.pool = pool
        return terms

    def entry(self):
        rng = self.rng
        a, b = rng.choices(self.cells, k=2)
        k, c = rng.randint(1, 3), rng.choice(self.pool)
        f, g, both = a.value, b.value, a.small and b.small
        return rng.choice(
            [
                Term(str(c), lambda v: c, abs(c) <= 18),
                Term(f"{a.text} + {k}", lambda v: f(v) + k, a.small),
                Term(f"-{a.text}", lambda v: -f(v), a.small),
                Term(f"2 * {a.text}", lambda v: 2 * f(v), False),
                Term(f"{a.text} - {b.text}", lambda v: f(v) - g(v), False),
                Term(f"abs({a.text})", lambda v: abs(f(v)), a.small),
                Term(f"max({a.text}, {b.text})", lambda v: max(f(v), g(v)), both),
                Term(f"bool2int({a.text} < {b.text})", lambda v: int(f(v) < g(v))),
                Term(f"if {a.text} > {c} then {k} else 0 endif", lambda v: k if f(v) > c else 0),
                *[a] * 3,
            ]
        )

    def array(self):
        """As a literal, a named array under any index set, a slice, or a row of a grid."""
        rng = self.rng
        plain = rng.random() < 0.4
        terms = (
            self.cells
            if plain
            else [self.entry() for _ in range(rng.choice([0, 1, *[2, 3, 4, 5] * 3]))]
        )
        if not plain and rng.random() < 0.1:
            terms = [
                Term(str(c), lambda v, c=c: c, abs(c) <= 18) for c in rng.choices(self.pool, k=3)
            ]
        items, m = ", ".join(term.text for term in terms), len(terms)
        name, first = self.name("a"), rng.choice([1, 0, -2, 7])
        way = rng.choice(["literal", "named", "slice", "row", "comprehension"]) if m else "literal"
        if way == "literal":
            return f"[{items}]", terms
        if way == "row":
            self.declarations.append(
                f"array[1..2, 1..{m}] of var int: {name} = [| {', '.join('0' * m)} | {items} |];"
            )
            return f"{name}[2, ..]", terms
        last = first + m - 1
        index = f"{first - 1}..{last + 1}" if way == "slice" else f"{first}..{last}"
        items = f"0, {items}, 0" if way == "slice" else items
        self.declarations.append(
            f"array[{index}] of var int: {name} = array1d({index}, [{items}]);"
        )
        forms = {"slice": f"{name}[{first}..{last}]", "comprehension": f"[y | y in {name}]"}
        return forms.get(way, name), terms

    def count(self, length):
        """A variable, an expression, a constant, or one of x's own variables."""
        rng = self.rng
        k, a = rng.randint(0, max(1, length)), rng.choice(self.cells)
        if rng.random() < 0.25 or len(self.domains) > 5:
            return rng.choice([Term(str(k), lambda v: k)] * 3 + [a])
        n = self.variable(
            sorted(rng.sample(range(-1, length + 2), rng.randint(1, min(3, length + 2))))
        )
        f, g = n.value, a.value
        return rng.choice(
            [
                n,
                n,
                Term(f"{n.text} + 1", lambda v: f(v) + 1),
                Term(f"{k} - {n.text}", lambda v: k - f(v)),
                Term(f"2 * {n.text}", lambda v: 2 * f(v)),
                Term(f"abs({n.text} - 1)", lambda v: abs(f(v) - 1)),
                Term(f"{n.text} + {a.text}", lambda v: f(v) + g(v)),
            ]
        )

    def relation(self, tabular):
        """Its text, and its meaning for the oracle."""
        rng = self.rng
        if not (tabular and rng.random() < 0.6):
            name = rng.choice([*oracles.NAMES, "true"])
            return f'"{name}"', name
        p, q, r = rng.randint(1, 5), rng.randint(1, 5), rng.randint(2, 4)
        name = self.name("r")
        self.declarations.append(
            f"array[int, int] of bool: {name} = array2d(-18..18, -18..18, "
            f"[({p} * (u + 18) + {q} * (w + 18)) mod {r} != 0 | u, w in -18..18]);"
        )
        return name, lambda u, w: (p * (u + 18) + q * (w + 18)) % r != 0

    def costs(self, big_m, columns=range(-18, 19)):
        rng, name = self.rng, self.name("c")
        p, q, r = rng.randint(1, 5), rng.randint(1, 5), rng.randint(2, 7)
        unit, least = rng.choice([1, 1, 1, 2, 900]), rng.choice([0, 0, 1, -1, -9])
        amounts = [least + unit * k for k in range(r)]
        if big_m:
            amounts[rng.randrange(r)] = rng.choice([1, 1, -1]) * rng.choice([10**8, 10**12, 2**62])
        self.declarations.append(
            f"array[int, int] of int: {name} = array2d(-18..18, {as_set(columns)}, "
            f"[{amounts}[({p} * (u + 18) + {q} * (w + 18)) mod {r} + 1] "
            f"| u in -18..18, w in {as_set(columns)}]);"
        )
        pairs = itertools.product(range(-18, 19), columns)
        return name, {(u, w): amounts[(p * (u + 18) + q * (w + 18)) % r] for u, w in pairs}

    def costs_by_length(self, big_m):
        columns = range(self.rng.choice([0, 1, 1]), self.rng.choice([2, 3, 4, 5, 9]))
        name, cost = self.costs(big_m, columns)
        return name, {v: [cost[v, k] for k in columns if k] for v in range(-18, 19)}

    def lengths(self, tabular, choices):
        rng, name = self.rng, self.name("l")
        if not (tabular and rng.random() < 0.6):
            return str(length := rng.choice(choices)), length
        each = rng.choices(choices, k=37)
        big_m = rng.choice([10**9, 10**8])  # the first stands for infinity
        each = [big_m if length == 10**8 else length for length in each]
        spelt = str(each).replace(str(10**9), "infinity")
        self.declarations.append(f"array[int] of int: {name} = array1d(-18..18, {spelt});")
        return name, dict(enumerate(each, -18))

    def with_gaps(self, x, terms):
        """The array with optional entries, and which of them are present."""
        rng = self.rng
        idle, a = rng.choice(self.domains[rng.choice(self.cells).text]), rng.choice(self.cells)
        if rng.random() < 0.6:
            return f"[y | y in {x} where y != {idle}]", lambda v, k: terms[k].value(v) != idle
        ways = rng.choices(["absent", "present", "maybe"], [1, 2, 3], k=len(terms))
        ways[rng.randrange(len(ways))] = "maybe"  # a literal cannot be all absent
        items = [
            {"absent": "<>", "present": t.text}.get(
                way, f"if {a.text} > {idle} then {t.text} else <> endif"
            )
            for t, way in zip(terms, ways, strict=True)
        ]
        name = self.name("o")
        self.declarations.append(f"array[int] of var opt int: {name} = [{', '.join(items)}];")
        return name, lambda v, k: ways[k] == "present" or (ways[k] == "maybe" and a.value(v) > idle)

    def declared_options(self):
        """Optional variables, each settled before the call, after it, or by search."""
        rng, terms = self.rng, []
        pool = rng.choice([range(0, 3), range(0, 3), range(-2, 2), range(-4, -1), range(1, 4)])
        spelt, enum = str, self.name("E")
        if pool[0] == 1 and rng.random() < 0.7:
            self.declarations.append(f"enum {enum} = {{{enum}_is1, {enum}_is2, {enum}_is3}};")
            spelt = f"{enum}_is{{}}".format
        by_comprehension = spelt is not str and self.level < 2 and rng.random() < 0.4
        for _ in range(rng.randint(2, 4)):
            name, values = self.name("o"), sorted(rng.sample(pool, rng.randint(1, 3)))
            domain = f"{{{', '.join(map(spelt, values))}}}"
            self.declarations.append(f"var {'' if by_comprehension else 'opt '}{domain}: {name};")
            self.domains[name] = values + [None] * (not by_comprehension)
            self.options.append(name)
            terms.append(Term(name, lambda given, name=name: given[name]))
            self.settle(name, rng.choice(values), spelt, by_comprehension)
        x = f"[{', '.join(term.text for term in terms)}]"
        if by_comprehension:
            idle = rng.choice(pool)
            text = f"[y | y in {x} where y != {spelt(idle)}]"
            return text, terms, lambda v, k: terms[k].value(v) != idle
        return x, terms, lambda v, k: terms[k].value(v) is not None

    def settle(self, name, k, spelt, is_plain):
        ways = [(f"{name} = {spelt(k)}", lambda v: v[name] == k)]
        if not is_plain:
            # docs/solvers.md says why these versions need the other spelling.
            occurs = f"occurs({name})" if self.version >= (2, 8) else f"{name} != <>"
            ways += [
                (self.rng.choice([f"absent({name})", f"{name} = <>"]), lambda v: v[name] is None),
                (f"not occurs({name})", lambda v: v[name] is None),
                (occurs, lambda v: v[name] is not None),
            ]
        if self.rng.random() < 0.5:
            self.post(*self.rng.choice(ways))

    def total(self, value, bounded):
        """A variable over some totals that occur, and one that may not."""
        given = [{name: self.rng.choice(d) for name, d in self.domains.items()} for _ in range(3)]
        totals = [total if abs(total) < MODEST else 0 for total in map(value, given)]
        if len(self.domains) > 5:
            return Term(str(totals[0]), lambda v: totals[0])
        return self.variable(sorted({totals[0], totals[1], totals[2] + 1}), bounded=bounded)

    def call(self, *, in_objective=False):
        rng = self.rng
        again = self.last_array and rng.random() < 0.6  # calls on one x may share variables
        x, terms = self.last_array = self.last_array if again else self.array()
        tabular = all(term.small for term in terms)
        self.sequences.append(terms)
        kinds = ["change", "smooth", "seq_bin", "run_lengths", *PRICED * tabular] * 2
        kinds += ["increasing_nvalue", "circular_change", "stretches", "run_count", *oracles.TURNS]
        kinds += [kind for kind in kinds if kind in RUNS] * (2 if again else 0)
        kind = rng.choice([kind for kind in kinds if not (in_objective and kind in NO_FUNCTION)])
        instance, present, tolerance = {"constraint": kind}, lambda v, k: True, None
        if kind in ("change", "smooth", "change_cost") and rng.random() < 0.6:
            can_derive = self.level < 2 or self.version < (2, 7)  # docs/solvers.md says why
            if rng.random() < 0.5 and not self.options:
                (x, terms, present), tabular = self.declared_options(), True
            elif can_derive and terms and (tabular or not self.shaves):
                x, present = self.with_gaps(x, terms)
        big_m = kind in PRICED and not self.shaves and rng.random() < 0.35
        if kind in ("change", "circular_change"):
            text, instance["relation"] = self.relation(tabular)
            arguments = f"{x}, {text}"
        elif kind == "change_cost":
            text, instance["cost"] = self.costs(big_m)
            arguments = f"{x}, {text}"
        elif kind == "smooth" and len(self.domains) < 6 and rng.random() < 0.3:
            # A second pass might fix it at -1, which is an error.
            step, least = self.pool[1] - self.pool[0], -1 if self.level < 2 else 0
            tolerance = self.variable(sorted({rng.randint(least, 0), step, rng.randint(1, 9)}))
            arguments = f"{tolerance.text}, {x}"
        elif kind == "smooth":
            step = self.pool[1] - self.pool[0]
            instance["tolerance"] = rng.choice([0, step, step, 2 * step, 7 * step, 10**8])
            self.tolerances += [instance["tolerance"]] * 3 * (instance["tolerance"] < 10**8)
            arguments = f"{instance['tolerance']}, {x}"
        elif kind == "stretches":
            low, instance["shortest"] = self.lengths(tabular, [-1, 1, 1, 1, 2])
            high, instance["longest"] = self.lengths(tabular, [0, 1, 2, 2, 3, 3, 10**8])
            arguments = f"{x}, {low}, {high}"
        elif kind == "run_lengths":
            low, instance["shortest"] = self.lengths(tabular, [-1, 1, 1, 2, 2, 3, 10**8])
            high, instance["longest"] = self.lengths(tabular, [0, 1, 2, 2, 3, 3, 4, 10**8, 10**8])
            instance["ends"] = rng.choice(ENDS)
            own = random.Random(
                f"{self.seed} {x}"
            )  # so that other calls stay as their seeds drew them
            if not (low[0] == "l" or high[0] == "l") and own.random() < 0.7:
                instance["group"] = [v for v in self.pool if own.random() < 0.5]
                x += f", {as_set(instance['group'])}"
            arguments = f'{x}, {low}, {high}, "{instance["ends"]}"'
        elif kind == "run_cost":
            text, instance["cost"] = self.costs_by_length(big_m)
            instance["ends"] = rng.choice(ENDS)
            arguments = f'{x}, {text}, "{instance["ends"]}"'
        elif kind == "run_count":
            v = rng.choice([0, 1, *self.domains[rng.choice(self.cells).text]])
            instance |= {"ends": "closed", "cost": {v: [1]}}
            arguments = f"{x}, {v}"
        elif kind == "seq_bin":
            (c, instance["c"]), (b, instance["b"]) = (self.relation(tabular) for _ in "cb")
            arguments = f"{x}, {c}, {b}"
        else:
            arguments = x
        encoding = rng.choice([None, *ENCODINGS])
        # Expressions have all the values between their bounds, and these encodings list them.
        has_states = kind in (*RUNS, *oracles.TURNS)
        listing = ["flow", "dp", "regular", *["cuts"] * has_states]
        if encoding in listing and self.pool[-1] > (20 if has_states else 100):
            encoding = encoding if terms is self.cells and not self.early + self.late else "auto"
        arguments += f', "{encoding}"' if encoding else ""

        def value(given):
            varying = {"tolerance": tolerance.value(given)} if tolerance else {}
            y = [t.value(given) for k, t in enumerate(terms) if present(given, k)]
            defined = varying.get("tolerance", 0) >= 0
            return oracles.count_of(instance | varying, y) if defined else None

        if in_objective:
            function, sign = f"{kind}({arguments})", rng.choice([1, -1])
            if big_m:
                function, call = self.name("t"), function
                self.declarations.append(f"var int: {function} = {call};")
                self.late.append(f"-{MODEST} <= {function} /\\ {function} <= {MODEST}")
            self.objective = Term(f"{sign} * {function}", lambda given: sign * value(given))
            self.sides.append(lambda v: value(v) is not None and abs(value(v)) <= MODEST)
            return
        if kind == "run_lengths":
            self.tests.append(self.context(f"{kind}({arguments})", lambda v: value(v) is not None))
            return
        n = self.total(value, big_m) if kind in PRICED else self.count(len(terms))

        def holds(given):
            return value(given) == n.value(given)

        as_function = kind == "run_count" or (kind not in NO_FUNCTION and rng.random() < 0.3)
        call = (
            f"{kind}({arguments}) = {n.text}" if as_function else f"{kind}({n.text}, {arguments})"
        )
        # Only in root context does a comparison bound the function's own total.
        at_root = big_m and as_function
        self.tests.append((call, holds) if at_root else self.context(f"({call})", holds))

    def context(self, call, holds):
        rng = self.rng
        apart = rng.random() < 0.3 and len(self.domains) < 6  # then nothing else constrains it
        a = self.variable([0, 1]) if apart else rng.choice(self.cells)
        pivot = rng.choice(self.domains[a.text])
        other = f"({a.text} <= {pivot})"

        def p(given):
            return a.value(given) <= pivot

        return rng.choice(
            [
                *[(call, holds)] * 5,
                (f"not {call}", lambda v: not holds(v)),
                (f"{other} -> {call}", lambda v: not p(v) or holds(v)),
                (f"{call} -> {other}", lambda v: not holds(v) or p(v)),
                *[(f"{other} <-> {call}", lambda v: p(v) == holds(v))] * 2,
                (f"{call} xor {other}", lambda v: p(v) != holds(v)),
                (f"{call} \\/ {other}", lambda v: p(v) or holds(v)),
                (f"bool2int({call}) + bool2int({other}) = 1", lambda v: p(v) != holds(v)),
                (f"if {other} then {call} else not {call} endif", lambda v: p(v) == holds(v)),
                (f"let {{ var bool: t; constraint t <-> {call} }} in t", holds),
            ]
        )
