"""Seeded whole models that call the library as modellers might, solved by brute force too.

    python tests/mzn_lib/random_models.py COUNT [--first SEED] [--solver S] [--jobs J]

runs more of them than the tests do, and prints each model that fails.
"""

import argparse
import itertools
import json
import random
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

import oracles
from harness import ENCODINGS

from seqbin_py.solving.installations import select

LATER = ["circular_change", "change_cost", "stretches", *oracles.TURNS]
TOGETHER = 12  # consecutive seeds that share a run, and so an -O level
SECONDS = 20  # of processor time
BYTES = 2 * 2**30  # WebAssembly reserves far more address space, but cannot use more than this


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

    def __init__(self, seed, *, for_chuffed=False, embedded=False):
        self.seed, self.rng = seed, random.Random(seed)
        self.level = random.Random(seed // TOGETHER).choice([0, 0, *[1] * 6, 2, 3, 4, 5])
        self.for_chuffed = for_chuffed
        self.has_options = self.level < 2 or not embedded  # docs/solvers.md says why
        self.shaves = self.level > 3  # MiniZinc then tries every value between a variable's bounds
        while True:  # left to chance, half would have no solution
            self.declarations, self.early, self.late = [], [], []
            self.domains, self.tests = {}, []
            self.cells = self.sequence()
            for _ in range(self.rng.choice([1, 1, 2])):
                self.call()
            self.solutions = self.brute_force()
            if self.solutions or self.rng.random() < 0.1:
                break

    def items(self):
        constraints = [*self.early, *(text for text, _ in self.tests), *self.late]
        return [*self.declarations, *(f"constraint {each};" for each in constraints)]

    def name(self, letter):
        return f"{letter}{len(self.declarations)}_{self.seed}"

    def brute_force(self):
        names, found = list(self.domains), []
        for values in itertools.product(*self.domains.values()):
            given = dict(zip(names, values, strict=True))
            if all(holds(given) for _, holds in self.tests):
                found.append(list(values))
        return found

    def variable(self, values):
        """Declared with its domain, or with a wider one or none and narrowed by a constraint."""
        rng, name = self.rng, self.name("v")
        self.domains[name] = values
        lo, hi, exact = values[0], values[-1], as_set(values)
        hull = f"{lo - rng.randint(0, 5)}..{hi + rng.randint(0, 5)}"
        ways = ["declared", "declared", "narrowed", "narrowed"]
        if not self.for_chuffed:  # which has lost solutions over variables without bounds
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
                v * (30 if self.for_chuffed or self.shaves else 10**6) for v in range(-3, 4)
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

    def costs(self):
        rng, name = self.rng, self.name("c")
        p, q, r = rng.randint(1, 5), rng.randint(1, 5), rng.randint(2, 7)
        unit, least = rng.choice([1, 1, 1, 2, 900]), rng.choice([0, 0, 1, -1, -9])
        self.declarations.append(
            f"array[int, int] of int: {name} = array2d(-18..18, -18..18, [{least} + {unit} * "
            f"(({p} * (u + 18) + {q} * (w + 18)) mod {r}) | u, w in -18..18]);"
        )
        pairs = itertools.product(range(-18, 19), repeat=2)
        return name, {(u, w): least + unit * ((p * (u + 18) + q * (w + 18)) % r) for u, w in pairs}

    def lengths(self, tabular, choices):
        rng, name = self.rng, self.name("l")
        if not (tabular and rng.random() < 0.6):
            return str(length := rng.choice(choices)), length
        each = rng.choices(choices, k=37)
        self.declarations.append(f"array[int] of int: {name} = array1d(-18..18, {each});")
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

    def total(self, value):
        """A variable over some totals that occur, and one that may not."""
        given = [{name: self.rng.choice(d) for name, d in self.domains.items()} for _ in range(3)]
        totals = [value(each) for each in given]
        if len(self.domains) > 5:
            return Term(str(totals[0]), lambda v: totals[0])
        return self.variable(sorted({totals[0], totals[1], totals[2] + 1}))

    def call(self):
        rng = self.rng
        x, terms = self.array()
        tabular = all(term.small for term in terms)
        kinds = ["change", "smooth", "seq_bin", *["change_cost"] * tabular] * 2
        kind = rng.choice(
            [
                *kinds,
                "increasing_nvalue",
                "circular_change",
                "stretches",
                "stretches",
                *oracles.TURNS,
            ]
        )
        instance, present, tolerance = {"constraint": kind}, lambda v, k: True, None
        optional = kind in ("change", "smooth", "change_cost") and (tabular or not self.shaves)
        if optional and self.has_options and terms and rng.random() < 0.4:
            x, present = self.with_gaps(x, terms)
        if kind in ("change", "circular_change"):
            text, instance["relation"] = self.relation(tabular)
            arguments = f"{x}, {text}"
        elif kind == "change_cost":
            text, instance["cost"] = self.costs()
            arguments = f"{x}, {text}"
        elif kind == "smooth" and len(self.domains) < 6 and rng.random() < 0.3:
            # A second pass might fix it at -1, which is an error.
            step, least = self.pool[1] - self.pool[0], -1 if self.level < 2 else 0
            tolerance = self.variable(sorted({rng.randint(least, 0), step, rng.randint(1, 9)}))
            arguments = f"{tolerance.text}, {x}"
        elif kind == "smooth":
            step = self.pool[1] - self.pool[0]
            instance["tolerance"] = rng.choice([0, step, step, 2 * step, 7 * step, 10**8])
            arguments = f"{instance['tolerance']}, {x}"
        elif kind == "stretches":
            low, instance["shortest"] = self.lengths(tabular, [-1, 1, 1, 1, 2])
            high, instance["longest"] = self.lengths(tabular, [0, 1, 2, 2, 3, 3, 10**8])
            arguments = f"{x}, {low}, {high}"
        elif kind == "seq_bin":
            (c, instance["c"]), (b, instance["b"]) = (self.relation(tabular) for _ in "cb")
            arguments = f"{x}, {c}, {b}"
        else:
            arguments = x
        encoding = rng.choice([None, *ENCODINGS])
        # Expressions have all the values between their bounds, and these encodings list them.
        has_states = kind in ("stretches", *oracles.TURNS)
        listing = ["flow", "dp", "regular", *["cuts"] * has_states]
        if encoding in listing and self.pool[-1] > (20 if has_states else 100):
            encoding = encoding if terms is self.cells and not self.early + self.late else "auto"
        arguments += f', "{encoding}"' if encoding else ""

        def value(given):
            varying = {"tolerance": tolerance.value(given)} if tolerance else {}
            y = [t.value(given) for k, t in enumerate(terms) if present(given, k)]
            defined = varying.get("tolerance", 0) >= 0
            return oracles.count_of(instance | varying, y) if defined else None

        n = self.total(value) if kind == "change_cost" else self.count(len(terms))

        def holds(given):
            return value(given) == n.value(given)

        as_function = (
            kind not in ("seq_bin", "increasing_nvalue", "stretches") and rng.random() < 0.3
        )
        call = (
            f"{kind}({arguments}) = {n.text}" if as_function else f"{kind}({n.text}, {arguments})"
        )
        self.tests.append(self.context(f"({call})", holds))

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


def text_of(models):
    """Each in root context. While the solutions of one are listed, the others rest on one each."""
    includes = sorted({f'include "{name}";' for model in models for name in model.includes})
    lines = [*includes, f"var 0..{len(models) - 1}: which;"]
    for k, model in enumerate(models):
        lines += model.items()
        if len(models) > 1:
            resting = zip(model.domains, model.solutions[0], strict=True)
            lines += [f"constraint which = {k} \\/ {name} = {value};" for name, value in resting]
    names = ", ".join(["which", *(name for model in models for name in model.domains)])
    shown = ", ".join(f"show([which, {', '.join(model.domains)}])" for model in models)
    lines.append(f"solve :: int_search([{names}], input_order, indomain_split) satisfy;")
    return "\n".join([*lines, f"output [[{shown}][fix(which) + 1]];"])


def fault_in(models, backend):
    """What went wrong, or None."""
    level = models[0].level

    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))  # for the solver too
        if not backend.installation.is_embedded:
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model.mzn")
        file.write_text(text_of(models))
        command = [backend.installation.executable, "--solver", backend.argument, file]
        command += [*backend.library_flags(), f"-O{level}", "-a", "--non-unique"]
        command += ["--allow-unbounded-vars"] * (level > 2)  # for MiniZinc's own presolver
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    lines = [line for line in done.stdout.splitlines() if not line.startswith("%")]
    if done.returncode or lines[-1:] not in (["=========="], ["=====UNSATISFIABLE====="]):
        return f"exit status {done.returncode}: {done.stderr[:600]} {done.stdout[-200:]}"
    listed = sorted(json.loads(line) for line in lines if line.startswith("["))
    expected = [[k, *each] for k, model in enumerate(models) for each in model.solutions]
    return None if listed == expected else f"listed {listed!s:.300}, but expected {expected!s:.300}"


def faults_among(models, backend):
    """Those of the models that fail alone, or else that of all together."""

    def attempt(models):
        if not (models and (fault := fault_in(models, backend))):
            return []
        halves = [models[: len(models) // 2], models[len(models) // 2 :]] * (len(models) > 1)
        name = f"seeds {[model.seed for model in models]}, -O{models[0].level}"
        smaller = [each for half in halves for each in attempt(half)]
        return smaller or [f"{name}: {fault}\n{text_of(models)}\n"]

    groups = [[m for m in models if m.solutions], *([m] for m in models if not m.solutions)]
    return [fault for group in groups for fault in attempt(group)]


def faults(solver, seeds, jobs=1):
    backend = select(solver)

    def attempt_group(seeds):
        traits = {"for_chuffed": solver == "chuffed", "embedded": backend.installation.is_embedded}
        return faults_among([Model(seed, **traits) for seed in seeds], backend)

    groups = [list(group) for _, group in itertools.groupby(seeds, lambda seed: seed // TOGETHER)]
    with ThreadPoolExecutor(jobs) as pool:
        for found in pool.map(attempt_group, groups):
            yield from found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--solver", default="gecode")
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    failed = 0
    for fault in faults(args.solver, range(args.first, args.first + args.count), args.jobs):
        failed += 1
        print(fault, flush=True)
    print(f"{args.count} models, {failed} faults")
    sys.exit(bool(failed))
