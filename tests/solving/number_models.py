"""Whole models with very large and very small numbers, and their optima in exact arithmetic.

    python tests/solving/number_models.py COUNT [--first SEED] [--solver S ...] [--size S ...]

solves COUNT models of each size, prints each wrong answer, and counts the outcomes.
"""

import argparse
import collections
import itertools
import math
import operator
import random
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import seqbin_py as sb

#: The least and the greatest power of ten among the coefficients and bounds.
SIZES = {
    "1 to 1e3": (0, 3),
    "1e-3 to 1e6": (-3, 6),
    "1e-9 to 1e6": (-9, 6),
    "1 to 1e9": (0, 9),
    "1e-9 to 1e12": (-9, 12),
}
OUTCOMES = ["proved", "warned", "refused", "no verdict", "wrong"]
TOLERANCE = Fraction(1, 10**6)  # on floats, as a share of the terms or of the model's least number
MOST_NODES = 300


class Row(NamedTuple):
    """It holds if `when`, a Boolean and a value, is None or true."""

    weights: dict
    order: str
    side: Fraction
    when: tuple | None = None


class Model:
    """`few` are the domains that the oracle lists, and `wide` the bounds of the other variables."""

    def __init__(self, seed, size, floats=True):
        self.rng, self.powers = random.Random(f"{seed} {size}"), SIZES[size]
        self.few, self.wide, self.rows, self.costs, self.calls = {}, {}, [], {}, []
        self.is_float = floats and self.rng.random() < 0.5
        families = [self._fixed_charges, self._mixed, self._knapsacks]
        self.rng.choice(families + [self._sequence] * (not self.is_float))()

    def number(self, at_most=math.inf):
        """Half of them are at either end of the size, where the trouble is."""
        rng, (least, greatest) = self.rng, self.powers
        least = least if self.is_float else 0
        power = rng.choice([rng.choice([least, greatest]), rng.randint(least, greatest)])
        number = Fraction(10) ** power * Fraction(rng.choice([10, 10, 12, 25, 30, 70, 99]), 10)
        number = number if self.is_float else math.floor(number) + rng.choice([0, 0, 1, 3])
        return Fraction(min(number, 10**greatest, at_most))

    def _modest(self):
        return self.number() if self.rng.random() < 0.3 else Fraction(self.rng.randint(1, 250))

    def _fixed_charges(self):
        rng, most = self.rng, 10 ** self.rng.randint(self.powers[1] - 2, self.powers[1])
        for k in range(3):
            self.few[f"b{k}"], self.wide[f"q{k}"] = [0, 1], (0, Fraction(most))
            self.costs |= {f"b{k}": self._modest(), f"q{k}": self._modest()}
            big_m = Row({f"q{k}": 1, f"b{k}": -most}, "<=", 0)
            self.rows.append(rng.choice([big_m, Row({f"q{k}": 1}, "<=", 0, (f"b{k}", 0))]))
            if rng.random() < 0.3:
                self.rows.append(Row({f"q{k}": 1}, ">=", self.number(most), (f"b{k}", 1)))
        yields = {q: rng.choice([1, 1, 1, 2, self.number()]) for q in self.wide}
        self.rows.append(Row(yields, rng.choice([">=", ">=", "="]), self.number(2 * most)))

    def _mixed(self):
        rng = self.rng
        for k in range(2):
            ends = rng.choice([0, 0, -self.number()]), self.number()
            self.few[f"b{k}"], self.wide[f"q{k}"] = [0, 1], ends
        self._rows_about({q: rng.choice([0, ends[1]]) for q, ends in self.wide.items()})

    def _knapsacks(self):
        self.few = {f"x{k}": range(self.rng.randint(2, 4)) for k in range(4)} | {"b0": [0, 1]}
        self._rows_about({x: self.rng.choice(self.few[x]) for x in list(self.few)[:4]})

    def _rows_about(self, point):
        """Rows that pass through the point or just miss it, if the size has numbers for that."""
        rng, switches = self.rng, [b for b in self.few if b.startswith("b")]
        for _ in range(rng.randint(1, 3)):
            weights = {x: rng.choice([1, 1, -1]) * self._weight() for x in point}
            side = _total(weights, point) + rng.choice([0, 0, 1, -1]) * self.number(3)
            if abs(side) > 10 ** self.powers[1] or len(_text(side, True).strip("-0.")) > 12:
                side = rng.choice([1, 1, -1]) * self.number()
            when = rng.choice([None, (rng.choice(switches), rng.randint(0, 1))])
            self.rows.append(Row(weights, rng.choice(["<=", ">=", "<=", ">=", "="]), side, when))
        self.costs = {x: rng.choice([1, -1]) * self._modest() for x in [*point, *switches]}

    def _weight(self):
        return self.number() if self.rng.random() < 0.6 else Fraction(self.rng.randint(1, 9))

    def _sequence(self):
        """A call of the library, whose costs by pair nearly cancel."""
        rng, x = self.rng, ["x0", "x1", "x2", "x3"]
        self.few = dict.fromkeys(x, range(1, 4)) | {"b0": [0, 1]}
        cells = [int(rng.choice([1, -1]) * self._weight()) for _ in range(9)]

        def total(values):
            return sum(cells[3 * values[v] + values[w] - 4] for v, w in itertools.pairwise(x))

        side = total({v: rng.randint(1, 3) for v in x}) + rng.choice([0, 0, 0, 1])
        encoding = rng.choice(["auto", "auto", "sum", "flow", "dp"])
        table = f"array2d(1..3, 1..3, {cells})"
        text = f'b0 -> change_cost({side}, [{", ".join(x)}], {table}, "{encoding}")'
        self.calls.append((text, lambda values: not values["b0"] or total(values) == side))
        self.costs = {v: rng.randint(-3, 3) for v in x} | {"b0": -rng.randint(1, 20)}

    def __str__(self):
        def text(number):
            return _text(number, self.is_float)

        def sum_of(weights):
            return " + ".join(f"({text(weight)}) * {x}" for x, weight in weights.items())

        lines = ['include "change_cost.mzn";'] * bool(self.calls)
        for x, own in self.few.items():
            lines.append(f"var {'bool' if x[0] == 'b' else f'{own[0]}..{own[-1]}'}: {x};")
        lines += [f"var {text(low)}..{text(high)}: {q};" for q, (low, high) in self.wide.items()]
        for weights, order, side, when in self.rows:
            guard = f"{'' if when[1] else 'not '}{when[0]} -> " if when else ""
            if when and len(weights) == 1 and not (when[1] or side):
                lines.append(f"constraint {next(iter(weights))} > {text(0)} -> {when[0]};")
            else:
                lines.append(f"constraint {guard}{sum_of(weights)} {order} {text(side)};")
        lines += [f"constraint {call};" for call, _ in self.calls]
        return "\n".join([*lines, f"solve minimize {sum_of(self.costs)};"])

    def optimum(self):
        """Infinite if there is no solution. Raises TimeoutError if that takes too many nodes."""
        best = math.inf
        for listed in itertools.product(*self.few.values()):
            given = dict(zip(self.few, listed, strict=True))
            if all(holds(given) for _, holds in self.calls):
                rows = [row for row in self.rows if _applies(row, given)]
                best = self._least(given, rows, best)
        return best

    def _least(self, given, rows, best):
        """By branch and bound over the wide variables, with every vertex of each relaxation."""
        boxes = [self.wide]
        for _ in range(MOST_NODES):
            if not boxes:
                return best
            box = boxes.pop()
            ends = [
                Row({q: 1}, o, e) for q in box for o, e in zip((">=", "<="), box[q], strict=True)
            ]
            corners = (
                _meeting(own, given, box) for own in itertools.combinations(rows + ends, len(box))
            )
            points = [p for p in corners if p and not any(_excess(r, p) > 0 for r in rows + ends)]
            point = min(points, key=lambda p: _total(self.costs, p), default=None)
            if point is None or (cost := _total(self.costs, point)) > best - (not self.is_float):
                continue
            if self.is_float or not (q := next((q for q in box if point[q] % 1), None)):
                best = min(best, cost)
            else:
                parts = (box[q][0], math.floor(point[q])), (math.ceil(point[q]), box[q][1])
                boxes += [box | {q: part} for part in parts]
        raise TimeoutError

    def fault(self, status, values, optimum):
        """What is false in a solver's answer, if anything."""
        if values is None:
            return f"{status}, but the optimum is {float(optimum)}" * (
                status != "UNKNOWN" and (optimum < math.inf or status != "UNSATISFIABLE")
            )
        values = {x: Fraction(value) for x, value in values.items()}
        numbers = [n for row in self.rows for n in (*row.weights.values(), row.side)]
        numbers += [*self.costs.values(), *itertools.chain(*self.wide.values())]
        unit = min(1, *(abs(number) for number in numbers if number))
        unit = 1 if unit >= Fraction(1, 1000) else unit

        def allowed(weights):
            """A term on an integer allows for nothing but its own rounding."""
            terms = (
                abs(w * values[x]) / (1 if x in self.wide else 10**8) for x, w in weights.items()
            )
            return self.is_float * TOLERANCE * (unit + sum(terms))

        ends = [
            Row({q: 1}, o, e)
            for q, own in self.wide.items()
            for o, e in zip((">=", "<="), own, strict=True)
        ]
        for row in self.rows + ends:
            if _applies(row, values) and _excess(row, values) > allowed(row.weights):
                return f"its solution is off by {float(_excess(row, values))} in {row}"
        if not all(holds({x: int(v) for x, v in values.items()}) for _, holds in self.calls):
            return "its solution breaks the call"
        cost = _total(self.costs, values)
        gap = allowed(self.costs) + self.is_float * abs(cost) / 10**8
        if status == "OPTIMAL_SOLUTION" and cost > optimum + gap:
            return f"it proves {float(cost)}, but the optimum is {float(optimum)}"
        return ""


def _text(number, is_float):
    text = f"{Decimal(number.numerator) / number.denominator:f}"
    return text + ".0" * (is_float and "." not in text)


def _total(weights, values):
    return sum(map(operator.mul, weights.values(), map(values.get, weights)))


def _applies(row, values):
    return row.when is None or values[row.when[0]] == row.when[1]


def _excess(row, values):
    difference = _total(row.weights, values) - row.side
    return {"<=": difference, ">=": -difference, "=": abs(difference)}[row.order]


def _meeting(rows, given, free):
    """The one point at which all these rows are tight, by Gauss and Jordan; or None."""
    origin = given | dict.fromkeys(free, 0)
    lines = [
        [*(Fraction(r.weights.get(q, 0)) for q in free), r.side - _total(r.weights, origin)]
        for r in rows
    ]
    for k in range(len(lines)):
        lines[k:] = sorted(lines[k:], key=lambda line, k=k: not line[k])
        if not (pivot := lines[k][k]):
            return None
        own = [cell / pivot for cell in lines[k]]
        lines = [[a - line[k] * b for a, b in zip(line, own, strict=True)] for line in lines]
        lines[k] = own
    return given | {q: line[-1] for q, line in zip(free, lines, strict=True)}


def outcome(model, optimum, solver, seconds):
    """One of OUTCOMES, and why. An answer that comes with a warning claims nothing."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = sb.solve(str(model), solver=solver, time_limit=seconds)
        except sb.SeqBinError as error:
            return "refused", str(error)
    said = [str(each.message) for each in caught]
    doubts = [text for text in said if "inconsistency" not in text and "more time" not in text]
    if doubts:
        return "warned", doubts[0]
    values = result.solution and {x: result[x] for x in (*model.few, *model.wide)}
    if fault := model.fault(result.status.name, values, optimum):
        return "wrong", fault
    is_proof = result.status.name in ("OPTIMAL_SOLUTION", "UNSATISFIABLE")
    return "proved" if is_proof else "no verdict", result.status.name


def outcomes(solver, size, seeds):
    """Gecode may improve on a wide variable one step at a time for ever, so it gets little time."""
    for seed in seeds:
        model = Model(seed, size, floats=solver not in ("chuffed", "cp-sat"))
        try:
            optimum = model.optimum()
        except TimeoutError:
            continue
        seconds = 1 if solver in ("gecode", "chuffed") else 60
        yield seed, model, *outcome(model, optimum, solver, seconds)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--solver", nargs="+", default=["highs", "cp-sat", "gecode", "chuffed"])
    parser.add_argument("--size", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--show", nargs="+", choices=OUTCOMES, default=["wrong"])
    args = parser.parse_args()
    table, seeds = {}, range(args.first, args.first + args.count)
    for solver, size in itertools.product(args.solver, args.size):
        counts = table[solver, size] = collections.Counter()
        for seed, model, kind, why in outcomes(solver, size, seeds):
            counts[kind] += 1
            if kind in args.show:
                print(f"% {solver}, {size}, seed {seed}, {kind}: {why}\n{model}\n", flush=True)
    print("| solver | numbers |", " | ".join(OUTCOMES), "|")
    for key, counts in table.items():
        print("|", " | ".join([*key, *(str(counts[kind]) for kind in OUTCOMES)]), "|")
    sys.exit(any(counts["wrong"] for counts in table.values()))
