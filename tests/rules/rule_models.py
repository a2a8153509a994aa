"""Small random models whose rules are also Python functions, and campaigns against brute force.

    python tests/rules/rule_models.py explain|plans|race COUNT [--first SEED]

Each rule stands on a line of its own, so its line and its loop variables identify it. A set of
assignments is an integer with a bit for each.
"""

import argparse
import contextlib
import functools
import itertools
import operator
import random
import threading
import warnings
from collections import Counter
from dataclasses import dataclass, field
from unittest import mock

import seqbin_py as sb
from seqbin_py.solving.race import field as race_field
from seqbin_py.solving.race.leash import Leash

ROWS, DAYS, VALUES = ("Ann", "Bo b"), (1, 2, 3), range(3)
CELLS = list(itertools.product(ROWS, DAYS))
ALL = [dict(zip(CELLS, each, strict=True)) for each in itertools.product(VALUES, repeat=6)]
EVERY = (1 << len(ALL)) - 1
DATA = {"Row": list(ROWS)}
HEAD = [
    'include "all_different.mzn"; include "sliding_sum.mzn"; include "circuit.mzn";',
    'include "change.mzn"; include "smooth.mzn"; include "peak.mzn";',
    'include "run_lengths.mzn"; include "run_cost.mzn"; include "increasing_nvalue.mzn";',
    "enum Row; array[Row, 1..3] of var 0..2: x;",
    "predicate apart(var int: a, var int: b) = abs(a - b) >= 1;",
]
OPERATORS = {"<=": operator.le, ">=": operator.ge, "!=": operator.ne, "=": operator.eq}
FIRST, LAST = "min(Row)", "max(Row)"


def row(x, r):
    return [x[r, d] for d in DAYS]


def column(x, d):
    return [x[r, d] for r in ROWS]


def runs(values):
    return [(v, len(list(run))) for v, run in itertools.groupby(values)]


def changes(values):
    return len(runs(values)) - 1


def on_a_row(rng):
    """A text on the loop variable r, and its meaning."""
    k, v, (sign, holds) = rng.randrange(3), rng.randrange(3), rng.choice([*OPERATORS.items()])
    bit, n = k % 2, k + 1
    return rng.choice([
        (f'change({k}, x[r, ..], "!=")', lambda s: changes(s) == k),
        (f'change(x[r, ..], "<") {sign} {k}', lambda s: holds((s[0] < s[1]) + (s[1] < s[2]), k)),
        (f"smooth({bit}, 1, x[r, ..])", lambda s: sum(abs(s[1] - w) > 1 for w in s) == bit),
        (f"peak({bit}, x[r, ..])", lambda s: (s[0] < s[1] > s[2]) == bit),
        (f'run_lengths(x[r, ..], 1, {n}, "closed")', lambda s: all(m <= n for _, m in runs(s))),
        (f'run_lengths(x[r, ..], {{{v}}}, 2, 3, "closed")', lambda s: (v, 1) not in runs(s)),
        (f"run_count(x[r, ..], {v}) {sign} 1", lambda s: holds(sum(w == v for w, _ in runs(s)), 1)),
        (f"increasing_nvalue({n}, x[r, ..])", lambda s: s == sorted(s) and len({*s}) == n),
        (f"sum(x[r, ..]) {sign} {k + 2}", lambda s: holds(sum(s), k + 2)),
        ("all_different(x[r, ..])", lambda s: len({*s}) == 3),
        (f"sliding_sum(1, {n}, 2, x[r, ..])", lambda s: all(1 <= s[1] + w <= n for w in s[::2])),
        (f"x[r, x[r, 1]] {sign} {v}", lambda s: s[0] > 0 and holds(s[s[0] - 1], v)),
        (f"4 div x[r, 2] {sign} 2", lambda s: s[1] > 0 and holds(4 // s[1], 2)),
        (f"x[r, 1] = {v} -> x[r, 2] = 1 /\\ x[r,3] != 1", lambda s: s[0] != v or s[1] == 1 != s[2]),
        ("circuit([x[r, d] + 1 | d in 1..3])", lambda s: s in ([1, 2, 0], [2, 0, 1])),
    ])  # fmt: skip


@dataclass
class Model:
    """`rules` has the solutions of each, by its line and the values of its loop variables."""

    lines: list = field(default_factory=lambda: [*HEAD])
    rules: dict = field(default_factory=dict)
    weights: dict | None = None
    sign: int = 1

    def add(self, line, holds=None, passes=({},)):
        self.lines.append(line)
        for each in passes if holds else ():
            bits = "".join("01"[bool(holds(x, **each))] for x in reversed(ALL))
            self.rules[len(self.lines), *each.values()] = int(bits, 2)

    @property
    def text(self):
        goal = "satisfy"
        if self.weights:
            total = " + ".join(
                f"{w} * x[to_enum(Row, {ROWS.index(r) + 1}), {d}]"
                for (r, d), w in self.weights.items()
            )
            goal = f"{'minimize' if self.sign > 0 else 'maximize'} {total}"
        return "\n".join([*self.lines, f"solve {goal};"])

    def cost(self, x):
        return sum(w * x[cell] for cell, w in self.weights.items()) if self.weights else None

    def best(self, assignments):
        return (
            self.sign * min(self.sign * self.cost(x) for x in assignments) if self.weights else None
        )

    def broken(self, k):
        return {key for key, bits in self.rules.items() if not bits >> k & 1}

    def solutions(self, rules=None):
        return functools.reduce(
            operator.and_, (self.rules[k] for k in (self.rules if rules is None else rules)), EVERY
        )

    def pinned(self, cells):
        """With each as a rule, as `explain` has it."""
        for cell, v in cells.items():
            self.rules[0, *cell] = sum(1 << k for k, x in enumerate(ALL) if x[cell] == v)


def add_constraint(model, rng):
    k, v, day = rng.randrange(3), rng.randrange(3), rng.choice(DAYS)
    sign, holds = rng.choice([*OPERATORS.items()])
    rows, days = [{"r": r} for r in ROWS], [{"d": d} for d in DAYS]
    (text, meaning), (other, second) = on_a_row(rng), on_a_row(rng)
    match rng.randrange(11):
        case 0:
            model.add(
                f'constraint :: "rows" forall(r in Row)({text});',
                lambda x, r: meaning(row(x, r)),
                rows,
            )
        case 1:
            model.add(f"constraint forall(r in Row where r = {FIRST})(let {{ int: unused = 1 }} in")
            model.add(f"  ({text}) /\\", lambda x, r: meaning(row(x, r)), rows[:1])
            model.add(f"  ({other}));", lambda x, r: second(row(x, r)), rows[:1])
        case 2:
            passes = [{"r": r, "d": d} for r, d in CELLS if d != day]
            line = f"constraint forall([x[r, d] != {v} | r in Row, d in 1..3 where d != {day}]);"
            model.add(line, lambda x, r, d: x[r, d] != v, passes)
        case 3:
            line = f"constraint forall(d in 1..3)(sum(x[.., d]) {sign} {k + 1});"
            model.add(line, lambda x, d: holds(sum(column(x, d)), k + 1), days)
        case 4:
            model.add(f"constraint forall(d in 1..3)(if d = {day} then")
            model.add(
                f"  apart(x[{FIRST}, d], x[{LAST}, d])",
                lambda x, d: len({*column(x, d)}) == 2,
                [{"d": day}],
            )
            model.add(
                f"  else x[{LAST}, d] {sign} {v} endif);",
                lambda x, d: holds(x[ROWS[1], d], v),
                [e for e in days if e["d"] != day],
            )
        case 5:
            model.add(
                f"constraint forall(y in x[{FIRST}, ..])(y {sign} {v});",
                lambda x, y: holds(x[ROWS[0], y], v),
                [{"y": d} for d in DAYS],
            )
        case 6:  # the same twice, and then what it implies
            for bound in v, v, v + 1:
                model.add(
                    f"constraint x[{LAST}, {day}] <= {bound};",
                    lambda x, b=bound: x[ROWS[1], day] <= b,
                )
        case 7:
            model.add(f"constraint let {{ var int: t = sum(x[.., {day}]); Row: r = {LAST};")
            model.add(f"  constraint t {sign} 2 }} in", lambda x: holds(sum(column(x, day)), 2))
            model.add(f"  {text};", lambda x: meaning(row(x, ROWS[1])))
        case 8:
            model.add(f"constraint if x[{FIRST}, 1] = {v} then")
            model.add(f"  x[{LAST}, 1] = {k}", lambda x: x[ROWS[0], 1] != v or x[ROWS[1], 1] == k)
            model.add(
                f"  else x[{LAST}, 2] = {k} endif;",
                lambda x: x[ROWS[0], 1] == v or x[ROWS[1], 2] == k,
            )
        case 9 if rng.random() < 0.3 and model.weights is None:
            model.add(
                f'constraint forall(d in 1..3)(assert(d != {day}, "not that day"));',
                lambda x, d: d != day,
                days,
            )
        case _:
            for _ in range(2):
                model.add(
                    f"constraint forall(r in {{{LAST}}})({text});",
                    lambda x, r: meaning(row(x, r)),
                    rows[1:],
                )


def draw(rng, constraints, has_objective):
    model = Model()
    if has_objective:
        model.weights = {cell: rng.randrange(-4, 9) for cell in CELLS}
        model.sign = rng.choice([1, -1])
    for _ in range(constraints):
        add_constraint(model, rng)
    return model


def keys(rules):
    found = [(rule.line, *rule.where.values()) for rule in rules]
    assert len({*found}) == len(found)
    return {*found}


def members(bits):
    return [x for k, x in enumerate(ALL) if bits >> k & 1]


def assignment(result):
    return dict(zip(CELLS, itertools.chain(*result["x"]), strict=True))


def some_cells(rng, count):
    return {cell: rng.choice(VALUES) for cell in rng.sample(CELLS, count)}


def check_explanation(seed):
    rng = random.Random(seed)
    model, cells = (
        draw(rng, rng.randint(2, 5), rng.random() < 0.3),
        some_cells(rng, rng.choice([0, 0, 2])),
    )
    why = sb.explain(model.text, DATA, fixed={"x": cells} if cells else None)
    model.pinned(cells)
    conflict, repair = keys(why.conflict), keys(why.repair)
    assert why.satisfiable is bool(model.solutions())
    assert model.broken(ALL.index(assignment(why.result))) == repair
    if why.satisfiable:
        assert not conflict
        return "satisfiable"
    assert why.minimal
    assert not model.solutions(conflict)
    assert all(model.solutions(conflict - {each}) for each in conflict)
    fewest = min(len(model.broken(k)) for k in range(len(ALL)))
    assert len(repair) == fewest or "fewer might do" in str(why)
    return (
        "explained" if len(repair) == fewest else "explained, with a repair that is not the least"
    )


def check_plans(seed):
    """An audit, and then a solve with pins, a start and perhaps the fewest changes."""
    rng = random.Random(seed)
    model = draw(rng, rng.randint(1, 2), has_objective=True)
    plan = some_cells(rng, rng.choice([6, 6, 4]))
    report = sb.audit(model.text, DATA, {"x": plan})
    whole = [(x, model.broken(k)) for k, x in enumerate(ALL) if plan.items() <= x.items()]
    least = min(len(broken) for _, broken in whole)
    assert report.total == model.best(x for x, broken in whole if len(broken) == least)
    assert (report.total, keys(report.violations)) in [
        (model.cost(x), b) for x, b in whole if len(b) == least
    ]

    fixed, is_fewest = some_cells(rng, rng.randrange(3)), rng.random() < 0.7
    solver = rng.choice([None, "auto", "gecode", "chuffed", "highs", "cp-sat"])
    options = {"start": {"x": plan}, "fixed": {"x": fixed}, "fewest_changes": is_fewest}
    result = sb.solve(model.text, DATA, solver, **options)
    allowed = [x for x in members(model.solutions()) if fixed.items() <= x.items()]
    if allowed and is_fewest:
        fewest = min(len(plan.items() - x.items()) for x in allowed)
        allowed = [x for x in allowed if len(plan.items() - x.items()) == fewest]
    if allowed:
        x = assignment(result)
        assert {(c.labels, c.old, c.new) for c in result.changes} == {
            (c, v, x[c]) for c, v in plan.items() if x[c] != v
        }
    return verdict(model, result, allowed)


def verdict(model, result, allowed):
    if not allowed:
        assert result.status.name == "UNSATISFIABLE"
        return "unsatisfiable"
    assert result.status.name == ("OPTIMAL_SOLUTION" if model.weights else "SATISFIED")
    assert assignment(result) in allowed
    assert result.objective == model.cost(assignment(result)) == model.best(allowed)
    return "solved"


@contextlib.contextmanager
def killing(rng):
    """All start at once. All but one of the solvers may lose a worker, at once or soon."""
    spared, holding = rng.randrange(4), Leash.holding
    delays = [rng.choice([0, 0, 0.1, 0.3, 0.5, None]) for _ in range(4)]
    delays[spared], numbers, make = None, itertools.count(), Leash.__init__

    def numbered(leash, *args):
        make(leash, *args)
        leash.delay = delays[next(numbers) % 4]

    @contextlib.contextmanager
    def hold(leash, worker):
        timer = threading.Timer(leash.delay or 0, worker.popen.kill)
        with holding(leash, worker):
            if leash.delay is not None:
                timer.start()
            try:
                yield
            finally:
                timer.cancel()

    with (
        mock.patch.object(race_field, "HEAD_START", 0),
        mock.patch.multiple(Leash, holding=hold, __init__=numbered),
    ):
        yield


def check_race(seed):
    rng = random.Random(seed)
    model = draw(rng, rng.randint(1, 3), has_objective=True)
    model.weights = model.weights if rng.random() < 0.8 else None
    with killing(rng):
        result = sb.solve(model.text, DATA, "auto", time_limit=60)
    return f"{verdict(model, result, members(model.solutions()))} by {result.statistics['solver']}"


CHECKS = {"explain": check_explanation, "plans": check_plans, "race": check_race}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=CHECKS)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=1000)
    args, tally = parser.parse_args(), Counter()
    warnings.filterwarnings("ignore", "model inconsistency|undefined result")
    for seed in range(args.first, args.first + args.count):
        try:
            tally[CHECKS[args.check](seed)] += 1
        except Exception as error:
            tally["FAILED"] += 1
            place = error.__traceback__.tb_next
            print(f"seed {seed}, line {place.tb_lineno}: {error!r:.400}", flush=True)
    print(dict(tally))
    raise SystemExit("FAILED" in tally)
